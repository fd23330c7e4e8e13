#include "jobs/assess/options.h"

#include "formats/text/ascii.h"

enum {
    HBR,
    RADII,
    SIGMA,
    MISS,
    MODEL,
    METHOD,
    REGION,
    THRESHOLD,
    MAX,
    GRADIENT,
    COMBINE,
    REPORT,
    NO_CHECK,
    DENSITY,
    INTERVAL,
    MU,
    TRIALS,
    SEED,
    CONFIDENCE
};
enum { SERRA = 3 }; /* among the methods, after those of appulse_pc_method */

const ap_option ap_assess_option_list[] = {
    [HBR] = {"--hbr", "R",
             "the combined hard-body radius, in place of the input's own;\nor \"area\", for each object's "
             "from its AREA_PC"},
    [RADII] = {"--radii", "FILE", "a table of id,radius for the objects whose sizes you know"},
    [SIGMA] = {"--sigma", "SX,SY[,SZ]", "standard deviations along the principal axes"},
    [MISS] = {"--miss", "X,Y[,Z]", "the miss along those axes"},
    [MODEL] = {"--model", "short|instant|long|mc",
               "short: the encounter plane (default)\ninstant: overlap at the time of the states, in three "
               "dimensions\nlong: an estimate that follows curved orbits and uncertain velocities\nmc: a "
               "Monte Carlo of the same"},
    [METHOD] = {"--method", "auto|series|contour|serra",
                "force a proved method, or run the published recurrence"},
    [REGION] = {"--region", "disc|square", "square: around the disc, as Space-Track's figures are"},
    [THRESHOLD] = {"--threshold", "P", "say whether the risk is above P, below it, or undecided"},
    [MAX] = {"--max", NULL, "add the largest Pc over a scaling of the covariance"},
    [GRADIENT] = {"--gradient", NULL, "add the derivatives of Pc with respect to the five numbers"},
    [COMBINE] = {"--combine", NULL, "give the Pc of a hit in any event, by the newest message of each"},
    [REPORT] = AP_REPORT_OPTION,
    [NO_CHECK] = {"--no-check", NULL, "do not check whether the plane model holds for each message"},
    [DENSITY] =
        {"--density-correlation", NULL,
         "allow for the error in the air's density that both objects share,\nby the message's DCP terms"},
    [INTERVAL] = {"--interval", "T|START,END",
                  "seconds from TCA for long, mc and the check; T is each side\n(default: up to half a "
                  "revolution each side)"},
    [MU] = {"--mu", "GM", "of the central body in km^3/s^2, when it is not the Earth"},
    [TRIALS] = {"--trials", "N", "for mc (default 1e7)"},
    [SEED] = {"--seed", "N", "for mc (default 0)"},
    [CONFIDENCE] = {"--confidence", "P", "of mc's interval (default 0.95)"},
    {NULL, NULL, NULL},
};

static const char needs_a_plane[] =
    "--model long and mc go with none of --method, --region square, --max and --gradient";

ap_assess_plan ap_assess_plan_of(const appulse_assess_job *given) {
    ap_model model = given->model ? (ap_model)(given->model - APPULSE_MODEL_SHORT) : AP_MODEL_SHORT;
    ap_risk_options options = {
        .model = model,
        .check = model == AP_MODEL_SHORT && !given->no_check,
        .serra = given->serra,
        .correlated = given->density_correlation,
        .maximum = given->maximum,
        .ceiling = given->maximum,
        .gradient = given->gradient,
        .threshold = given->threshold,
        .pc = {.method = given->method, .region = given->region, .simd = given->simd},
        .motion = {.start = given->interval_start,
                   .end = given->interval_end,
                   .mu = 1e9 * given->mu,
                   .simd = given->simd},
        .sampling = {.trials = given->trials ? given->trials : APPULSE_MC_TRIALS,
                     .seed = given->seed,
                     .confidence = given->confidence != 0 ? given->confidence : APPULSE_MC_CONFIDENCE,
                     .threads = given->threads}};
    return (ap_assess_plan){options, .model_given = given->model != APPULSE_MODEL_DEFAULT,
                            .combine = given->combine, .any_balls = model == AP_MODEL_INSTANT};
}

static bool has_interval(const appulse_assess_job *o) {
    return o->interval_start != 0 || o->interval_end != 0;
}

