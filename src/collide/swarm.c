#include "collide/swarm.h"

#include <stdlib.h>
#include <string.h>

#include "arith/ieee.h"
#include "arith/threads/mode.h"
#include "arith/threads/threads.h"

enum { LONGEST_VECTOR = 8 };

static bool is_length(double x) { return x >= 0 && isfinite(x); }

appulse_status ap_swarm_check(size_t count, const appulse_body *bodies, double mu,
                              const appulse_collide_options *given, appulse_collide_options *o) {
    static const appulse_collide_options defaults;
    *o = given ? *given : defaults;
    o->parts = o->parts ? o->parts : 1;
    o->threads = ap_thread_count(o->threads);
    if (!ap_mu_valid(mu) || (count && !bodies) || !isfinite(o->start) || !is_length(o->distance) ||
        !is_length(o->central_radius) || o->threads < 0 || o->part < 0 || o->part >= o->parts ||
        memcmp(o->reserved, defaults.reserved, sizeof o->reserved) != 0)
        return APPULSE_BAD_INPUT;
    for (size_t i = 0; i < count; i++)
        if (!ap_body_valid(&bodies[i]) || !isfinite(o->start - bodies[i].epoch))
            return APPULSE_BAD_INPUT;
    return ap_simd_resolve(&o->simd) && ap_default_rounding() ? APPULSE_OK : APPULSE_UNSUPPORTED;
}

/* More than the widening of the reach in collide/windows.c, so the filter passes all that the windows would.
 */
static double padded_radius(double radius, double a) { return radius * (1 + 0x1p-40) + 0x1p-42 * a; }

void ap_swarm_update(ap_swarm *swarm, size_t row) {
    const ap_kepler *k = &swarm->members[row].motion;
    double inverse_p = 1 / ap_kepler_semilatus(k), g = k->e * inverse_p;
    double radius = padded_radius(swarm->members[row].radius, k->a);
    const double values[SWARM_COLUMNS] = {[SWARM_NORMAL_X] = k->axes.w.x,
                                          [SWARM_NORMAL_Y] = k->axes.w.y,
                                          [SWARM_NORMAL_Z] = k->axes.w.z,
                                          [SWARM_G_X] = g * k->axes.p.x,
                                          [SWARM_G_Y] = g * k->axes.p.y,
                                          [SWARM_G_Z] = g * k->axes.p.z,
                                          [SWARM_G_LENGTH] = g,
                                          [SWARM_INVERSE_P] = inverse_p,
                                          [SWARM_RADIUS] = radius,
                                          [SWARM_INNER] = ap_kepler_periapsis(k) - radius,
                                          [SWARM_OUTER] = ap_kepler_apoapsis(k) + radius};
    for (int i = 0; i < SWARM_COLUMNS; i++)
        swarm->columns[i][row] = values[i];
}

typedef struct {
    uint64_t key;
    size_t index;
} rank;

/* An integer in the same order as the doubles. */
static uint64_t key_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits >> 63 ? ~bits : bits | (uint64_t)1 << 63;
}

/* A stable sort, a byte at a time, with room for as many ranks again behind them. It runs on one thread,
 * where qsort would take a twentieth of a search on two. */
static void sort_ranks(rank *ranks, size_t count) {
    for (int byte = 0; byte < 8; byte++) {
        const rank *from = byte % 2 ? ranks + count : ranks;
        rank *to = byte % 2 ? ranks : ranks + count;
        size_t place[257] = {0};
        for (size_t i = 0; i < count; i++)
            place[(from[i].key >> 8 * byte & 255) + 1]++;
        for (int digit = 1; digit < 256; digit++)
            place[digit] += place[digit - 1];
        for (size_t i = 0; i < count; i++)
            to[place[from[i].key >> 8 * byte & 255]++] = from[i];
    }
}

static double radius_of(const ap_swarm *swarm, const appulse_body *body) {
    return swarm->options.distance > 0 ? swarm->options.distance / 2 : body->radius;
}

