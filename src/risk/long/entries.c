/* Integrates the rate of entry over the stretches of time in which the clouds overlap. */
#include "risk/long/entries.h"

#include <stdlib.h>
#include <string.h>

#include "risk/long/flux.h"
#include "risk/long/peaks.h"

#define PANEL_LENGTH 9.0 /* deviations; 15 nodes cannot step over a peak in it */
#define TOLERANCE 5e-4   /* on the Gauss rule's error in time */
#define FLAT 0.5         /* deviations; a distance that changes by less hides no peak */
#define NOTABLE 0.002    /* a share of the total that counts towards a warning */
/* A path can enter the sphere twice only if the encounter lasts for at least this many radians of orbit. */
#define REPEAT_ARC 0.5
#define JUMP_MARGIN 4.0 /* deviations past the best sample, within which a second overlap matters */
enum { QUADRATURE_DEPTH = 8, MOST_HALVINGS = 24 };

/* A stretch of time that is integrated as one, and the sample from which its overlaps are found. */
typedef struct {
    ap_panel panel;
    int sample;
    double peak_time, peak_rate;
    bool settled;
} piece;

typedef struct {
    const ap_passage *passage;
    double most_cutoff;
    ap_peaks peaks;
    ap_second_crossing crossing;
    piece *pieces, *current;
    size_t count, capacity;
    double share; /* of the work that is done */
    appulse_status status;
} integral;

/* Starts from the deviates between the two samples about `time`, which is after that of `first`. */
static void find_overlap(const integral *w, int first, double time, ap_overlap *overlap) {
    const ap_sample *samples = w->peaks.samples, *a = &samples[first];
    while (samples[a->next].time < time && samples[a->next].next >= 0)
        a = &samples[a->next];
    const ap_sample *b = &samples[a->next];
    double share = (time - a->time) / (b->time - a->time), guess[AP_DEVIATES];
    for (int i = 0; i < AP_DEVIATES; i++)
        guess[i] = a->deviates[i] + share * (b->deviates[i] - a->deviates[i]);
    ap_overlap_at(w->passage, time, guess, w->peaks.cutoff, overlap);
}

static bool find_flux(integral *w, int first, double time, ap_flux *flux) {
    ap_overlap overlap;
    find_overlap(w, first, time, &overlap);
    ap_flux_of(&overlap.linear, w->passage->hbr, flux);
    return overlap.settled;
}

static void on_times(void *context, const double times[AP_NODE_ROOM], double rates[AP_NODE_ROOM]) {
    integral *w = context;
    piece *p = w->current;
    memset(rates, 0, AP_NODE_ROOM * sizeof *rates);
    if (w->status == APPULSE_OK && ap_passage_cancelled(w->passage, w->share))
        w->status = APPULSE_CANCELLED;
    for (int i = 0; i < AP_NODES && w->status == APPULSE_OK; i++) {
        ap_flux flux;
        bool settled = find_flux(w, p->sample, times[i], &flux);
        if (!(flux.distance < w->peaks.cutoff))
            continue;
        p->settled = p->settled && settled;
        rates[i] = ap_flux_rate(&flux, w->passage->options.simd);
        if (rates[i] > p->peak_rate) {
            p->peak_rate = rates[i];
            p->peak_time = times[i];
        }
    }
}

static void add_piece(integral *w, int sample, double from, double to) {
    if (w->count == w->capacity) {
        piece *grown = realloc(w->pieces, (2 * w->capacity + 16) * sizeof *grown);
        if (!grown) {
            w->status = APPULSE_NO_MEMORY;
            return;
        }
        w->pieces = grown;
        w->capacity = 2 * w->capacity + 16;
    }
    w->pieces[w->count++] = (piece){{from, to, 0, 0}, sample, (from + to) / 2, 0, true};
}

/* The distance from the unblurred cloud to the sphere, in deviations, and how fast that can change. */
typedef struct {
    double time, distance, pace;
    bool within; /* whether the cloud's centre is inside the sphere */
} probe;

