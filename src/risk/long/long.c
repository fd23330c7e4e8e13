/* The expected number of entries. It is linear in the distribution of either orbit, so where two clouds may
 * cross twice, one is written as a weighted sum of short Gaussian slices, and each slice is integrated alone.
 */
#include "risk/long/long.h"

#include "risk/long/models.h"
#include "risk/long/revolutions.h"

#define INACCURATE 0.02 /* the relative error from which APPULSE_WARN_LONG_INACCURATE is set */
#define SLICE 0.25      /* a slice's standard deviation, as a fraction of the cloud's */
#define SPACING 0.375   /* between the slices' centres, in the same unit */
/* The sum of the slices ripples about the cloud by 2 exp(-2 pi^2 SLICE^2 (1 - SLICE^2) / SPACING^2). */
#define RIPPLE 6e-4
#define LEFT_OUT 1e-5 /* the share of the total that a slice may leave out */
#define NOTABLE 0.05  /* the share from which a slice's warnings count */

typedef struct {
    const ap_passage *passage;
    ap_second_crossing crossing;
    appulse_long sum;
    double largest_part; /* that one slice has added to the sum */
} slicing;

static int report_late(void *context, double share) {
    (void)share;
    return ap_passage_cancelled(((const slicing *)context)->passage, AP_ENTRIES_SHARE);
}

static double weight_at(double place) {
    double variance = 1 - SLICE * SLICE;
    return SPACING * exp(-place * place / (2 * variance)) / sqrt(2 * M_PI * variance);
}

/* Moves a cloud's mean by `place` times its own deviates `direction`, and gives the elements' slopes along
 * those. False when the mean is then not an ellipse. */
static bool move_mean(const double direction[6], double place, ap_cloud *cloud, double slopes[AP_EQ_COUNT]) {
    ap_equinoctial *mean = &cloud->mean;
    for (int i = 0; i < AP_EQ_COUNT; i++) {
        slopes[i] = 0;
        for (int j = 0; j < 6; j++)
            slopes[i] += cloud->root[i][j] * direction[j];
        mean->elements[i] += place * slopes[i];
    }
    mean->a = cbrt(mean->mu / (mean->elements[AP_EQ_RATE] * mean->elements[AP_EQ_RATE]));
    return ap_equinoctial_valid(mean->elements);
}

/* Narrows the cloud to the slice about `place`. False when that is not an ellipse. */
static bool cut_cloud(const double lengthwise[6], double place, ap_cloud *cloud) {
    double slopes[AP_EQ_COUNT];
    bool valid = move_mean(lengthwise, place, cloud, slopes);
    for (int i = 0; i < AP_EQ_COUNT; i++)
        for (int j = 0; j < 6; j++)
            cloud->root[i][j] -= (1 - SLICE) * slopes[i] * lengthwise[j];
    return valid;
}

/* The same for correlated clouds, where a slice of one moves and narrows the other too. */
static bool cut_both(const double lengthwise[AP_DEVIATES], double place, ap_passage *passage) {
    double room[AP_DEVIATES], unused[AP_EQ_COUNT];
    const double *own = ap_own_deviates(passage, lengthwise, room);
    for (int i = 0; i < AP_DEVIATES; i++)
        for (int j = 0; j < AP_DEVIATES; j++)
            passage->mix[i][j] -= (1 - SLICE) * own[i] * lengthwise[j];
    return move_mean(own, place, &passage->clouds[0], unused) &&
           move_mean(own + 6, place, &passage->clouds[1], unused);
}

static bool cut_slice(const ap_second_crossing *crossing, double place, ap_passage *passage) {
    return passage->correlated ? cut_both(crossing->lengthwise, place, passage)
                               : cut_cloud(crossing->lengthwise + (crossing->shorter ? 6 : 0), place,
                                           &passage->clouds[crossing->shorter]);
}

