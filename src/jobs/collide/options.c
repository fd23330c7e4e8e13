#include "jobs/collide/options.h"

#include "formats/orbits/orbits.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"
#include "orbit/kepler.h"

enum { SPAN, MU, START, DISTANCE, ALL, OVERLAPS, MERGE, CENTRAL_RADIUS, FINAL, REPORT };

const ap_option ap_collide_option_list[] = {
    [SPAN] = {"--span", "TIME", "how long to search, such as 1e6yr; a bare number is in the unit of mu"},
    [MU] = {"--mu", "sun|earth|NUMBER",
            "the centre: the Sun, with au and days (default); the Earth, with\n"
            "km and seconds; or GM in the table's own units"},
    [START] = {"--start", "EPOCH",
               "when to begin: a number; for the Sun also a date, or now\n(default: the latest epoch, or 0)"},
    [DISTANCE] = {"--distance", "LENGTH", "report passes this close, whatever the radii"},
    [ALL] = {"--all", NULL, "report every pass, not only each pair's first"},
    [OVERLAPS] = {"--overlaps", "FILE", "list the pairs that overlap at the start, as CSV"},
    [MERGE] = {"--merge", NULL, "merge the bodies at each collision, and follow the new one"},
    [CENTRAL_RADIUS] = {"--central-radius", "LENGTH",
                        "with --merge, remove what touches this sphere (default: the\n"
                        "radius of the Sun or the Earth; none for a NUMBER)"},
    [FINAL] = {"--final", "FILE", "with --merge, write the orbits that remain, as an orbit table"},
    [REPORT] = AP_REPORT_OPTION,
    {NULL, NULL, NULL},
};

#define MU_RANGE "--mu takes sun, earth or a number from 1e-60 to 1e60"

ap_centre ap_centre_of(const appulse_collide_job *options) {
    /* The radii are the IAU's nominal one of the Sun, and the equatorial one of WGS 84. */
    static const ap_centre sun = {APPULSE_MU_SUN, AP_METRES_PER_AU, AP_SECONDS_PER_DAY, 695700e3};
    static const ap_centre earth = {APPULSE_MU_EARTH, 1000, 1, 6378137};
    return options->centre == APPULSE_CENTRE_SUN     ? sun
           : options->centre == APPULSE_CENTRE_EARTH ? earth
                                                     : (ap_centre){.mu = options->mu};
}

static double start_of(ap_job *job, const char *text, double time_unit) {
    double start;
    if (ap_parse_number(text, &start))
        return start;
    start = 0;
    char now[AP_TIME_TEXT_SIZE];
    const char *fault = ap_parse_julian_date(ap_date_or_now(text, now), &start);
    if (fault)
        ap_job_misuse(job, "--start", "--start \"%s\" is not a number, and as a date: %s", text, fault);
    if (time_unit != AP_SECONDS_PER_DAY)
        ap_job_misuse(job, "--start",
                      "--start can be a date only where epochs are Julian dates, as with --mu sun");
    return start;
}

ap_collide_terms ap_collide_terms_of(ap_job *job, const appulse_collide_job *o, double length_unit,
                                     double time_unit) {
    ap_centre centre = ap_centre_of(o);
    ap_collide_terms terms = {.mu = centre.mu, .span = ap_amount_in(job, "--span", o->span, time_unit)};
    if (!(terms.span > 0))
        ap_job_misuse(job, "--span",
                      ap_amount_given(o->span) ? "--span must be above 0" : "--span TIME is needed");
    if (o->start)
        terms.start = start_of(job, o->start, time_unit);
    terms.distance = ap_amount_in(job, "--distance", o->distance, length_unit);
    if (ap_amount_given(o->distance) && !(terms.distance > 0))
        ap_job_misuse(job, "--distance", "--distance must be above 0");
    if (ap_amount_given(o->central_radius))
        terms.central_radius = ap_amount_in(job, "--central-radius", o->central_radius, length_unit);
    else if (centre.radius > 0)
        terms.central_radius = centre.radius / centre.length_unit;
    if (terms.central_radius < 0)
        ap_job_misuse(job, "--central-radius", "--central-radius cannot be negative");
    return terms;
}

static void check_merging(ap_job *job, const appulse_collide_job *o, bool wants_final) {
    if (o->merge && (o->all || ap_amount_given(o->distance)))
        ap_job_misuse(job, "--merge",
                      "--merge joins bodies when they touch, so it takes no --all or --distance");
    if (!o->merge && (wants_final || ap_amount_given(o->central_radius)))
        ap_job_misuse(job, "--merge", "--final and --central-radius need --merge");
}

static void check(ap_job *job, const appulse_collide_job *o, bool wants_final, size_t count,
                  const appulse_input *inputs) {
    AP_CHECK_RESERVED(job, o);
    ap_job_check_machine(job, o->threads, o->simd);
    if (o->centre == APPULSE_CENTRE_OTHER ? !ap_mu_valid(o->mu)
                                          : (unsigned)o->centre > APPULSE_CENTRE_OTHER || o->mu != 0)
        ap_job_misuse(job, "--mu", MU_RANGE "; a number needs APPULSE_CENTRE_OTHER");
    ap_job_need_inputs(job, count, inputs, "a file of orbits is needed");
    check_merging(job, o, wants_final);
    /* The units may come from the input, but a mistyped value should not wait for it to be read. */
    ap_collide_terms_of(job, o, AP_METRES_PER_AU, AP_SECONDS_PER_DAY);
}

void ap_collide_check(ap_job *job, const appulse_collide_job *options, size_t count,
                      const appulse_input *inputs) {
    check(job, options, false, count, inputs);
}

static void parse_centre(ap_job *job, const char *text, appulse_collide_job *o) {
    o->centre = !text || ap_same(text, "sun") ? APPULSE_CENTRE_SUN
                : ap_same(text, "earth")      ? APPULSE_CENTRE_EARTH
                                              : APPULSE_CENTRE_OTHER;
    if (o->centre == APPULSE_CENTRE_OTHER && !(ap_parse_number(text, &o->mu) && ap_mu_valid(o->mu)))
        ap_job_misuse(job, "--mu", MU_RANGE ", not \"%s\"", text);
}

void ap_collide_parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                      void *options) {
    const ap_setting *given = settings->of;
    appulse_collide_job *o = options;
    ap_settings_machine(job, settings, &o->threads, &o->simd);
    parse_centre(job, given[MU].text, o);
    o->span = ap_setting_amount(job, &given[SPAN], AP_DURATION, AP_SECONDS_PER_DAY);
    o->start = given[START].text;
    o->distance = ap_setting_amount(job, &given[DISTANCE], AP_LENGTH, AP_METRES_PER_AU);
    o->central_radius = ap_setting_amount(job, &given[CENTRAL_RADIUS], AP_LENGTH, AP_METRES_PER_AU);
    o->all = given[ALL].text != NULL;
    o->merge = given[MERGE].text != NULL;
    o->overlaps = given[OVERLAPS].text != NULL;
    check(job, o, given[FINAL].text != NULL, count, inputs);
}
