/* The pairs that are within reach at the start: a sweep along one direction. */
#include <stdlib.h>

#include "arith/ieee.h"
#include "arith/threads/watch.h"
#include "collide/swarm.h"

enum { ROWS_PER_REPORT = 64 };

typedef struct {
    double low, high; /* the body's extent along the sweep */
    ap_kepler_state state;
    double radius;
    size_t index;
} ball;

static int by_low(const void *a, const void *b) {
    const ball *x = a, *y = b;
    if (x->low != y->low)
        return x->low < y->low ? -1 : 1;
    return x->index < y->index ? -1 : 1;
}

static ball place(const appulse_body *body, size_t index, double mu, const appulse_collide_options *options) {
    /* A unit vector along no axis, since a table may have all its bodies in one coordinate plane. */
    static const vec3 direction = {2.0 / 7, 6.0 / 7, 3.0 / 7};
    ap_kepler motion = ap_kepler_of(body, mu);
    ap_kepler_state state = ap_kepler_at(&motion, ap_kepler_since(&motion, options->start));
    double radius = options->distance > 0 ? options->distance / 2 : body->radius;
    double along = vec3_dot(state.r, direction), extent = radius + 0x1p-48 * (radius + motion.a);
    return (ball){along - extent, along + extent, state, radius, index};
}

static bool visit_if_near(const ball *a, const ball *b, appulse_overlap_visitor visit, void *context) {
    double distance = vec3_norm(vec3_sub(a->state.r, b->state.r));
    if (!(distance < a->radius + b->radius))
        return true;
    appulse_collision overlap = {.first = a->index < b->index ? a->index : b->index,
                                 .second = a->index < b->index ? b->index : a->index,
                                 .distance = distance,
                                 .speed = vec3_norm(vec3_sub(a->state.v, b->state.v)),
                                 .flags = APPULSE_COLLISION_OVERLAP};
    return !visit(context, &overlap);
}

appulse_status appulse_overlaps(size_t count, const appulse_body *bodies, double mu,
                                const appulse_collide_options *given, appulse_overlap_visitor visit,
                                void *context) {
    appulse_collide_options options;
    if (!visit || ap_swarm_check(count, bodies, mu, given, &options) == APPULSE_BAD_INPUT)
        return APPULSE_BAD_INPUT;
    if (!ap_default_rounding())
        return APPULSE_UNSUPPORTED;
    ball *balls = calloc(count + 1, sizeof *balls);
    if (!balls)
        return APPULSE_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        balls[i] = place(&bodies[i], i, mu, &options);
    qsort(balls, count, sizeof *balls, by_low);
    bool going = true;
    ap_watch watch = {.progress = options.progress, .context = options.context};
    for (size_t i = 0; going && i < count; i++) {
        going = i % ROWS_PER_REPORT != 0 || ap_watch_report(&watch, (double)i / (double)count);
        for (size_t j = i + 1; going && j < count && balls[j].low <= balls[i].high; j++)
            going = visit_if_near(&balls[i], &balls[j], visit, context);
    }
    free(balls);
    if (!ap_default_rounding()) /* one of the caller's functions has changed the mode */
        return APPULSE_UNSUPPORTED;
    return going ? APPULSE_OK : APPULSE_CANCELLED;
}
