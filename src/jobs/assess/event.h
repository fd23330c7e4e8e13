/* Which messages are updates of one event. */
#ifndef AP_JOBS_ASSESS_EVENT_H
#define AP_JOBS_ASSESS_EVENT_H

#include "formats/cdm/cdm.h"
#include "jobs/job.h"

typedef struct {
    char *pair[2], *conjunction_id; /* the pair in sorted order */
    const char *event_id; /* its own conjunction_id or a neighbour's, once it is sorted into events */
    bool is_row;          /* of a table, and so an event of its own */
    int primary;          /* which of the pair is OBJECT1 */
    ap_time tca, created;
    appulse_scaled pc; /* the one to act on */
} ap_update;

/** The field without which a message cannot be placed in an event, or NULL. */
const char *ap_update_lacks(const ap_cdm *message);

/** For a message that lacks nothing. Free it with ap_update_free, also if the job has stopped. */
ap_update ap_update_of(ap_job *job, const ap_cdm *message, const appulse_scaled *pc);
void ap_update_free(ap_update *update);

/** Sorts structures that start with an ap_update, so that each event's updates follow one another. */
void ap_sort_into_events(void *items, size_t count, size_t size);

/** Whether `next`, which follows `update` in that order, is of the same event. */
bool ap_same_event(const ap_update *update, const ap_update *next);

/** Of two made at the same time, the one whose risk has the higher upper bound counts. */
bool ap_supersedes(const ap_update *a, const ap_update *b);

#endif
