/* The screen from end to end. Time is cut into steps, and the steps are taken in slices, of which each member
 * of a team searches a range (docs/proofs/screening.md, "Slices"). */
#include "screen/stream.h"

#include <math.h>
#include <stdlib.h>

#include "arith/ieee.h"
#include "arith/threads/threads.h"
#include "screen/pair.h"
#include "screen/steps.h"

/* 8 MB and 128 MB. A step with more approaches than the second is searched more than once. */
static const ap_screen_limits usual_limits = {.aim = 1 << 17, .most = 1 << 21};

typedef struct {
    int64_t first, end;     /* its steps */
    int64_t origin, width;  /* member r has those of them from origin + r * width to the next member's */
    appulse_approach start; /* the approaches of these steps that come before this were found already */
} slice;

typedef struct {
    ap_catalog catalog;
    ap_docking docking;
    ap_steps steps;
    const ap_team *team;
    const ap_screen_sink *sink;
    size_t aim;
    bool whole;         /* it is not one part of a divided screen, so docked pairs are folded */
    ap_ordered found;   /* in the present slice */
    ap_ordered waiting; /* on the leader: those that a later slice may have to put others before */
} screen;

/* Propagation costs less with long steps, and pairing with short ones, the more so with many objects. */
static double step_seconds_for(size_t count) { return count < 60000 ? 180 : count < 200000 ? 120 : 90; }

static int64_t clamp(int64_t x, int64_t low, int64_t high) { return x < low ? low : x > high ? high : x; }

static int64_t member_count(const screen *s) { return s->team ? s->team->count : 1; }

/* The slice from step `first`. A member gets at least a step for each thread, and at most a slab. */
static slice slice_from(const screen *s, int64_t first, double rows_per_step) {
    const ap_steps *steps = &s->steps;
    int64_t members = member_count(s), fair = (steps->end - first + members - 1) / members;
    int64_t per_thread = (int64_t)fmin((double)s->aim / fmax(rows_per_step, 1), steps->slab_steps);
    int64_t width = clamp(per_thread * steps->worker_count, steps->worker_count, steps->slab_steps);
    width = width < fair ? width : fair;
    int64_t origin = width == steps->slab_steps ? first - (first - steps->first) % width : first;
    return (slice){first, clamp(origin + members * width, first, steps->end), origin, width, {.time = -1}};
}

/* Leaves the slice's approaches with the leader, as far as `*horizon`. */
static appulse_status search_slice(screen *s, const slice *now, appulse_approach *horizon) {
    ap_steps *steps = &s->steps;
    int64_t own = now->origin + (s->team ? s->team->rank : 0) * now->width;
    double share = (double)(now->end - steps->first) / (double)(steps->end - steps->first);
    appulse_status status = ap_steps_search(steps, clamp(own, now->first, now->end),
                                            clamp(own + now->width, now->first, now->end), &now->start, share,
                                            &s->found, horizon);
    if (status != APPULSE_OK)
        return status;
    if (!ap_ordered_agree(&ap_approaches_by_time, horizon, 1, s->team))
        return APPULSE_NO_MEMORY;
    s->found.count = ap_ordered_before(&s->found, horizon);
    return ap_ordered_gather(&s->found, s->team) ? APPULSE_OK : APPULSE_NO_MEMORY;
}

/* A slice that had too many approaches is searched again, for those from its horizon on. */
static slice slice_after(const screen *s, slice now, const appulse_approach *horizon) {
    if (isfinite(horizon->time)) {
        now.start = *horizon;
        return now;
    }
    bool repeated = now.start.time >= 0;
    return slice_from(s, now.end,
                      repeated ? INFINITY : (double)s->found.count / (double)(now.end - now.first));
}

/* Hands on the approaches that nothing can now come before. */
static appulse_status deliver(screen *s, const slice *done, const appulse_approach *horizon) {
    appulse_approach limit = {.time = (double)done->end * s->steps.step_seconds - PAIR_OVERHANG};
    if (done->end == s->steps.end || horizon->time < limit.time)
        limit = *horizon;
    if (!ap_ordered_move(&s->waiting, &s->found) || !ap_ordered_merge(&s->waiting))
        return APPULSE_NO_MEMORY;
    appulse_status status = s->whole ? ap_docking_fold(&s->docking, &s->waiting, &limit) : APPULSE_OK;
    size_t ready = ap_ordered_before(&s->waiting, &limit);
    if (status == APPULSE_OK && ready && !s->sink->approaches(s->sink->context, ready, s->waiting.items))
        status = APPULSE_CANCELLED;
    ap_ordered_drop(&s->waiting, ready);
    return status;
}