static appulse_status populate(ap_swarm *swarm, const appulse_body *bodies, rank *ranks) {
    for (size_t i = 0; i < swarm->count; i++) {
        const appulse_orbit *o = &bodies[i].orbit;
        ranks[i] = (rank){key_of(o->a * (1 - o->e) - padded_radius(radius_of(swarm, &bodies[i]), o->a)), i};
    }
    sort_ranks(ranks, swarm->count);
    bool too_long = false;
#pragma omp parallel num_threads(swarm->options.threads) reduction(| : too_long) if (swarm->count > 1000)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for nowait
        for (size_t row = 0; row < swarm->count; row++) {
            const appulse_body *body = &bodies[ranks[row].index];
            ap_kepler motion = ap_kepler_of(body, swarm->mu);
            motion.since = ap_kepler_since(&motion, swarm->options.start);
            motion.epoch = 0;
            swarm->members[row] =
                (ap_member){motion,
                            radius_of(swarm, body),
                            {TIMING_ERROR_RATE * fabs(swarm->options.start - body->epoch), TIMING_ERROR_RATE},
                            ranks[row].index};
            ap_swarm_update(swarm, row);
            too_long |= swarm->span > 0x1p50 * motion.period;
        }
        ap_mode_leave(&mode);
    }
    return too_long ? APPULSE_OUT_OF_RANGE : APPULSE_OK;
}

appulse_status ap_swarm_create(size_t count, const appulse_body *bodies, double mu, double span,
                               const appulse_collide_options *options, ap_swarm *swarm) {
    *swarm = (ap_swarm){.count = count, .mu = mu, .span = span};
    appulse_status status =
        is_length(span) ? ap_swarm_check(count, bodies, mu, options, &swarm->options) : APPULSE_BAD_INPUT;
    if (status != APPULSE_OK)
        return status;
    size_t stride = (count / LONGEST_VECTOR + 1) * LONGEST_VECTOR,
           bytes = stride * SWARM_COLUMNS * sizeof(double);
    rank *ranks = calloc(stride, 2 * sizeof *ranks);
    swarm->members = calloc(stride, sizeof *swarm->members);
    swarm->columns[0] = aligned_alloc(LONGEST_VECTOR * sizeof(double), bytes);
    status = APPULSE_NO_MEMORY;
    if (ranks && swarm->members && swarm->columns[0]) {
        /* Only the padding is cleared, so that the threads share the first touch of each page. */
        for (size_t i = 0; i < SWARM_COLUMNS; i++) {
            swarm->columns[i] = swarm->columns[0] + i * stride;
            memset(swarm->columns[i] + count, 0, (stride - count) * sizeof(double));
        }
        status = populate(swarm, bodies, ranks);
    }
    free(ranks);
    if (status != APPULSE_OK)
        ap_swarm_free(swarm);
    return status;
}

void ap_swarm_free(ap_swarm *swarm) {
    free(swarm->members);
    free(swarm->columns[0]);
}

size_t ap_swarm_sweep_end(const ap_swarm *swarm, size_t row) {
    size_t low = row + 1, high = swarm->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (swarm->columns[SWARM_INNER][middle] <= swarm->columns[SWARM_OUTER][row])
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

ap_pair ap_swarm_pair(const ap_swarm *swarm, size_t row, size_t partner, ap_pair_query *query) {
    const ap_member *one = &swarm->members[row < partner ? row : partner];
    const ap_member *other = &swarm->members[row < partner ? partner : row];
    query->timing_error = (ap_timing_error){(one->timing_error.at_zero + other->timing_error.at_zero) / 2,
                                            (one->timing_error.rate + other->timing_error.rate) / 2};
    bool swap = other->motion.period > one->motion.period;
    return (ap_pair){&(swap ? other : one)->motion, &(swap ? one : other)->motion, swarm->mu,
                     one->radius + other->radius};
}

static int by_time(const void *a, const void *b) {
    const appulse_collision *x = a, *y = b;
    if (x->time != y->time)
        return x->time < y->time ? -1 : 1;
    if (x->first != y->first)
        return x->first < y->first ? -1 : 1;
    return (x->second > y->second) - (x->second < y->second);
}

static double time_of(const void *pass) { return ((const appulse_collision *)pass)->time; }

const ap_ordering ap_passes_by_time = {sizeof(appulse_collision), by_time, time_of};
