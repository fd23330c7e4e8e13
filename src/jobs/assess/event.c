#include "jobs/assess/event.h"

#include <stdlib.h>
#include <string.h>

#include "gauss/gauss.h"

/* Messages on one pair of objects whose TCAs follow within this many seconds are one event, unless
 * their CONJUNCTION_IDs differ. Updates move a
 * TCA by seconds, or minutes when the encounter is slow; distinct encounters are half an orbit apart. */
#define SAME_EVENT_SECONDS 600.0

const char *ap_update_lacks(const ap_cdm *m) {
    return !m->has_tca                                  ? "TCA"
           : !m->has_creation_date && !m->is_row        ? "CREATION_DATE"
           : !*m->designators[0] || !*m->designators[1] ? "OBJECT_DESIGNATOR"
                                                        : NULL;
}

ap_update ap_update_of(ap_job *job, const ap_cdm *m, const appulse_scaled *pc) {
    const char *ids[] = {ap_bare_designator(m->designators[0]), ap_bare_designator(m->designators[1])};
    int swap = strcmp(ids[0], ids[1]) > 0;
    return (ap_update){.pair = {ap_job_copy(job, ids[swap]), ap_job_copy(job, ids[!swap])},
                       .conjunction_id = ap_job_copy(job, m->conjunction_id),
                       .is_row = m->is_row,
                       .primary = swap,
                       .tca = m->tca,
                       .created = m->creation_date,
                       .pc = *pc};
}

void ap_update_free(ap_update *update) {
    free(update->pair[0]);
    free(update->pair[1]);
    free(update->conjunction_id);
}

static int compare_pairs(const ap_update *a, const ap_update *b) {
    int order = strcmp(a->pair[0], b->pair[0]);
    return order ? order : strcmp(a->pair[1], b->pair[1]);
}

static int by_pair_and_time(const void *a, const void *b) {
    const ap_update *x = a, *y = b;
    int order = compare_pairs(x, y);
    double later = ap_time_seconds(y->tca, x->tca);
    return order ? order : x->is_row != y->is_row ? x->is_row - y->is_row : (later > 0) - (later < 0);
}

static int by_event(const void *a, const void *b) {
    const ap_update *x = a, *y = b;
    int order = compare_pairs(x, y);
    order = order ? order : strcmp(x->event_id, y->event_id);
    return order ? order : by_pair_and_time(a, b);
}

static bool follows_closely(const ap_update *a, const ap_update *b) {
    return !a->is_row && !b->is_row && compare_pairs(a, b) == 0 &&
           ap_time_seconds(a->tca, b->tca) <= SAME_EVENT_SECONDS;
}

static ap_update *update_at(void *items, size_t size, size_t i) {
    return (ap_update *)((char *)items + i * size);
}

/* In a run of close TCAs, each message with no id takes that of the nearest one that has an id. */
static void lend_ids(void *items, size_t size, size_t first, size_t end) {
    const ap_update *before = NULL;
    for (size_t i = first, next = first; i < end; i++) {
        ap_update *update = update_at(items, size, i);
        while (next < end && (next < i || !*update_at(items, size, next)->conjunction_id))
            next++;
        const ap_update *after = next < end ? update_at(items, size, next) : NULL;
        bool takes_later =
            after && (!before || next == i ||
                      ap_time_seconds(update->tca, after->tca) < ap_time_seconds(before->tca, update->tca));
        update->event_id = takes_later ? after->conjunction_id : before ? before->conjunction_id : "";
        before = next == i ? update : before;
    }
}

void ap_sort_into_events(void *items, size_t count, size_t size) {
    if (count == 0)
        return;
    qsort(items, count, size, by_pair_and_time);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1;
             end < count && follows_closely(update_at(items, size, end - 1), update_at(items, size, end));)
            end++;
        lend_ids(items, size, first, end);
    }
    qsort(items, count, size, by_event);
}

bool ap_same_event(const ap_update *a, const ap_update *b) {
    return strcmp(a->event_id, b->event_id) == 0 &&
           (*a->event_id ? compare_pairs(a, b) == 0 : follows_closely(a, b));
}

bool ap_supersedes(const ap_update *a, const ap_update *b) {
    double later = ap_time_seconds(b->created, a->created);
    return later > 0 || (later == 0 && wide_less(ap_scaled_part(&b->pc, b->pc.mantissa.hi),
                                                 ap_scaled_part(&a->pc, a->pc.mantissa.hi)));
}
