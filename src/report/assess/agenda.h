/* The top of the page of `pc`: what there is to act on, and the lists of events. */
#ifndef AP_REPORT_ASSESS_AGENDA_H
#define AP_REPORT_ASSESS_AGENDA_H

#include "jobs/assess/assessment.h"
#include "report/html/clock.h"

enum {
    AP_EVENTS_IN_FULL = 25,
    AP_EVENT_NAME_SIZE = 2 * AP_CDM_TEXT + 8,
    AP_EVENT_WORDS_SIZE = AP_EVENT_NAME_SIZE + 160
};

/** Where an event stands, in the order of the page. With no threshold, each event stands as if above it.
 *  One with no TCA has not passed. */
typedef enum {
    AP_AHEAD_ABOVE,
    AP_AHEAD_UNDECIDED,
    AP_AHEAD_BELOW,
    AP_PASSED_ABOVE,
    AP_PASSED_UNDECIDED,
    AP_PASSED_BELOW,
    AP_STANDINGS
} ap_standing;

typedef struct {
    const ap_assessment *newest;
    ap_standing standing;
    double wait;  /* seconds to TCA; NaN when it has none */
    size_t count; /* of its messages */
    int trend;    /* the sign of the change in the risk, from the message before */
} ap_agenda_event;

/** A total of --combine, in words. */
typedef struct {
    char id[AP_CDM_TEXT], risk[AP_NUMBER_SIZE], basis[16], verdict[16];
    long long events;
} ap_agenda_total;

/** Set the first three fields, and leave the others zero. It counts every event, also those not listed. */
typedef struct {
    ap_sink *page;
    const ap_risk_options *options;
    ap_page_clock clock;

    size_t counts[AP_STANDINGS], dated;
    size_t hinging; /* ahead and below, but not below with the density terms */
    double soonest; /* the least wait among the events to act on, if `soonest_words` is not empty */
    char soonest_words[AP_EVENT_WORDS_SIZE];
    size_t total_count, total_room;
    ap_agenda_total *totals; /* of all, and then of each primary; the caller frees them */
} ap_agenda;

/** Counts an event, by `c`, its newest message, and says where it stands. */
ap_agenda_event ap_agenda_count(ap_agenda *agenda, const ap_assessment *c);

/** Keeps the total in hand. */
void ap_agenda_add_total(ap_agenda *agenda, const ap_results *totals);
void ap_agenda_write_totals(const ap_agenda *agenda);

/** These take the events that are listed, in order of standing. */
void ap_agenda_write_finding(const ap_agenda *agenda, size_t count, const ap_agenda_event *events);
void ap_agenda_write_lists(const ap_agenda *agenda, size_t count, const ap_agenda_event *events);

/** Returns `name`. */
const char *ap_event_name(const ap_assessment *c, char name[AP_EVENT_NAME_SIZE]);

/** A verdict's name as a badge; nothing for an empty one. */
void ap_html_verdict(ap_sink *page, const char *verdict);

#endif