static void check_ranges(ap_job *job, const appulse_assess_job *o) {
    AP_CHECK_RESERVED(job, o);
    ap_job_check_machine(job, o->threads, o->simd);
    if ((unsigned)o->model > APPULSE_MODEL_MC || (unsigned)o->method > APPULSE_PC_CONTOUR ||
        (unsigned)o->region > APPULSE_REGION_SQUARE)
        ap_job_misuse(job, NULL, "there is no such --model, --method or --region");
    if (!(o->threshold >= 0 && o->threshold <= 1))
        ap_job_misuse(job, "--threshold", "--threshold takes a probability above 0, such as 1e-4");
    if (ap_amount_in(job, "--hbr", o->hbr, 1) < 0)
        ap_job_misuse(job, "--hbr", "--hbr cannot be negative");
    if (has_interval(o) &&
        !(o->interval_start < o->interval_end && isfinite(o->interval_end - o->interval_start)))
        ap_job_misuse(job, "--interval",
                      "--interval takes a time above 0, or a start and a later end, such as -10min,2h");
    if (o->mu != 0 && !(1e9 * o->mu >= 1e-21 && 1e9 * o->mu <= 1e39))
        ap_job_misuse(job, "--mu",
                      "--mu takes a GM from 1e-30 to 1e30 km^3/s^2, such as 4902.8 for the Moon");
    if (o->trials < 0 || o->trials > APPULSE_MC_MOST_TRIALS)
        ap_job_misuse(job, "--trials", "--trials takes a whole number from 1 to 1e15");
    if (o->confidence != 0 && !(o->confidence >= 0.5 && o->confidence < 1))
        ap_job_misuse(job, "--confidence",
                      "--confidence takes a probability from 0.5 to below 1, such as 0.99");
}

static void check_mixture(ap_job *job, const appulse_assess_job *o) {
    const ap_risk_options risk = ap_assess_plan_of(o).options;
    bool square = o->region == APPULSE_REGION_SQUARE;
    if (risk.model == AP_MODEL_INSTANT && (square || o->serra))
        ap_job_misuse(job, "--model", "--model instant goes with neither --region square nor --method serra");
    if (square && (o->serra || o->gradient))
        ap_job_misuse(job, "--region", "--region square goes with neither --method serra nor --gradient");
    if (ap_amount_given(o->hbr) && (o->radii || o->hbr_from_area))
        ap_job_misuse(
            job, "--hbr",
            "--hbr R sizes both objects, so it goes with neither --radii nor --hbr area; to size the "
            "objects that --radii does not list, give it a row with the id *");
    if (o->radii && !o->radii->name && !o->radii->data)
        ap_job_misuse(job, "--radii", "--radii needs the name of a file");
    if (o->combine && (o->maximum || o->gradient))
        ap_job_misuse(job, "--combine", "--combine goes with neither --max nor --gradient");
    if (risk.model != AP_MODEL_MC && (o->trials || o->seed || o->confidence != 0))
        ap_job_misuse(job, "--model", "--trials, --seed and --confidence go with --model mc");
    if (!risk.check && !ap_follows_orbits(&risk) && (has_interval(o) || o->mu != 0))
        ap_job_misuse(job, "--model", "--interval and --mu go with --model long, --model mc or the check");
    if (ap_follows_orbits(&risk) && (o->method || o->serra || square || o->maximum || o->gradient))
        ap_job_misuse(job, "--model", needs_a_plane);
}

static bool is_standard_input(const appulse_input *input) {
    return input && !input->data && strcmp(input->name, "-") == 0;
}

static void check_inputs(ap_job *job, const appulse_assess_job *o, size_t count,
                         const appulse_input *inputs) {
    ap_job_need_inputs(job, count, inputs,
                       "give a message, a folder or a table, or --sigma, --miss and --hbr");
    for (size_t i = 0, dashes = 0; i <= count && ap_job_going(job); i++)
        if (is_standard_input(i < count ? &inputs[i] : o->radii) && dashes++)
            ap_job_misuse(job, NULL, "standard input can be read only once");
}

void ap_assess_check(ap_job *job, const appulse_assess_job *given, size_t count,
                     const appulse_input *inputs) {
    check_ranges(job, given);
    check_mixture(job, given);
    check_inputs(job, given, count, inputs);
}

