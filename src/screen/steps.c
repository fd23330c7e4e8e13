/* Steps are taken a slab at a time: the threads first share out the objects, to fill the slab with their
 * boxes and tubes, and then its steps, to sweep them. */
#include "screen/steps.h"

#include <math.h>
#include <stdlib.h>

#include "arith/threads/mode.h"
#include "screen/pair.h"
#include "screen/select.h"
#include "screen/sweep.h"

#define SLAB_BYTES (256 << 20) /* a larger catalogue gets fewer steps to a slab */
#define CACHE_LINE 64
#define PAIRS_PER_REPORT 1024 /* refined between two calls of the progress function: some milliseconds */

struct ap_step_worker {
    const ap_steps *search;
    ap_sweep sweep;
    appulse_approach start, horizon; /* it keeps the approaches from the one to before the other */
    ap_ordered found;
    unsigned examined;
};

static bool is_before(const appulse_approach *a, const appulse_approach *b) {
    return ap_approaches_by_time.compare(a, b) < 0;
}

static void keep(ap_step_worker *w, const appulse_approach *approach) {
    if (is_before(approach, &w->start) || !is_before(approach, &w->horizon))
        return;
    if (!ap_ordered_append(&w->found, approach, 1))
        w->search->catalog->watch->status = APPULSE_NO_MEMORY;
    else if (w->found.count > w->search->most_rows)
        ap_ordered_halve(&w->found, &w->horizon);
}

static ap_screen_pair pair_of(const ap_catalog *catalog, uint32_t a, uint32_t b) {
    bool a_primary = ap_catalog_is_primary(catalog, a), b_primary = ap_catalog_is_primary(catalog, b);
    bool a_leads = a_primary == b_primary ? a < b : a_primary;
    uint32_t first = a_leads ? a : b, second = a_leads ? b : a;
    return (ap_screen_pair){
        {&catalog->objects[first], &catalog->objects[second]}, {first, second}, catalog->simd};
}

static void examine(void *context, uint32_t slot, uint32_t other_slot) {
    ap_step_worker *w = context;
    const ap_catalog *catalog = w->search->catalog;
    const ap_slab *slab = &w->search->slab;
    uint32_t a = catalog->selected[slot], b = catalog->selected[other_slot];
    if (++w->examined % PAIRS_PER_REPORT ? catalog->watch->status != APPULSE_OK
                                         : !ap_watch_going(catalog->watch))
        return;
    if (catalog->first_twin[a] == catalog->first_twin[b])
        return;
    ap_screen_pair pair = pair_of(catalog, a, b);
    double from = ap_slab_time(slab, w->sweep.step), until = ap_slab_time(slab, w->sweep.step + 1);
    if (ap_docking_covers(w->search->docking, pair.indices[0], pair.indices[1], from, until))
        return;
    appulse_approach minima[PAIR_MOST_MINIMA];
    int count = ap_pair_minima(&pair, from, until, slab->distance, minima);
    for (int i = 0; i < count; i++)
        keep(w, &minima[i]);
}

/* Two objects with one element set have a single record, at the first time that is screened. */
static void add_twins(ap_step_worker *w, double from, double until) {
    const ap_catalog *catalog = w->search->catalog;
    for (uint32_t a = 0; from <= catalog->latest_twin && a < catalog->count; a++) {
        const ap_screen_object *object = &catalog->objects[a];
        if (!catalog->next_twin[a] || !(from <= object->from && object->from < fmin(until, object->until)))
            continue;
        if (!ap_watch_report(catalog->watch, catalog->watch->share))
            return;
        for (uint32_t b = catalog->next_twin[a]; b; b = catalog->next_twin[b]) {
            ap_screen_pair pair = pair_of(catalog, a, b);
            if (!ap_catalog_is_primary(catalog, pair.indices[0]))
                continue;
            appulse_approach twins = ap_pair_approach(&pair, object->from, APPULSE_APPROACH_SAME_ELEMENTS);
            keep(w, &twins);
        }
    }
}

typedef struct {
    ap_steps *search;
    int first; /* within the slab */
} sweeping;

static appulse_status sweep_step(void *context, size_t item, int thread) {
    const sweeping *job = context;
    const ap_steps *s = job->search;
    ap_step_worker *w = &s->workers[thread];
    int step = job->first + (int)item;
    if (ap_slab_time(&s->slab, step + 1) + PAIR_OVERHANG < w->start.time ||
        ap_slab_time(&s->slab, step) - PAIR_OVERHANG > w->horizon.time)
        return APPULSE_OK;
    w->sweep.step = step;
    w->sweep.count = s->catalog->selected_count;
    w->sweep.primaries = s->catalog->selected_primaries;
    AP_SIMD_PICK(s->catalog->simd, ap_sweep_step)(&w->sweep);
    return APPULSE_OK;
}

static int64_t earlier(int64_t a, int64_t b) { return a < b ? a : b; }

/* Fills the slab from step `first`, for a range that goes on to `end`. The objects and their envelopes are
 * those of the whole slab however it is divided, so the filters pass the same pairs. */
