#include <appulse/meet.h>

#include <float.h>
#include <math.h>

#include "meet/methods.h"

/* Where the x-search and the y-search give up. That is a fraction of a second's work. */
enum { DEFAULT_MAX_STEPS = 100000000 };

bool ap_timetable_valid(const appulse_timetable *t) {
    return t && t->period1 > 0 && t->period2 > 0 && t->window >= 0 && isfinite(t->period1) &&
           isfinite(t->period2) && isfinite(t->window) && isfinite(t->pass1) && isfinite(t->pass2);
}

static bool options_valid(const appulse_meet_options *o) {
    return (unsigned)o->method <= APPULSE_MEET_Y_SEARCH && !(o->horizon && !(*o->horizon > -INFINITY)) &&
           !(o->after && o->after->outcome != APPULSE_MEET_FOUND) &&
           !(o->reserved[0] | o->reserved[1] | o->reserved[2] | o->reserved[3]);
}

appulse_status appulse_meet(const appulse_timetable *timetable, const appulse_meet_options *options,
                            appulse_meeting *meeting) {
    static const appulse_meet_options defaults;
    options = options ? options : &defaults;
    if (!ap_timetable_valid(timetable) || !options_valid(options) || !meeting)
        return APPULSE_BAD_INPUT;
    bool exact = options->method == APPULSE_MEET_EXACT;
    if ((options->after && !exact) || !ap_default_rounding())
        return APPULSE_UNSUPPORTED;

    const double *horizon = options->horizon && isfinite(*options->horizon) ? options->horizon : NULL;
    uint64_t max_steps = options->max_steps ? options->max_steps : DEFAULT_MAX_STEPS;
    appulse_meeting m = exact ? ap_meet_exact(timetable, options->after, horizon)
                              : ap_meet_thesis(timetable, options->method, max_steps);
    m.time = m.outcome == APPULSE_MEET_FOUND ? fma((double)m.k, timetable->period1, timetable->pass1) : NAN;
    if (!exact && horizon && m.time > *horizon)
        m = (appulse_meeting){.outcome = APPULSE_MEET_PAST_HORIZON, .steps = m.steps, .time = NAN};
    *meeting = m;
    return APPULSE_OK;
}

static bool meets_at(appulse_timetable timetable, double window, const appulse_meeting *expected) {
    timetable.window = window;
    if (!ap_timetable_valid(&timetable))
        return false;
    appulse_meeting m = ap_meet_exact(&timetable, NULL, NULL);
    return m.outcome == APPULSE_MEET_FOUND && m.k == expected->k && m.l == expected->l;
}

/* docs/proofs/meeting.md, "Whether the inputs decide". */
int appulse_meet_decided(const appulse_timetable *t, double relative_error) {
    if (!ap_timetable_valid(t) || !(relative_error >= 0 && relative_error < 1) || !ap_default_rounding())
        return 0;
    appulse_meeting m = ap_meet_exact(t, NULL, NULL);
    if (m.outcome != APPULSE_MEET_FOUND || relative_error == 0)
        return m.outcome == APPULSE_MEET_FOUND;
    double size =
        fabs(t->pass1) + fabs(t->pass2) + (double)m.k * t->period1 + (double)m.l * t->period2 + t->window;
    double drift = relative_error * size * (1 + 8 * DBL_EPSILON) + 4 * DBL_TRUE_MIN;
    return meets_at(*t, nextafter(t->window - drift, -INFINITY), &m) &&
           meets_at(*t, nextafter(t->window + drift, INFINITY), &m);
}

double appulse_meet_estimate(const appulse_timetable *timetable) {
    return ap_timetable_valid(timetable) ? timetable->period2 / fabs(2 * timetable->window) : NAN;
}