static void parse_motion(ap_job *job, const ap_setting *given, appulse_assess_job *o) {
    if (given[INTERVAL].text) {
        double ends[2] = {0, 0};
        bool both = ap_setting_numbers(job, &given[INTERVAL], AP_DURATION, 1, 1, 2, ends) == 2;
        o->interval_start = both ? ends[0] : -ends[0];
        o->interval_end = both ? ends[1] : ends[0];
        if (!has_interval(o))
            o->interval_end = NAN; /* as in ap_setting_nonzero */
    }
    o->mu = ap_setting_nonzero(job, &given[MU], AP_PLAIN, 1);
    /* A seed of 0 leaves no mark of its own that the Monte Carlo was meant. */
    o->trials = ap_setting_integer(job, &given[TRIALS], 1, APPULSE_MC_MOST_TRIALS,
                                   given[SEED].text ? APPULSE_MC_TRIALS : 0);
    o->seed = (uint64_t)ap_setting_integer(job, &given[SEED], 0, INT64_MAX, 0);
    o->confidence = ap_setting_nonzero(job, &given[CONFIDENCE], AP_PLAIN, 1);
}

static void parse_numbers(ap_job *job, const ap_setting *given, size_t count, ap_assess_options *options) {
    if (options->given.model >= APPULSE_MODEL_LONG)
        ap_job_misuse(job, "--model",
                      "--model long and mc need a message's states and covariances, not --sigma and --miss");
    if (count > 0)
        ap_job_misuse(job, NULL, "give either input files or --sigma and --miss");
    options->dimension = ap_setting_lengths(job, &given[SIGMA], 2, 3, options->sigma);
    if (ap_setting_lengths(job, &given[MISS], 2, 3, options->miss) != options->dimension)
        ap_job_misuse(job, "--miss", "--sigma and --miss must have the same number of values");
    for (int i = 0; i < options->dimension; i++)
        if (!(options->sigma[i].value > 0))
            ap_job_misuse(job, "--sigma", "--sigma takes values above 0");
    if (!given[HBR].text || options->given.hbr_from_area)
        ap_job_misuse(job, "--hbr", "--hbr R is needed");
    if (options->given.density_correlation)
        ap_job_misuse(job, "--density-correlation",
                      "--density-correlation needs messages, not --sigma and --miss");
}

static void parse_sizes(ap_job *job, ap_settings *settings, ap_assess_options *options) {
    const ap_setting *given = settings->of;
    appulse_assess_job *o = &options->given;
    o->hbr_from_area = given[HBR].text && ap_same(given[HBR].text, "area");
    if (!o->hbr_from_area) {
        ap_written_amount hbr = ap_setting_written(job, &given[HBR], AP_LENGTH, 1);
        o->hbr = hbr.amount, options->hbr_error = hbr.error;
    }
    if (given[RADII].text && !settings->side_input.name)
        settings->side_input = (appulse_input){.name = given[RADII].text};
    o->radii = settings->side_input.name ? &settings->side_input : NULL;
}

void ap_assess_parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                     void *parsed) {
    const ap_setting *given = settings->of;
    ap_assess_options *options = parsed;
    appulse_assess_job *o = &options->given;
    ap_settings_machine(job, settings, &o->threads, &o->simd);
    int method = ap_setting_choice(job, &given[METHOD]);
    o->serra = method == SERRA;
    o->method = o->serra ? APPULSE_PC_AUTO : (appulse_pc_method)method;
    if (given[MODEL].text)
        o->model = (appulse_model)(APPULSE_MODEL_SHORT + ap_setting_choice(job, &given[MODEL]));
    o->region = (appulse_region)ap_setting_choice(job, &given[REGION]);
    o->threshold = ap_setting_nonzero(job, &given[THRESHOLD], AP_PLAIN, 1);
    parse_sizes(job, settings, options);
    o->maximum = given[MAX].text != NULL;
    o->gradient = given[GRADIENT].text != NULL;
    o->combine = given[COMBINE].text != NULL;
    o->no_check = given[NO_CHECK].text != NULL;
    o->density_correlation = given[DENSITY].text != NULL;
    options->each_case = given[REPORT].text != NULL;
    parse_motion(job, given, o);
    check_ranges(job, o);
    check_mixture(job, o);
    if (given[METHOD].text && o->model >= APPULSE_MODEL_LONG) /* even "auto" */
        ap_job_misuse(job, "--model", needs_a_plane);
    if (given[SIGMA].text || given[MISS].text)
        parse_numbers(job, given, count, options);
    else
        check_inputs(job, o, count, inputs);
}
