/* One run of the job `assess`: each case goes to the risk function, and on to the records or the totals. */
#ifndef AP_JOBS_ASSESS_RUN_H
#define AP_JOBS_ASSESS_RUN_H

#include "jobs/assess/combine.h"
#include "jobs/settings.h"

typedef struct {
    ap_job *job;
    ap_assess_plan plan;
    ap_written_amount hbr;
    bool hbr_from_area;
    const ap_radii *radii; /* may be NULL */
    bool one_input;        /* then its own share is the progress */
    bool each_case;        /* whether there is a table with a record for each case */

    ap_results cases;
    ap_events *events; /* with --combine */
} ap_assess_run;

/** Starts the tables of a run whose first fields are set, and whose plan is complete. */
void ap_assess_start(ap_assess_run *run);

/** The radius of --hbr in the unit of that size; NaN when it is not given. */
ap_rounded ap_assess_radius(const ap_assess_run *run, double unit);

void ap_assess_message(ap_assess_run *run, const char *file, const ap_cdm *message);

/** For up to AP_RISK_BATCH cases, whose `risk` points into `risks`; those have only their axes so far. */
void ap_assess_axes(ap_assess_run *run, size_t count, ap_risk *risks, const ap_assessment *cases);

void ap_assess_finish(ap_assess_run *run);

#endif