static appulse_status add_slice(slicing *s, double place) {
    double weight = weight_at(place), least = fmax(s->sum.entries, AP_LEAST_PC);
    ap_passage slice = *s->passage;
    slice.options.progress = report_late;
    slice.options.context = s;
    if (weight < LEFT_OUT * least || !cut_slice(&s->crossing, place, &slice))
        return APPULSE_OK;
    appulse_long part;
    ap_second_crossing unused;
    /* The blur can add 4 to a squared distance. */
    double cutoff = fmin(hypot(ap_long_cutoff(least / weight, LEFT_OUT), 2), AP_LARGEST_CUTOFF);
    appulse_status status = ap_count_entries(&slice, cutoff, &part, &unused);
    if (status != APPULSE_OK)
        return status;
    double entries = weight * part.entries;
    s->sum.entries += entries;
    s->sum.error += weight * part.error + RIPPLE * entries;
    if (entries > NOTABLE * s->sum.entries)
        s->sum.warnings |= part.warnings;
    if (entries > s->largest_part) {
        s->largest_part = entries;
        s->sum.peak_time = part.peak_time;
    }
    return APPULSE_OK;
}

/* Works outward from the crossing that is known, so that most other slices are soon seen not to matter. */
static appulse_status sum_slices(const ap_passage *passage, ap_second_crossing crossing,
                                 appulse_long *result) {
    slicing s = {
        passage, crossing, {0, AP_LEAST_PC, 0, result->start, result->end, NAN, result->warnings, 0}, 0};
    int steps = (int)((AP_LARGEST_CUTOFF + fabs(crossing.place)) / SPACING);
    appulse_status status = add_slice(&s, crossing.place);
    for (int i = 1; i <= steps; i++)
        for (int side = -1; side <= 1 && status == APPULSE_OK; side += 2)
            status = add_slice(&s, crossing.place + side * i * SPACING);
    if (s.sum.entries > AP_LEAST_PC) {
        s.sum.pc = fmin(s.sum.entries, 1);
        *result = s.sum;
    }
    return status;
}

/* Slices are also straighter than their cloud. The error of linearising is only estimated, so they are used
 * from half the error that would be warned of. */
static bool needs_slices(const appulse_long *whole, const ap_second_crossing *crossing) {
    bool rough = whole->entries > 0 && whole->error > INACCURATE / 2 * whole->entries;
    return crossing->both_long && (rough || crossing->likelihood > AP_LEAST_SECOND_CROSSING);
}

appulse_status ap_long_integrate(const ap_passage *passage, appulse_long *result) {
    appulse_long found = {0, 0, 0, passage->options.start, passage->options.end, NAN, passage->warnings, 0};
    ap_second_crossing crossing = {0};
    appulse_status status =
        passage->hbr > 0 ? ap_count_entries(passage, AP_LARGEST_CUTOFF, &found, &crossing) : APPULSE_OK;
    if (status == APPULSE_OK && needs_slices(&found, &crossing))
        status = sum_slices(passage, crossing, &found);
    if (status == APPULSE_OK && ap_passage_cancelled(passage, 1))
        status = APPULSE_CANCELLED;
    if (found.entries > 0 && found.error > INACCURATE * found.entries)
        found.warnings |= APPULSE_WARN_LONG_INACCURATE;
    if (status == APPULSE_OK)
        *result = found;
    return status;
}

appulse_status ap_pc_long(const appulse_conjunction *conjunction, const ap_density *density,
                          const appulse_long_options *options, appulse_long *result) {
    ap_passage passage;
    appulse_long found;
    appulse_status status = ap_passage_of(conjunction, density, options, &passage);
    if (status == APPULSE_OK)
        status = ap_long_integrate(&passage, &found);
    if (status == APPULSE_OK)
        status = ap_weigh_revolutions(&passage, found.pc, &found.warnings);
    if (status == APPULSE_OK)
        *result = found;
    return status;
}

appulse_status appulse_pc_long(const appulse_conjunction *conjunction, const appulse_long_options *options,
                               appulse_long *result) {
    return ap_pc_long(conjunction, NULL, options, result);
}
