#include "jobs/assess/run.h"

#include <limits.h>
#include <stdio.h>

#include "jobs/assess/columns.h"

void ap_assess_start(ap_assess_run *run) {
    ap_risk_options *options = &run->plan.options;
    options->motion.progress = ap_job_watch;
    options->motion.context = run->job;
    /* The long model takes long only over a stated interval. */
    bool lengthy = options->model == AP_MODEL_LONG && options->motion.start < options->motion.end;
    run->job->stage = options->model == AP_MODEL_MC ? "mc" : lengthy && run->one_input ? "long" : NULL;
    if (run->plan.combine)
        run->events = ap_events_open(run->job, &run->plan);
    if (run->each_case) {
        ap_case_columns(&run->cases, run->plan.combine ? "cases" : "results", &run->plan);
        ap_job_start_table(run->job, &run->cases);
    }
}

ap_rounded ap_assess_radius(const ap_assess_run *run, double unit) {
    return ap_amount_given(run->hbr.amount) ? ap_length_in(run->job, "--hbr", run->hbr, unit)
                                            : (ap_rounded){NAN, 0};
}

static void deliver(ap_assess_run *run, const ap_assessment *a) {
    const ap_risk *r = a->risk;
    if (r->status != APPULSE_OK) {
        ap_job_refuse(run->job, "cannot-assess", (ap_place){a->file, a->line, NULL}, "%s%s%s", r->fault,
                      r->advice ? "; " : "", r->advice ? r->advice : "");
        return;
    }
    if (run->each_case)
        ap_emit_case(run->job, &run->cases, a);
    if (run->events)
        ap_events_add(run->events, a);
}

void ap_assess_message(ap_assess_run *run, const char *file, const ap_cdm *message) {
    if (!ap_job_progress(run->job, NULL, 0))
        return;
    char place[PATH_MAX + 32];
    if (!*message->id)
        snprintf(place, sizeof place, "%s:%ld", file, message->line);
    ap_risk risk;
    ap_risk_of(&message->conjunction, &message->told, &run->plan.options, &risk);
    deliver(run, &(ap_assessment){*message->id ? message->id : place, file, message->line, message, &risk});
}

/* Why the options do not fit a case with that many axes, or NULL. */
static const char *misfit(const ap_assess_plan *plan, bool is_ball) {
    const ap_risk_options *options = &plan->options;
    if (!is_ball)
        return options->model == AP_MODEL_INSTANT ? "--model instant needs sigma_z and z" : NULL;
    if (plan->model_given && options->model != AP_MODEL_INSTANT)
        return "sigma_z and z describe a ball, which only --model instant takes";
    if (options->serra || options->pc.region == APPULSE_REGION_SQUARE)
        return "sigma_z and z describe a ball, which neither --region square nor --method serra takes";
    return NULL;
}

void ap_assess_axes(ap_assess_run *run, size_t count, ap_risk *risks, const ap_assessment *cases) {
    const ap_risk_options *options = &run->plan.options;
    const char *misfits[] = {misfit(&run->plan, false), misfit(&run->plan, true)};
    /* A forced series or a hard maximum takes milliseconds, and a cancellation should not wait for hundreds.
     */
    bool slow = options->pc.method == APPULSE_PC_SERIES || options->serra || options->maximum;
    for (size_t first = 0, end; first < count && ap_job_progress(run->job, NULL, 0); first = end) {
        end = slow && first + 16 < count ? first + 16 : count;
        ap_risk_of_axes(end - first, risks + first, options);
        for (const ap_assessment *a = cases + first; a < cases + end; a++) {
            if (misfits[a->risk->axes.is_ball])
                ap_job_refuse(run->job, "wrong-model", (ap_place){a->file, a->line, "sigma_z"}, "%s",
                              misfits[a->risk->axes.is_ball]);
            else
                deliver(run, a);
        }
    }
}

void ap_assess_finish(ap_assess_run *run) {
    ap_events_close(run->events);
    if (run->each_case)
        ap_job_finish_table(run->job, &run->cases);
}
