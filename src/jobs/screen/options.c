#include "jobs/screen/options.h"

#include "formats/text/date.h"
#include "jobs/screen/fleet.h"

#define DEFAULT_SPAN (7 * AP_SECONDS_PER_DAY)
#define DEFAULT_DISTANCE_KM 5.0
#define LONGEST_SPAN (3660 * AP_SECONDS_PER_DAY)

enum { START, SPAN, DISTANCE, PRIMARY, HBR, SIGMA, NO_CHECK, WRITE_CDM, REPORT };

const ap_option ap_screen_option_list[] = {
    [START] = {"--start", "UTC",
               "when the window opens: a date, or now; by default the\ncatalogue's recent epoch"},
    [SPAN] = {"--span", "TIME", "its length, such as 6h; 7d by default; a bare number is seconds"},
    [DISTANCE] = {"--distance", "LENGTH",
                  "report approaches this close; 5km by default; a bare number is km"},
    [PRIMARY] = {"--primary", "IDS|FILE",
                 "screen only these against the rest: catalogue numbers joined by\n"
                 "commas, or a file of numbers or of element sets"},
    [HBR] = {"--hbr", "LENGTH", "the combined hard-body radius, for Pc; a bare number is metres"},
    [SIGMA] = {"--sigma", "R,T,N",
               "the standard deviations to assume for each object, for Pc;\nbare numbers are metres"},
    [NO_CHECK] = {"--no-check", NULL,
                  "take the plane's Pc as the risk, without checking that the plane holds"},
    [WRITE_CDM] = {"--write-cdm", "DIR", "write a CDM for each approach; needs --hbr and --sigma"},
    [REPORT] = AP_REPORT_OPTION,
    {NULL, NULL, NULL},
};

static void check_window(ap_job *job, appulse_screen_job *o) {
    ap_time start;
    char now[AP_TIME_TEXT_SIZE];
    const char *fault = o->start ? ap_parse_time(ap_date_or_now(o->start, now), &start) : NULL;
    if (fault)
        ap_job_misuse(job, "--start", "--start \"%s\": %s", o->start, fault);
    o->span = o->span == 0 ? DEFAULT_SPAN : o->span;
    if (!(o->span > 0 && o->span <= LONGEST_SPAN))
        ap_job_misuse(job, "--span", "--span must be above 0, and at most ten years");
    o->distance = o->distance == 0 ? DEFAULT_DISTANCE_KM : o->distance;
    if (!(o->distance > 0 && isfinite(o->distance)))
        ap_job_misuse(job, "--distance", "--distance must be above 0");
}

static bool is_plausible_size(double metres) { return metres >= 1e-3 && metres <= 1e7; }

static void check_odds(ap_job *job, const appulse_screen_job *o) {
    bool has_sigma = o->sigma[0] != 0 || o->sigma[1] != 0 || o->sigma[2] != 0;
    if (o->hbr == 0 && !has_sigma && !o->messages)
        return;
    if (o->hbr == 0 || !has_sigma)
        ap_job_misuse(job, has_sigma ? "--hbr" : "--sigma",
                      "probabilities and messages need both --hbr and --sigma, since element sets have no "
                      "size and no covariance");
    if (!is_plausible_size(o->hbr))
        ap_job_misuse(job, "--hbr", "--hbr must be from 1 mm to 10,000 km");
    for (int k = 0; k < 3; k++)
        if (!is_plausible_size(o->sigma[k]))
            ap_job_misuse(job, "--sigma", "each value of --sigma must be from 1 mm to 10,000 km");
}

void ap_screen_check(ap_job *job, appulse_screen_job *options, size_t count, const appulse_input *inputs) {
    AP_CHECK_RESERVED(job, options);
    ap_job_check_machine(job, options->threads, options->simd);
    ap_job_need_inputs(job, count, inputs, "a catalogue is needed");
    check_window(job, options);
    check_odds(job, options);
    if (options->primary && !ap_is_id_list(options->primary))
        ap_job_misuse(job, "--primary", "--primary: \"%.60s\" is not a list of catalogue numbers",
                      options->primary);
    if (options->primary_input && !options->primary_input->name)
        ap_job_misuse(job, "--primary", "--primary: the input has no name");
}

void ap_screen_parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                     void *options) {
    const ap_setting *given = settings->of;
    appulse_screen_job *o = options;
    ap_settings_machine(job, settings, &o->threads, &o->simd);
    o->start = given[START].text;
    o->span = ap_setting_nonzero(job, &given[SPAN], AP_DURATION, 1);
    o->distance = ap_setting_nonzero(job, &given[DISTANCE], AP_LENGTH, 1000);
    o->hbr = ap_setting_nonzero(job, &given[HBR], AP_LENGTH, 1);
    if (given[SIGMA].text)
        ap_setting_numbers(job, &given[SIGMA], AP_LENGTH, 1, 3, 3, o->sigma);
    if (given[SIGMA].text && o->sigma[0] == 0)
        o->sigma[0] = NAN; /* as in ap_setting_nonzero */
    o->no_check = given[NO_CHECK].text != NULL;
    o->messages = given[WRITE_CDM].text != NULL;
    const char *primary = settings->side_input.name ? NULL : given[PRIMARY].text;
    if (primary && ap_is_id_list(primary))
        o->primary = primary;
    else if (primary)
        settings->side_input = (appulse_input){.name = primary};
    o->primary_input = settings->side_input.name ? &settings->side_input : NULL;
    ap_screen_check(job, o, count, inputs);
    if (given[WRITE_CDM].text && !*given[WRITE_CDM].text)
        ap_job_misuse(job, "--write-cdm", "--write-cdm needs the name of a folder");
}
