/* The pictures on the page of `pc`. The first two draw nothing for a case that has no plane. */
#ifndef AP_REPORT_ASSESS_PLOTS_H
#define AP_REPORT_ASSESS_PLOTS_H

#include "jobs/assess/assessment.h"
#include "jobs/assess/event.h"
#include "report/assess/agenda.h"

void ap_plot_plane(ap_sink *page, const ap_risk_options *options, const ap_assessment *c);
void ap_plot_scaling(ap_sink *page, const ap_risk_options *options, const ap_assessment *c);

/** The updates of one event, oldest first. */
void ap_plot_history(ap_sink *page, const ap_risk_options *options, int count,
                     const ap_update *const *updates);

/** The risk of each listed event that lies ahead, against the time to its TCA. Nothing for only a few. */
void ap_plot_outlook(ap_sink *page, const ap_risk_options *options, size_t count,
                     const ap_agenda_event *events);

#endif
