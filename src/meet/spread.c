/* The distribution of k over inputs that are known only to a relative error. */
#include <math.h>
#include <stdlib.h>

#include "meet/methods.h"

/* Uniform in [-1, 1), from the generator SplitMix64. */
static double draw(uint64_t *state) {
    *state += 0x9e3779b97f4a7c15U;
    uint64_t bits = (*state ^ *state >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-52 - 1;
}

static appulse_timetable perturb(appulse_timetable t, double relative_error, uint64_t *state) {
    double *inputs[] = {&t.period1, &t.pass1, &t.period2, &t.pass2, &t.window};
    for (int i = 0; i < 5; i++)
        *inputs[i] += *inputs[i] * (relative_error * draw(state));
    return t;
}

static int by_value(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double quantile(const double *sorted, size_t count, size_t percent) {
    return sorted[(count * percent + 99) / 100 - 1];
}

appulse_status appulse_meet_spread(const appulse_timetable *timetable, double relative_error, size_t runs,
                                   uint64_t seed, appulse_spread *spread) {
    if (!ap_timetable_valid(timetable) || !(relative_error >= 0 && relative_error < 1) || !runs || !spread)
        return APPULSE_BAD_INPUT;
    if (!ap_default_rounding())
        return APPULSE_UNSUPPORTED;
    double *k = runs < SIZE_MAX / 128 ? malloc(runs * sizeof *k) : NULL;
    if (!k)
        return APPULSE_NO_MEMORY;
    appulse_meeting given = ap_meet_exact(timetable, NULL, NULL);
    size_t agree = 0;
    for (size_t run = 0; run < runs; run++) {
        appulse_timetable copy = perturb(*timetable, relative_error, &seed);
        if (!ap_timetable_valid(&copy)) {
            free(k);
            return APPULSE_BAD_INPUT; /* an input at the very end of the range has left it */
        }
        appulse_meeting m = ap_meet_exact(&copy, NULL, NULL);
        k[run] = m.outcome == APPULSE_MEET_FOUND ? (double)m.k : INFINITY;
        agree += m.outcome == given.outcome && m.k == given.k && m.l == given.l;
    }
    qsort(k, runs, sizeof *k, by_value);
    *spread = (appulse_spread){quantile(k, runs, 5),  quantile(k, runs, 25), quantile(k, runs, 50),
                               quantile(k, runs, 75), quantile(k, runs, 95), (double)agree / (double)runs};
    free(k);
    return APPULSE_OK;
}
