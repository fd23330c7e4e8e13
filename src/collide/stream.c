/* All the passes of a population, in order and in bounded memory (docs/proofs/collide.md, "Streaming").
 *
 * A sweep gives every pair a first turn, which is all that most need. The rest are shared among the threads,
 * and go forward together. If the sweep finds too much to hold, it keeps what comes before a horizon, and
 * another sweep begins from there.
 */
#include "collide/stream.h"

#include <stdlib.h>

#include "arith/threads/mode.h"
#include "collide/worker.h"

/* In one round a thread advances its paused pairs until it has some number of passes to hand on. */
enum {
    PASSES_PER_ROUND = 1 << 14, /* that number, unless a batch is smaller */
    HELD_PER_PASS = 8,          /* or one for so many that it holds, since the new are merged into those */
    STEPS_PER_PASS = 32         /* it stops short after so many steps for each that it wanted */
};

typedef struct {
    ap_swarm swarm;
    ap_watch watch;
    const ap_team *team;
    ap_collide_limits limits;
    ap_batch_taker take;
    void *context;
    size_t threads;
    ap_worker *workers; /* one for each thread that sweeps, and then one for each share of paused pairs */
    double sweep_share; /* of the progress, for the first sweep; the rest follows the time */
    appulse_collision horizon;
} search;

static int compare(const appulse_collision *a, const appulse_collision *b) {
    return ap_passes_by_time.compare(a, b);
}

static void lower(appulse_collision *key, const appulse_collision *to) {
    if (compare(to, key) < 0)
        *key = *to;
}

static bool report_time(search *s, double time) {
    double done = time < s->swarm.span ? fmax(time, 0) / s->swarm.span : 1;
    return ap_watch_report(&s->watch, 1 - (1 - s->sweep_share) * (1 - done));
}

/* A part has every `parts`-th row. */
static appulse_status sweep_row(void *context, size_t item, int thread) {
    search *s = context;
    const appulse_collide_options *options = &s->swarm.options;
    ap_worker_sweep(&s->workers[thread], (size_t)options->part + item * (size_t)options->parts);
    return APPULSE_OK;
}

/* Gives every worker of the team the earliest horizon, and shares out the paused pairs. */
static appulse_status settle_horizon(search *s) {
    s->horizon = s->workers[0].horizon;
    for (size_t i = 1; i < s->threads; i++)
        lower(&s->horizon, &s->workers[i].horizon);
    if (!ap_ordered_agree(&ap_passes_by_time, &s->horizon, 1, s->team))
        return APPULSE_NO_MEMORY;
    for (size_t i = 0; i < 2 * s->threads; i++)
        s->workers[i].horizon = s->horizon;
    for (size_t i = 0, next = 0; i < s->threads; i++)
        if (!ap_worker_share_out(&s->workers[i], s->workers + s->threads, s->threads, &next))
            return APPULSE_NO_MEMORY;
    return APPULSE_OK;
}

static appulse_status sweep(search *s, appulse_collision start) {
    const appulse_collide_options *options = &s->swarm.options;
    for (size_t i = 0; i < 2 * s->threads; i++) {
        ap_worker_free(&s->workers[i]);
        s->workers[i] = ap_worker_start(&s->swarm, &s->watch, s->limits.bytes / s->threads, s->limits.passes,
                                        s->limits.steps, &start);
    }
    size_t parts = (size_t)options->parts,
           rows = (s->swarm.count + parts - 1 - (size_t)options->part) / parts;
    ap_watch_loop loop = {rows, SWARM_ROWS_PER_TURN, options->threads, s->sweep_share, sweep_row, s};
    if (ap_watch_each(&s->watch, &loop) != APPULSE_OK)
        return s->watch.status;
#pragma omp parallel num_threads(options->threads)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for nowait
        for (size_t i = 0; i < s->threads; i++)
            ap_ordered_sort(&s->workers[i].found, 0);
        ap_mode_leave(&mode);
    }
    return settle_horizon(s);
}

/* Advances one share of the paused pairs for a round. */
static appulse_status advance_share(void *context, size_t share, int thread) {
    (void)thread;
    search *s = context;
    ap_worker *w = &s->workers[s->threads + share];
    ap_ordered_drop(&w->found, w->taken);
    w->taken = 0;
    appulse_collision front = ap_worker_front(w);
    size_t held = w->found.count, ready = ap_ordered_before(&w->found, &front);
    size_t wanted = s->limits.batch < PASSES_PER_ROUND ? s->limits.batch : PASSES_PER_ROUND;
    wanted = held / HELD_PER_PASS > wanted ? held / HELD_PER_PASS : wanted;
    uint64_t first_step = w->steps;
    for (bool going = true; going;)
        going = ready + (w->found.count - held) < wanted &&
                (w->steps - first_step) / STEPS_PER_PASS < wanted && ap_worker_advance(w);
    ap_ordered_sort(&w->found, held);
    return w->found.count == held || ap_ordered_merge(&w->found) ? APPULSE_OK : APPULSE_NO_MEMORY;
}

/* Lowers `limit` so that the worker has about a batch before it, and at least one pass. */
static void limit_to_batch(const ap_worker *w, size_t batch, appulse_collision *limit) {
    const appulse_collision *passes = w->found.items;
    if (w->found.count - w->taken <= batch)
        return;
    size_t end = w->taken + batch;
    while (end < w->found.count && compare(&passes[w->taken], &passes[end]) == 0)
        end++;
    if (end < w->found.count)
        lower(limit, &passes[end]);
}

