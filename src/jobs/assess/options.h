/* The options of the job `assess`: their text, their ranges, and which go together. */
#ifndef AP_JOBS_ASSESS_OPTIONS_H
#define AP_JOBS_ASSESS_OPTIONS_H

#include "jobs/assess/assessment.h"
#include "jobs/settings.h"

typedef struct {
    appulse_assess_job given;
    double hbr_error; /* relative, where given.hbr was rounded from a decimal */
    int dimension;    /* 2 or 3 when the one case is given by the next two, and not by inputs; else 0 */
    ap_rounded sigma[3], miss[3];
    bool each_case; /* with `combine`, adds the table "cases", of what is combined */
} ap_assess_options;

extern const ap_option ap_assess_option_list[];

/** The `parse` of its ap_job_kind. */
void ap_assess_parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                     void *parsed);

void ap_assess_check(ap_job *job, const appulse_assess_job *given, size_t count, const appulse_input *inputs);

/** The plan, as far as it is known before the inputs are seen. */
ap_assess_plan ap_assess_plan_of(const appulse_assess_job *given);

#endif
