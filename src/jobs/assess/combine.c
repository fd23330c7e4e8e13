#include "jobs/assess/combine.h"

#include <stdlib.h>
#include <string.h>

#include "jobs/assess/columns.h"
#include "jobs/assess/event.h"
#include "risk/warnings.h"

typedef struct {
    ap_update update; /* first, for ap_sort_into_events */
    unsigned warnings;
} message;

/* Probabilities are combined a batch at a time, which keeps both the memory and the added width small. */
typedef struct {
    appulse_scaled pending[AP_RISK_BATCH];
    size_t count;
    int64_t events;
    unsigned warnings;
} tally;

struct ap_events {
    ap_job *job;
    const ap_assess_plan *plan;
    ap_results totals;
    message *messages;
    size_t count, capacity;
    tally all;
};

/* One object's part in one message. */
typedef struct {
    const char *object;
    const message *in;
    bool primary, newest;
} role;

static const appulse_scaled *total(tally *t) {
    appulse_scaled sum;
    if (t->count != 1) {
        appulse_pc_combined(t->count, t->pending, &sum);
        t->pending[0] = sum;
        t->count = 1;
    }
    return &t->pending[0];
}

static void count_event(tally *t, const appulse_scaled *pc, unsigned warnings) {
    if (t->count == AP_RISK_BATCH)
        total(t);
    t->pending[t->count++] = *pc;
    t->events++;
    t->warnings |= warnings;
}

ap_events *ap_events_open(ap_job *job, const ap_assess_plan *plan) {
    ap_events *events = ap_job_allocate(job, 1, sizeof *events);
    if (!events)
        return NULL;
    events->job = job, events->plan = plan;
    ap_total_columns(&events->totals, plan);
    ap_job_start_table(job, &events->totals);
    return events;
}

void ap_events_add(ap_events *events, const ap_assessment *a) {
    const ap_risk *r = a->risk;
    unsigned warnings = r->warnings | (r->basis == AP_PROVED ? 0 : AP_WARN_NOT_PROVED);
    const char *missing = a->message ? ap_update_lacks(a->message) : NULL;
    if (!a->message || (missing && a->message->is_row)) {
        count_event(&events->all, &r->risk, warnings);
        return;
    }
    if (missing) {
        ap_job_refuse(events->job, "missing-field", (ap_place){a->file, a->line, missing},
                      "--combine needs %s, which is missing or unreadable", missing);
        return;
    }
    message *messages =
        ap_job_make_room(events->job, events->messages, events->count, &events->capacity, sizeof *messages);
    if (!messages)
        return;
    events->messages = messages;
    messages[events->count++] = (message){ap_update_of(events->job, a->message, &r->risk), warnings};
}

static int by_object(const void *a, const void *b) {
    const role *x = a, *y = b;
    int order = strcmp(x->object, y->object);
    return order ? order : (x->in > y->in) - (x->in < y->in);
}

/* Counts the newest message of each event, and lists both objects' roles in every message, by object. */
static void find_events(ap_events *events, role *roles) {
    message *messages = events->messages;
    if (events->count == 0)
        return;
    ap_sort_into_events(messages, events->count, sizeof *messages);
    for (size_t first = 0, end; first < events->count; first = end) {
        size_t newest = first;
        for (end = first + 1;
             end < events->count && ap_same_event(&messages[end - 1].update, &messages[end].update); end++)
            newest = ap_supersedes(&messages[end].update, &messages[newest].update) ? end : newest;
        count_event(&events->all, &messages[newest].update.pc, messages[newest].warnings);
        for (size_t i = first; i < end; i++)
            for (int k = 0; k < 2; k++)
                roles[2 * i + k] = (role){messages[i].update.pair[k], &messages[i],
                                          k == messages[i].update.primary, i == newest};
    }
    qsort(roles, 2 * events->count, sizeof *roles, by_object);
}

static void emit_tally(ap_events *events, const char *id, tally *t) {
    const ap_risk_options *options = &events->plan->options;
    bool incomplete = events->job->refused;
    /* Several confidence intervals do not combine into an exact one. */
    ap_basis basis = t->warnings & AP_WARN_COVARIANCE_UNUSABLE         ? AP_WORST_CASE
                     : !(t->warnings & AP_WARN_NOT_PROVED)             ? AP_PROVED
                     : options->model == AP_MODEL_MC && t->events == 1 ? AP_SAMPLED
                                                                       : AP_ESTIMATED;
    /* A refused message could move the total either way. */
    ap_verdict verdict = incomplete ? AP_UNDECIDED : ap_verdict_on(total(t), options->threshold);
    ap_emit_total(events->job, &events->totals,
                  &(ap_total){id, total(t), basis, verdict, t->events,
                              t->warnings | (incomplete ? AP_WARN_INCOMPLETE : 0)});
}

static bool several_primaries(const ap_events *events) {
    const message *m = events->messages;
    for (size_t i = 1; i < events->count; i++)
        if (strcmp(m[i].update.pair[m[i].update.primary], m[0].update.pair[m[0].update.primary]) != 0)
            return true;
    return false;
}

static void emit_primaries(ap_events *events, const role *roles, size_t count) {
    tally share;
    for (size_t first = 0, end; first < count; first = end) {
        bool primary = false;
        share.count = 0, share.events = 0, share.warnings = 0;
        for (end = first; end < count && strcmp(roles[end].object, roles[first].object) == 0; end++) {
            primary = primary || roles[end].primary;
            if (roles[end].newest && (end == first || roles[end].in != roles[end - 1].in))
                count_event(&share, &roles[end].in->update.pc, roles[end].in->warnings);
        }
        if (primary)
            emit_tally(events, roles[first].object, &share);
    }
}

static void emit_totals(ap_events *events) {
    role *roles = ap_job_resize(events->job, NULL, 2 * events->count, sizeof *roles);
    if (!roles)
        return;
    find_events(events, roles);
    if (events->all.events > 0 || !events->job->refused)
        emit_tally(events, "all", &events->all);
    if (several_primaries(events))
        emit_primaries(events, roles, 2 * events->count);
    ap_job_finish_table(events->job, &events->totals);
    free(roles);
}

void ap_events_close(ap_events *events) {
    if (!events)
        return;
    if (ap_job_going(events->job))
        emit_totals(events);
    for (size_t i = 0; i < events->count; i++)
        ap_update_free(&events->messages[i].update);
    free(events->messages);
    free(events);
}