static void share_slice(const screen *s, slice *next) {
    if (s->team)
        s->team->broadcast(next, sizeof *next);
}

/* The leader tells the others of the next slice before it delivers this one, so that they need not wait. */
static appulse_status search_slices(screen *s) {
    slice now = slice_from(s, s->steps.first, INFINITY);
    share_slice(s, &now);
    while (now.first < now.end) {
        appulse_approach horizon;
        appulse_status status = search_slice(s, &now, &horizon);
        if (status != APPULSE_OK)
            return status;
        slice next = slice_after(s, now, &horizon);
        share_slice(s, &next);
        status = ap_team_leads(s->team) ? deliver(s, &now, &horizon) : APPULSE_OK;
        if (status != APPULSE_OK)
            return status;
        now = next;
    }
    ap_watch_report(s->catalog.watch, 1);
    return s->catalog.watch->status;
}

static appulse_status deliver_outline(const screen *s, double span) {
    appulse_screening outline = {0};
    appulse_status status = APPULSE_NO_MEMORY;
    if (ap_catalog_outline(&s->catalog, span, &outline))
        status = s->sink->outline(s->sink->context, &outline) ? APPULSE_OK : APPULSE_CANCELLED;
    free(outline.gaps);
    free(outline.singular);
    return status;
}

static appulse_status run(screen *s, const appulse_element_set *sets, const appulse_screen_window *window) {
    if (!ap_catalog_prepare(&s->catalog, sets, window) || !ap_steps_allocate(&s->steps))
        return APPULSE_NO_MEMORY;
    appulse_status status = s->catalog.watch->status;
    if (status == APPULSE_OK && ap_team_leads(s->team))
        status = deliver_outline(s, window->span);
    return status == APPULSE_OK ? search_slices(s) : status;
}

appulse_status ap_screen_stream_within(size_t count, const appulse_element_set *sets,
                                       const appulse_screen_window *window,
                                       const appulse_screen_options *options, const ap_team *team,
                                       const ap_screen_sink *sink, const ap_screen_limits *limits) {
    appulse_screen_options asked = options ? *options : (appulse_screen_options){0};
    int64_t parts = asked.parts ? asked.parts : 1;
    if (!ap_screen_valid(count, sets, window) || asked.threads < 0 || asked.part < 0 || asked.part >= parts)
        return APPULSE_BAD_INPUT;
    if (!ap_simd_resolve(&asked.simd) || !ap_default_rounding())
        return APPULSE_UNSUPPORTED;

    ap_watch watch = {.progress = asked.progress, .context = asked.context};
    double step_seconds = step_seconds_for(count);
    int64_t steps = (int64_t)ceil(window->span / step_seconds);
    screen s = {
        .catalog = {count, asked.primary, ap_thread_count(asked.threads), asked.simd, .watch = &watch},
        .team = team,
        .sink = sink,
        .aim = limits->aim,
        .whole = parts == 1,
        .found.type = &ap_approaches_by_time,
        .waiting.type = &ap_approaches_by_time};
    s.docking = ap_docking_start(&s.catalog, step_seconds, window->distance);
    s.steps = (ap_steps){.catalog = &s.catalog,
                         .docking = &s.docking,
                         .step_seconds = step_seconds,
                         .distance = window->distance,
                         .first = steps * asked.part / parts,
                         .end = steps * (asked.part + 1) / parts,
                         .most_rows = limits->most,
                         .fills_ahead = member_count(&s) == 1};
    appulse_status status = run(&s, sets, window);
    ap_ordered_free(&s.found);
    ap_ordered_free(&s.waiting);
    ap_ordered_free(&s.docking.stays);
    ap_steps_free(&s.steps);
    ap_catalog_free(&s.catalog);
    return status;
}

appulse_status ap_screen_stream(size_t count, const appulse_element_set *sets,
                                const appulse_screen_window *window, const appulse_screen_options *options,
                                const ap_team *team, const ap_screen_sink *sink) {
    return ap_screen_stream_within(count, sets, window, options, team, sink, &usual_limits);
}
