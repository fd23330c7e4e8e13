/* The job `assess`, which the command `pc` runs: the probability of collision. */
#include "jobs/assess/inputs.h"
#include "jobs/assess/options.h"
#include "jobs/kinds.h"

static void assess_numbers(ap_assess_run *run, const ap_assess_options *options) {
    const ap_rounded *s = options->sigma, *m = options->miss, hbr = ap_assess_radius(run, 1);
    const appulse_ball numbers = {s[0].value, s[1].value, s[2].value, m[0].value,
                                  m[1].value, m[2].value, hbr.value};
    const appulse_ball errors = {s[0].error, s[1].error, s[2].error, m[0].error,
                                 m[1].error, m[2].error, hbr.error};
    ap_risk risk = {.axes = {options->dimension == 3, numbers, ap_slack_of_roundings(&numbers, &errors)}};
    run->plan.any_balls = risk.axes.is_ball;
    ap_assess_start(run);
    ap_assess_axes(run, 1, &risk, &(ap_assessment){.id = "1", .risk = &risk});
    ap_assess_finish(run);
}

/* Without them every object that they list would get a wrong radius, so a fault stops the job. */
static ap_radii *read_radii(ap_job *job, const appulse_input *input) {
    ap_text *text = ap_job_open(job, input);
    ap_radii *radii = text ? ap_radii_read(text) : NULL;
    ap_text_close(text);
    if (!radii)
        ap_job_fail(job, "no-radius", (ap_place){input->name, 0, "--radii"},
                    "nothing is assessed until the whole table of --radii can be read");
    return radii;
}

static void assess(ap_job *job, size_t count, const appulse_input *inputs, const void *parsed) {
    const ap_assess_options *options = parsed;
    ap_radii *radii = options->given.radii ? read_radii(job, options->given.radii) : NULL;
    if (!ap_job_going(job)) {
        ap_radii_free(radii);
        return;
    }
    ap_assess_run run = {.job = job,
                         .plan = ap_assess_plan_of(&options->given),
                         .hbr = {options->given.hbr, options->hbr_error},
                         .hbr_from_area = options->given.hbr_from_area != 0,
                         .radii = radii,
                         .one_input = count == 1,
                         .each_case = options->each_case || !options->given.combine};
    if (options->dimension)
        assess_numbers(&run, options);
    else
        ap_assess_inputs(&run, count, inputs);
    ap_radii_free(radii);
}

const ap_job_kind ap_assess_kind = {.name = "pc",
                                    .options = ap_assess_option_list,
                                    .parallel = true,
                                    .vector = true,
                                    .reads_folders = true,
                                    .options_size = sizeof(ap_assess_options),
                                    .parse = ap_assess_parse,
                                    .run = assess};

appulse_status appulse_run_assess(size_t count, const appulse_input *inputs,
                                  const appulse_assess_job *options, const appulse_listener *listener) {
    const ap_assess_options asked = {.given = options ? *options : (appulse_assess_job){.hbr = {0, 0}}};
    ap_job job;
    ap_job_begin(&job, listener);
    ap_assess_check(&job, &asked.given, count, inputs);
    if (ap_job_going(&job))
        assess(&job, count, inputs, &asked);
    return ap_job_end(&job);
}
