#include "jobs/assess/event.h"

#include <stdlib.h>
#include <string.h>

#include "gauss/gauss.h"

/* Messages on one pair of objects whose TCAs follow within this many seconds are one event. Updates move a
 * TCA by seconds, or minutes when the encounter is slow; distinct encounters are half an orbit apart. */
#define SAME_EVENT_SECONDS 600.0

const char *ap_update_lacks(const ap_cdm *m) {
    return !m->has_tca                                  ? "TCA"
           : !m->has_creation_date                      ? "CREATION_DATE"
           : !*m->designators[0] || !*m->designators[1] ? "OBJECT_DESIGNATOR"
                                                        : NULL;
}

/* Catalogues pad the same number differently. */
static const char *without_zeros(const char *designator) {
    while (designator[0] == '0' && designator[1])
        designator++;
    return designator;
}

ap_update ap_update_of(ap_job *job, const ap_cdm *m, const appulse_scaled *pc) {
    const char *ids[] = {without_zeros(m->designators[0]), without_zeros(m->designators[1])};
    int swap = strcmp(ids[0], ids[1]) > 0;
    return (ap_update){.pair = {ap_job_copy(job, ids[swap]), ap_job_copy(job, ids[!swap])},
                       .conjunction_id = ap_job_copy(job, m->conjunction_id),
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

int ap_update_order(const void *a, const void *b) {
    const ap_update *x = a, *y = b;
    int order = compare_pairs(x, y);
    double later = ap_time_seconds(y->tca, x->tca);
    return order ? order : (later > 0) - (later < 0);
}

bool ap_same_event(const ap_update *a, const ap_update *b) {
    bool same_id = *a->conjunction_id && strcmp(a->conjunction_id, b->conjunction_id) == 0;
    return compare_pairs(a, b) == 0 && (same_id || ap_time_seconds(a->tca, b->tca) <= SAME_EVENT_SECONDS);
}

bool ap_supersedes(const ap_update *a, const ap_update *b) {
    double later = ap_time_seconds(b->created, a->created);
    return later > 0 || (later == 0 && wide_less(ap_scaled_part(&b->pc, b->pc.mantissa.hi),
                                                 ap_scaled_part(&a->pc, a->pc.mantissa.hi)));
}
