/* Which objects a stretch of time needs. With primaries, most of the others are ruled out from their
 * coefficients, by height or by phase, and are never propagated (docs/proofs/screening.md, "Primaries"). */
#include "screen/select.h"

#include <math.h>
#include <stdlib.h>

#include "arith/threads/mode.h"
#include "screen/ellipse.h"

#define MOST_TESTS 400 /* against primaries, for one object; propagating it is cheaper than more */

typedef struct {
    double from, until, lead, distance;
} stretch;

typedef struct {
    double floor, ceiling; /* widened by half the distance */
    double highest;        /* the greatest ceiling up to this one, in a list sorted by floor */
    ap_ellipse ellipse;
} orbit_bounds;

static bool is_alive(const ap_screen_object *object, const stretch *s) {
    return object->from < s->until && object->until > s->from;
}

static void find_envelope(ap_catalog *catalog, size_t i, const stretch *s) {
    ap_screen_anchor(&catalog->objects[i], s->from - s->lead, s->until + s->lead);
    catalog->envelopes[i] = ap_screen_envelope(&catalog->objects[i], s->from - s->lead, s->until + s->lead);
}

static orbit_bounds heights_of(const ap_envelope *envelope, const stretch *s) {
    return (orbit_bounds){.floor = envelope->floor - s->distance / 2,
                          .ceiling = envelope->ceiling + s->distance / 2};
}

static ap_ellipse ellipse_of(const ap_catalog *catalog, size_t i, const stretch *s) {
    const ap_screen_object *object = &catalog->objects[i];
    return ap_ellipse_over(&object->model, &catalog->envelopes[i],
                           ap_screen_stretch(object, s->from, s->until), s->distance);
}

static bool bounds_may_meet(const orbit_bounds *a, const orbit_bounds *b) {
    return ap_mean_frames_may_meet(&a->ellipse.frame, &b->ellipse.frame) && a->ceiling >= b->floor &&
           b->ceiling >= a->floor && ap_ellipses_may_meet(&a->ellipse, &b->ellipse);
}

static int by_floor(const void *left, const void *right) {
    const orbit_bounds *a = left, *b = right;
    return (a->floor > b->floor) - (a->floor < b->floor);
}

static size_t count_below(const orbit_bounds *primaries, size_t count, double height) {
    size_t below = 0;
    while (below < count) {
        size_t middle = below + (count - below) / 2;
        if (primaries[middle].floor <= height)
            below = middle + 1;
        else
            count = middle;
    }
    return below;
}

static bool may_meet(const ap_catalog *catalog, size_t i, const orbit_bounds *primaries, const stretch *s) {
    orbit_bounds own = heights_of(&catalog->envelopes[i], s);
    size_t left = count_below(primaries, catalog->selected_primaries, own.ceiling);
    if (left == 0 || primaries[left - 1].highest < own.floor)
        return false;
    if (left > MOST_TESTS && primaries[left - 1 - MOST_TESTS].highest >= own.floor)
        return true;
    own.ellipse = ellipse_of(catalog, i, s);
    for (; left > 0 && primaries[left - 1].highest >= own.floor; left--)
        if (bounds_may_meet(&own, &primaries[left - 1]))
            return true;
    return false;
}

static void bound_primaries(const ap_catalog *catalog, const stretch *s, orbit_bounds *primaries) {
    size_t count = catalog->selected_primaries;
    for (size_t k = 0; k < count; k++) {
        primaries[k] = heights_of(&catalog->envelopes[catalog->selected[k]], s);
        primaries[k].ellipse = ellipse_of(catalog, catalog->selected[k], s);
    }
    qsort(primaries, count, sizeof *primaries, by_floor);
    for (size_t k = 0; k < count; k++)
        primaries[k].highest = fmax(primaries[k].ceiling, k ? primaries[k - 1].highest : 0);
}

static bool select_others(ap_catalog *catalog, const stretch *s) {
    orbit_bounds *primaries = malloc(catalog->selected_primaries * sizeof *primaries);
    bool *wanted = malloc(catalog->count * sizeof *wanted), allocated = primaries && wanted;
    if (allocated) {
        bound_primaries(catalog, s, primaries);
#pragma omp parallel num_threads(catalog->threads)
        {
            ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic, 256) nowait
            for (size_t i = 0; i < catalog->count; i++)
                wanted[i] = !catalog->primary[i] && is_alive(&catalog->objects[i], s) &&
                            may_meet(catalog, i, primaries, s);
            ap_mode_leave(&mode);
        }
        for (uint32_t i = 0; i < catalog->count; i++)
            if (wanted[i])
                catalog->selected[catalog->selected_count++] = i;
    }
    free(primaries);
    free(wanted);
    return allocated;
}

bool ap_catalog_select(ap_catalog *catalog, double from, double until, double lead, double distance) {
    stretch s = {from, until, lead, distance};
#pragma omp parallel num_threads(catalog->threads)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic, 256) nowait
        for (size_t i = 0; i < catalog->count; i++)
            if (is_alive(&catalog->objects[i], &s))
                find_envelope(catalog, i, &s);
        ap_mode_leave(&mode);
    }

    size_t count = 0;
    for (uint32_t i = 0; i < catalog->count; i++)
        if (ap_catalog_is_primary(catalog, i) && is_alive(&catalog->objects[i], &s))
            catalog->selected[count++] = i;
    catalog->selected_count = catalog->selected_primaries = count;
    return !catalog->primary || count == 0 || select_others(catalog, &s);
}
