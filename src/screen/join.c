/* Joins the parts of a divided screen: puts their approaches in order, and folds those of docked pairs. */
#include "arith/ieee.h"
#include "screen/stay.h"

/* Folds the slow approaches of one pair, in order of time, to `out`, which may overlap them from below. */
static size_t fold_pair(ap_lone_pair *lone, const appulse_approach *slow, size_t count,
                        appulse_approach *out) {
    size_t kept = 0;
    for (size_t first = 0; first < count;) {
        ap_stay stay;
        size_t end = first + ap_stay_among(lone, &slow[first], count - first, &stay);
        if (stay.docked)
            out[kept++] = stay.closest, first = end;
        while (first < end)
            out[kept++] = slow[first++];
    }
    return kept;
}

static size_t fold(const appulse_element_set *sets, const appulse_screen_window *window, appulse_simd simd,
                   ap_watch *watch, appulse_approach *slow, size_t count) {
    ap_ordered_sort(&(ap_ordered){&ap_approaches_by_pair, slow, count, count}, 0);
    size_t kept = 0;
    for (size_t first = 0, end = 1; first < count && ap_watch_report(watch, 1); first = end++) {
        while (end < count && ap_same_pair(&slow[first], &slow[end]))
            end++;
        ap_lone_pair lone;
        lone.pair = (ap_screen_pair){
            {&lone.objects[0], &lone.objects[1]}, {slow[first].first, slow[first].second}, simd};
        for (int i = 0; i < 2; i++)
            ap_screen_prepare(&sets[lone.pair.indices[i]], window, simd, &lone.objects[i], &lone.deep[i]);
        kept += fold_pair(&lone, &slow[first], end - first, &slow[kept]);
    }
    return kept;
}

/* Moves the approaches that may be folded to the back, and returns how many others there are. */
static size_t set_slow_apart(appulse_approach *approaches, size_t count) {
    const uint32_t kinds = APPULSE_APPROACH_SLOW | APPULSE_APPROACH_SAME_ELEMENTS | APPULSE_APPROACH_DOCKED;
    for (size_t i = count; i-- > 0;) {
        if ((approaches[i].flags & kinds) == APPULSE_APPROACH_SLOW) {
            appulse_approach slow = approaches[i];
            approaches[i] = approaches[--count];
            approaches[count] = slow;
        }
    }
    return count;
}

appulse_status appulse_screen_join(size_t count, const appulse_element_set *sets,
                                   const appulse_screen_window *window, const appulse_screen_options *options,
                                   size_t *approach_count, appulse_approach *approaches) {
    appulse_screen_options asked = options ? *options : (appulse_screen_options){0};
    if (!ap_screen_valid(count, sets, window) || !approach_count || (*approach_count && !approaches))
        return APPULSE_BAD_INPUT;
    for (size_t i = 0; i < *approach_count; i++) {
        const appulse_approach *a = &approaches[i];
        if (a->first >= count || a->second >= count || !(a->time >= 0 && a->time <= window->span))
            return APPULSE_BAD_INPUT;
    }
    if (!ap_simd_resolve(&asked.simd) || !ap_default_rounding())
        return APPULSE_UNSUPPORTED;
    if (*approach_count == 0)
        return APPULSE_OK;

    ap_watch watch = {.progress = asked.progress, .context = asked.context};
    size_t others = set_slow_apart(approaches, *approach_count);
    *approach_count =
        others + fold(sets, window, asked.simd, &watch, approaches + others, *approach_count - others);
    if (watch.status == APPULSE_OK)
        ap_ordered_sort(&(ap_ordered){&ap_approaches_by_time, approaches, *approach_count, *approach_count},
                        0);
    return watch.status;
}