static bool fill(ap_steps *s, int64_t first, int64_t end) {
    const ap_catalog *catalog = s->catalog;
    int64_t slab_first = first - (first - s->first) % s->slab_steps;
    int64_t slab_end = earlier(slab_first + s->slab_steps, s->end);
    if (s->selected_for != slab_first &&
        !ap_catalog_select(s->catalog, (double)slab_first * s->step_seconds,
                           (double)slab_end * s->step_seconds, TUBE_LEAD * s->step_seconds, s->distance))
        return false;
    s->selected_for = slab_first;
    s->slab.first_step = first;
    s->slab.steps = (int)((s->fills_ahead ? slab_end : earlier(slab_end, end)) - first);
#pragma omp parallel num_threads(catalog->threads)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic, 64) nowait
        for (size_t slot = 0; slot < catalog->selected_count; slot++) {
            uint32_t i = catalog->selected[slot];
            AP_SIMD_PICK(catalog->simd, ap_slab_fill)
            (&s->slab, slot, &catalog->objects[i], &catalog->envelopes[i]);
        }
        ap_mode_leave(&mode);
    }
    return true;
}

static appulse_status sweep_steps(ap_steps *s, int64_t first, int64_t end, double share) {
    ap_watch *watch = s->catalog->watch;
    const ap_slab *slab = &s->slab;
    while (first < end && watch->status == APPULSE_OK) {
        if ((first < slab->first_step || first >= slab->first_step + slab->steps) && !fill(s, first, end))
            return APPULSE_NO_MEMORY;
        int64_t stop = earlier(end, slab->first_step + slab->steps);
        double left = (share - watch->share) * (double)(end - stop) / (double)(end - first);
        sweeping job = {s, (int)(first - slab->first_step)};
        ap_watch_each(watch, &(ap_watch_loop){(size_t)(stop - first), 1, s->worker_count, share - left,
                                              sweep_step, &job});
        first = stop;
    }
    return watch->status;
}

static bool collect(ap_steps *s, ap_ordered *found, appulse_approach *horizon) {
#pragma omp parallel num_threads(s->worker_count)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for nowait
        for (int i = 0; i < s->worker_count; i++)
            ap_ordered_sort(&s->workers[i].found, 0);
        ap_mode_leave(&mode);
    }
    for (ap_step_worker *w = s->workers; w < s->workers + s->worker_count; w++) {
        if (is_before(&w->horizon, horizon))
            *horizon = w->horizon;
        if (!ap_ordered_move(found, &w->found))
            return false;
    }
    return ap_ordered_merge(found);
}

appulse_status ap_steps_search(ap_steps *s, int64_t first, int64_t end, const appulse_approach *start,
                               double share, ap_ordered *found, appulse_approach *horizon) {
    *horizon = (appulse_approach){.time = INFINITY};
    for (ap_step_worker *w = s->workers; w < s->workers + s->worker_count; w++)
        w->start = *start, w->horizon = *horizon;
    add_twins(s->workers, (double)first * s->step_seconds, (double)end * s->step_seconds);
    appulse_status status = sweep_steps(s, first, end, share);
    return status == APPULSE_OK && !collect(s, found, horizon) ? APPULSE_NO_MEMORY : status;
}

bool ap_steps_allocate(ap_steps *s) {
    ap_slab *slab = &s->slab;
    *slab = (ap_slab){.step_seconds = s->step_seconds, .distance = s->distance};
    s->selected_for = -1;
    /* An odd number of cache lines to a row spreads a column over the cache's sets. */
    const size_t per_line = CACHE_LINE / sizeof *slab->tops;
    slab->stride = ((s->catalog->count / per_line + 1) | 1) * per_line;
    size_t row_bytes = slab->stride * (sizeof *slab->boxes + sizeof *slab->tops + sizeof *slab->tubes);
    s->slab_steps = TUBE_STEPS;
    while (s->slab_steps > SGP4_WIDEST && row_bytes * (size_t)s->slab_steps > SLAB_BYTES)
        s->slab_steps -= SGP4_WIDEST;
    size_t cells = slab->stride * (size_t)s->slab_steps;
    slab->boxes = aligned_alloc(CACHE_LINE, cells * sizeof *slab->boxes);
    slab->tops = aligned_alloc(CACHE_LINE, cells * sizeof *slab->tops);
    slab->tubes = aligned_alloc(CACHE_LINE, cells * sizeof *slab->tubes);

    int wanted = s->catalog->threads < s->slab_steps ? s->catalog->threads : s->slab_steps;
    s->workers = calloc((size_t)wanted, sizeof *s->workers);
    if (!slab->boxes || !slab->tops || !slab->tubes || !s->workers)
        return false;
    for (; s->worker_count < wanted; s->worker_count++) {
        ap_step_worker *w = &s->workers[s->worker_count];
        w->search = s;
        w->found.type = &ap_approaches_by_time;
        w->sweep = (ap_sweep){.slab = slab, .found = examine, .context = w};
        w->sweep.lists = malloc(ap_sweep_words(s->catalog->count) * sizeof *w->sweep.lists);
        if (!w->sweep.lists)
            return false;
    }
    return true;
}

void ap_steps_free(ap_steps *s) {
    for (int i = 0; i < s->worker_count; i++) {
        free(s->workers[i].sweep.lists);
        ap_ordered_free(&s->workers[i].found);
    }
    free(s->workers);
    free(s->slab.boxes);
    free(s->slab.tops);
    free(s->slab.tubes);
}