static probe probe_at(integral *w, int sample, double time) {
    ap_flux flux;
    bool settled = find_flux(w, sample, time, &flux);
    double centre = vec3_norm((vec3){flux.ball.x, flux.ball.y, flux.ball.z});
    return (probe){time, flux.distance, settled ? flux.pace : 0, centre < flux.ball.hbr};
}

/* A cloud much thinner than the sphere crosses its surface in a very short time. Halves the stretch until
 * each piece is short in true deviations, or is clear of the surface, or lies across it throughout. */
static void divide(integral *w, int sample, probe a, probe b, int halvings) {
    double length = (b.time - a.time) * fmax(a.pace, b.pace);
    if (w->status != APPULSE_OK || a.distance + b.distance - 1.25 * length > 2 * w->peaks.cutoff)
        return;
    if (length > 1.5 * PANEL_LENGTH && halvings < MOST_HALVINGS) {
        probe middle = probe_at(w, sample, (a.time + b.time) / 2);
        double most = fmax(middle.distance, fmax(a.distance, b.distance));
        double least = fmin(middle.distance, fmin(a.distance, b.distance));
        /* Equal distances on opposite sides of the surface have a crossing between them. */
        bool crosses = least > FLAT && (a.within != middle.within || b.within != middle.within);
        if (most - least > FLAT || crosses) {
            divide(w, sample, a, middle, halvings + 1);
            divide(w, sample, middle, b, halvings + 1);
            return;
        }
    }
    add_piece(w, sample, a.time, b.time);
}

static void find_pieces(integral *w) {
    const ap_sample *samples = w->peaks.samples;
    for (int first = 0, end; samples[first].next >= 0 && w->status == APPULSE_OK; first = end) {
        end = samples[first].next;
        double length = samples[first].length;
        if (length == 0)
            continue;
        for (; samples[end].length > 0 && length + samples[end].length <= PANEL_LENGTH;
             end = samples[end].next)
            length += samples[end].length;
        divide(w, first, probe_at(w, first, samples[first].time), probe_at(w, first, samples[end].time), 0);
        if (ap_passage_cancelled(w->passage, w->share))
            w->status = APPULSE_CANCELLED;
    }
}

/* The probability of being inside the sphere at an end of the interval, and the rate of entry then. */
static double inside_at(integral *w, bool end, double *rate) {
    const ap_sample *samples = w->peaks.samples;
    int last = 0;
    while (end && samples[samples[last].next].next >= 0)
        last = samples[last].next;
    *rate = 0;
    if (samples[last].length == 0)
        return 0;
    ap_flux flux;
    find_flux(w, last, end ? w->passage->options.end : w->passage->options.start, &flux);
    if (flux.distance < w->peaks.cutoff)
        *rate = ap_flux_rate(&flux, w->passage->options.simd);
    return ap_flux_inside(&flux);
}

static double sum_pieces(integral *w, double inside) {
    ap_integrand rate = {on_times, w};
    double rough = inside, sum = inside, first_share = w->share;
    for (size_t i = 0; i < 2 * w->count; i++) {
        piece *p = w->current = &w->pieces[i % w->count];
        w->share = first_share + (AP_ENTRIES_SHARE - first_share) * (double)i / (double)(2 * w->count);
        if (i < w->count) {
            p->panel = ap_panel_of(rate, p->panel.from, p->panel.to);
            rough += p->panel.value;
        } else {
            double tolerance = TOLERANCE * fmax(fmax(p->panel.value, rough / (double)w->count), AP_LEAST_PC);
            p->panel = ap_panel_refine(rate, p->panel, tolerance, p->settled ? QUADRATURE_DEPTH : 0);
            sum += p->panel.value;
        }
    }
    return sum;
}

/* The likeliest pair of orbits moves about as far as a cell is long. Where it jumps instead, the clouds
 * overlap in two places at once, and the integral has followed only one. */