static bool take_before(ap_worker *w, const appulse_collision *limit, ap_ordered *batch) {
    size_t first = w->taken, end = ap_ordered_before(&w->found, limit);
    if (end <= first)
        return true;
    if (first == 0 && end == w->found.count)
        return ap_ordered_move(batch, &w->found);
    w->taken = end;
    return ap_ordered_append(batch, ap_ordered_at(&w->found, first), end - first);
}

static appulse_status deliver_before(search *s, const appulse_collision *limit) {
    ap_ordered batch = {.type = &ap_passes_by_time};
    bool enough = true;
    for (size_t i = 0; enough && i < 2 * s->threads; i++)
        enough = take_before(&s->workers[i], limit, &batch);
    appulse_status status = APPULSE_NO_MEMORY;
    if (enough && ap_ordered_merge(&batch) && ap_ordered_gather(&batch, s->team))
        status = batch.count ? s->take(s->context, &batch) : APPULSE_OK;
    ap_ordered_free(&batch);
    return status == APPULSE_OK && !report_time(s, limit->time) ? s->watch.status : status;
}

/* Hands on every pass that no paused pair of the team can come before. Sets `*front` to where those end. */
static appulse_status deliver(search *s, appulse_collision *front) {
    enum { FRONT, LIMIT, KEYS };
    appulse_collision keys[KEYS] = {s->horizon};
    for (size_t i = s->threads; i < 2 * s->threads; i++) {
        appulse_collision own = ap_worker_front(&s->workers[i]);
        lower(&keys[FRONT], &own);
    }
    appulse_status status;
    do {
        keys[LIMIT] = keys[FRONT];
        for (size_t i = 0; i < 2 * s->threads; i++)
            limit_to_batch(&s->workers[i], s->limits.batch, &keys[LIMIT]);
        status = ap_ordered_agree(&ap_passes_by_time, keys, KEYS, s->team) ? deliver_before(s, &keys[LIMIT])
                                                                           : APPULSE_NO_MEMORY;
    } while (status == APPULSE_OK && compare(&keys[LIMIT], &keys[FRONT]) < 0);
    *front = keys[FRONT];
    return status;
}

static bool has_paused_pairs(const search *s) {
    for (size_t i = s->threads; i < 2 * s->threads; i++)
        if (s->workers[i].paused.count)
            return true;
    return false;
}

/* Hands on the passes from `start` to the horizon that the sweep sets. */
static appulse_status search_from(search *s, appulse_collision start) {
    appulse_status status = sweep(s, start);
    for (bool done = false; status == APPULSE_OK && !done;) {
        if (has_paused_pairs(s))
            status = ap_watch_each(&s->watch, &(ap_watch_loop){s->threads, 1, (int)s->threads, s->watch.share,
                                                               advance_share, s});
        appulse_collision front = start;
        if (status == APPULSE_OK)
            status = deliver(s, &front);
        done = compare(&front, &s->horizon) == 0;
    }
    return status;
}

appulse_status ap_collide_stream_within(size_t count, const appulse_body *bodies, double mu, double span,
                                        const appulse_collide_options *options, const ap_team *team,
                                        const ap_collide_limits *limits, ap_batch_taker take, void *context) {
    search s = {.team = team, .limits = *limits, .take = take, .context = context, .horizon.time = -INFINITY};
    appulse_status status = ap_swarm_create(count, bodies, mu, span, options, &s.swarm);
    if (status != APPULSE_OK)
        return status;
    if (team)
        s.swarm.options.part = team->rank, s.swarm.options.parts = team->count;
    s.watch = (ap_watch){.progress = s.swarm.options.progress, .context = s.swarm.options.context};
    /* A guess: the sweep is nothing with a few bodies, and nearly all with thousands and first passes only.
     */
    s.sweep_share = (double)count / ((double)count + 100) * (s.swarm.options.all ? 0.5 : 1);
    s.threads = (size_t)s.swarm.options.threads;
    s.workers = calloc(2 * s.threads, sizeof *s.workers);
    status = s.workers ? APPULSE_OK : APPULSE_NO_MEMORY;
    while (status == APPULSE_OK && s.horizon.time < INFINITY)
        status = search_from(&s, s.horizon);
    for (size_t i = 0; s.workers && i < 2 * s.threads; i++)
        ap_worker_free(&s.workers[i]);
    free(s.workers);
    ap_swarm_free(&s.swarm);
    return status;
}

static appulse_status give_to_sink(void *context, ap_ordered *passes) {
    const ap_collide_sink *sink = context;
    return sink->passes(sink->context, passes->count, passes->items) ? APPULSE_OK : APPULSE_CANCELLED;
}

appulse_status ap_collide_stream(size_t count, const appulse_body *bodies, double mu, double span,
                                 const appulse_collide_options *options, const ap_team *team,
                                 const ap_collide_sink *sink) {
    /* Another sweep costs in proportion to the pairs, so from 227,000 bodies on the memory follows those. */
    double bytes = fmin(fmax(384 << 20, (double)count * (double)count / 128), (double)(SIZE_MAX / 2));
    ap_collide_limits limits = {(size_t)bytes, .batch = 1 << 14, .passes = 8, .steps = PAIR_STEPS_PER_TURN};
    ap_collide_sink own = *sink;
    return ap_collide_stream_within(count, bodies, mu, span, options, team, &limits, give_to_sink, &own);
}
