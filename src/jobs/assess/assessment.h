/* What lies behind the tables of the job `assess`. Its plan is the subject of each. An assessment is the item
 * of each record, except among the totals of --combine. */
#ifndef AP_JOBS_ASSESS_ASSESSMENT_H
#define AP_JOBS_ASSESS_ASSESSMENT_H

#include "formats/cdm/cdm.h"
#include "jobs/job.h"
#include "risk/risk.h"

typedef struct {
    ap_risk_options options; /* with the Monte Carlo's defaults filled in */
    bool model_given, combine;
    bool any_messages, any_balls; /* among the inputs; they decide the columns */
} ap_assess_plan;

/** One encounter and its risk. Its pointers last only while it is being handed on. */
typedef struct {
    const char *id, *file;
    long line;
    const ap_cdm *message; /* NULL for a table's row */
    const ap_risk *risk;
} ap_assessment;

/** A copy that owns what it points to. If memory runs out the job stops, and the copy can only be freed. */
ap_assessment ap_assessment_copy(ap_job *job, const ap_assessment *assessment);
void ap_assessment_free(ap_assessment *copy);

/** Whether this run has the columns of the long-encounter models. */
static inline bool ap_may_estimate(const ap_assess_plan *plan) {
    return ap_follows_orbits(&plan->options) || (plan->options.check && plan->any_messages);
}

#endif