static bool overlaps_twice(const ap_peaks *peaks) {
    for (const ap_sample *a = peaks->samples; a->next >= 0; a = &peaks->samples[a->next]) {
        const ap_sample *b = &peaks->samples[a->next];
        double square = 0;
        for (int i = 0; i < AP_DEVIATES; i++)
            square += (a->deviates[i] - b->deviates[i]) * (a->deviates[i] - b->deviates[i]);
        bool matters = a->length > 0 && peaks->best >= 0 &&
                       fmin(a->distance, b->distance) < peaks->samples[peaks->best].distance + JUMP_MARGIN;
        if (matters && sqrt(square) > 1.5 * a->length + 0.5)
            return true;
    }
    return false;
}

/* Adds the error, the peak and the warnings to a total that is above zero. */
static void add_error_and_warnings(integral *w, double inside, double edges, appulse_long *result) {
    double total = result->entries, peak_rate = 0, time_per_radian = w->peaks.samples[0].time_per_radian;
    double before = inside, first = inside > NOTABLE * total ? result->start : INFINITY, last = -INFINITY;
    result->error = AP_FLUX_ERROR * total;
    if (overlaps_twice(&w->peaks)) {
        result->error = total;
        w->crossing.likelihood = 1;
    }
    result->peak_time = result->start;
    for (const piece *p = w->pieces; p < w->pieces + w->count; p++) {
        result->error += p->panel.error;
        if (p->panel.value > 1e-3 * NOTABLE * total) {
            ap_overlap overlap;
            find_overlap(w, p->sample, p->peak_time, &overlap);
            double likelihood = ap_overlap_second_crossing(w->passage, &overlap).likelihood;
            w->crossing.likelihood = fmax(w->crossing.likelihood, likelihood);
            result->error +=
                p->panel.value * (p->settled ? fmax(ap_overlap_error(w->passage, &overlap), likelihood) : 1);
        }
        if (p->peak_rate > peak_rate) {
            peak_rate = p->peak_rate;
            result->peak_time = p->peak_time;
            time_per_radian = w->peaks.samples[p->sample].time_per_radian;
        }
        if (before < (1 - NOTABLE) * total)
            last = p->panel.to;
        before += p->panel.value;
        if (before > NOTABLE * total)
            first = fmin(first, p->panel.from);
    }
    if (last - first > REPEAT_ARC * time_per_radian)
        result->warnings |= APPULSE_WARN_LONG_REPEATED;
    if (inside + edges * time_per_radian > 5 * NOTABLE * total)
        result->warnings |= APPULSE_WARN_LONG_TRUNCATED;
}

static void integrate(integral *w, double least_cutoff, appulse_long *result) {
    const ap_passage *passage = w->passage;
    free(w->peaks.samples);
    w->count = 0;
    w->status = ap_find_peaks(passage, least_cutoff, w->most_cutoff, &w->peaks);
    if (w->status != APPULSE_OK)
        return;
    w->crossing = ap_peaks_second_crossing(passage, &w->peaks);
    find_pieces(w);
    double rates[2], inside = inside_at(w, false, &rates[0]), total = sum_pieces(w, inside);
    inside_at(w, true, &rates[1]);
    *result = (appulse_long){0,   AP_LEAST_PC,       0, passage->options.start, passage->options.end,
                             NAN, passage->warnings, 0};
    if (w->status == APPULSE_OK && total > AP_LEAST_PC) {
        result->entries = total;
        result->pc = fmin(total, 1);
        add_error_and_warnings(w, inside, rates[0] + rates[1], result);
    }
}

appulse_status ap_count_entries(const ap_passage *passage, double cutoff, appulse_long *result,
                                ap_second_crossing *crossing) {
    integral w = {.passage = passage, .most_cutoff = cutoff};
    integrate(&w, 0, result);
    if (w.status == APPULSE_OK) {
        /* The search goes by blurred clouds, which overstate the probability when the true ones are thin. */
        double needed = fmin(ap_long_cutoff(fmax(result->pc, AP_LEAST_PC), 1e-4), cutoff);
        if (needed > w.peaks.cutoff)
            integrate(&w, needed, result);
    }
    free(w.peaks.samples);
    free(w.pieces);
    *crossing = w.crossing;
    return w.status;
}
