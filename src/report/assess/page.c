/* The page of `pc --report`: the events in the order to act on them, and the first in full. */
#include <stdlib.h>
#include <string.h>

#include "gauss/gauss.h"
#include "report/assess/agenda.h"
#include "report/assess/facts.h"
#include "report/assess/plots.h"
#include "report/html/origin.h"
#include "report/html/page.h"
#include "report/pages.h"
#include "risk/warnings.h"

enum { LISTED = 1000 };

typedef struct entry {
    ap_update update; /* first, for ap_update_order. Only its `pc` is set for an entry that stands alone */
    ap_assessment c;
    size_t arrival;
    const struct entry *event; /* the first of its event's `updates` entries; NULL when it stands alone */
    size_t updates;
    ap_agenda_event shown; /* once it stands for an event; it does not point to `c` until the end */
} entry;

typedef struct {
    entry *entries;
    size_t count, room;
} list;

typedef struct {
    ap_job *job;
    const ap_risk_options *options;
    ap_sink *file;
    const ap_request *request;
    ap_agenda agenda;
    list messages;
    list events; /* the foremost; until the end, only those that stand alone */
    size_t arrivals, event_count;
} risk_page;

static void *open_page(ap_sink *file, const ap_request *request, const ap_results *results) {
    const ap_assess_plan *plan = results->subject;
    risk_page *page = ap_job_allocate(ap_sink_job(file), 1, sizeof *page);
    if (page)
        *page = (risk_page){.job = ap_sink_job(file),
                            .options = &plan->options,
                            .file = file,
                            .request = request,
                            .agenda = {.page = file,
                                       .options = &plan->options,
                                       .clock = ap_page_clock_read(ap_sink_job(file))}};
    ap_html_open(file, "Collision risk");
    return page;
}

/* An entry that stands for an event shares its memory with that event's newest message. */
static void free_entry(entry *e) {
    if (e->event)
        return;
    ap_update_free(&e->update);
    ap_assessment_free(&e->c);
}

static void append(ap_job *job, list *to, entry e) {
    entry *entries = ap_job_make_room(job, to->entries, to->count, &to->room, sizeof e);
    if (!entries) {
        free_entry(&e);
        return;
    }
    to->entries = entries;
    entries[to->count++] = e;
}

static int compare_risks(const entry *a, const entry *b) {
    wide gap = wide_sub(ap_scaled_part(&a->update.pc, a->update.pc.mantissa.value),
                        ap_scaled_part(&b->update.pc, b->update.pc.mantissa.value));
    return (gap.hi > 0) - (gap.hi < 0);
}

static int by_urgency(const void *a, const void *b) {
    const entry *x = a, *y = b;
    double first = isnan(x->shown.wait) ? 0 : x->shown.wait,
           second = isnan(y->shown.wait) ? 0 : y->shown.wait;
    int order = (int)x->shown.standing - (int)y->shown.standing;
    order = order ? order : compare_risks(y, x);
    order = order ? order : (first > second) - (first < second);
    return order ? order : (x->arrival > y->arrival) - (x->arrival < y->arrival);
}

static void keep_foremost(list *events, size_t most) {
    if (events->count > 1)
        qsort(events->entries, events->count, sizeof(entry), by_urgency);
    for (; events->count > most; events->count--)
        free_entry(&events->entries[events->count - 1]);
}

static void add_event(risk_page *page, entry e) {
    if (!ap_job_going(page->job)) {
        free_entry(&e);
        return;
    }
    e.shown = ap_agenda_count(&page->agenda, &e.c);
    append(page->job, &page->events, e);
    page->event_count++;
    if (page->events.count == (size_t)2 * LISTED)
        keep_foremost(&page->events, LISTED);
}

static void add(void *context, const ap_results *results) {
    risk_page *page = context;
    const ap_assessment *c = results->item;
    if (!c) {
        ap_agenda_add_total(&page->agenda, results);
        return;
    }
    entry e = {.update.pc = c->risk->risk,
               .c = ap_assessment_copy(page->job, c),
               .arrival = page->arrivals++,
               .updates = 1};
    if (!c->message || ap_update_lacks(c->message)) {
        add_event(page, e);
        return;
    }
    e.update = ap_update_of(page->job, c->message, &e.update.pc);
    append(page->job, &page->messages, e);
}

static int by_age(const void *a, const void *b) { return ap_supersedes(a, b) - ap_supersedes(b, a); }

static void find_events(risk_page *page) {
    entry *messages = page->messages.entries;
    size_t count = page->messages.count;
    if (count > 0)
        ap_sort_into_events(messages, count, sizeof *messages);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && ap_same_event(&messages[end - 1].update, &messages[end].update);)
            end++;
        qsort(messages + first, end - first, sizeof *messages, by_age);
        entry newest = messages[end - 1];
        newest.event = messages + first;
        newest.updates = end - first;
        add_event(page, newest);
    }
    keep_foremost(&page->events, LISTED);
}

static void write_history(const risk_page *page, const entry *e) {
    const ap_update *updates[LISTED];
    size_t count = e->updates < LISTED ? e->updates : LISTED;
    for (size_t i = 0; i < count; i++)
        updates[i] = &e->event[e->updates - count + i].update;
    ap_plot_history(page->file, page->options, (int)count, updates);
}

static void write_subtitle(const risk_page *page, const entry *e) {
    char text[AP_TIME_TEXT_SIZE];
    const ap_cdm *m = e->c.message;
    ap_html_markup(page->file, "<p>");
    ap_html_verdict(page->file, ap_verdict_name(e->c.risk->verdict));
    if (m && m->has_tca)
        ap_sink_print(page->file, " TCA %s.", ap_wait_in_words(e->shown.wait, text));
    if (m && e->updates > 1)
        ap_sink_print(page->file, " By the newest of %zu messages, made %s UTC.", e->updates,
                      ap_time_in_words(m->creation_date, text));
    else if (m && m->has_creation_date)
        ap_sink_print(page->file, " By one message, made %s UTC.", ap_time_in_words(m->creation_date, text));
    ap_html_markup(page->file, "</p>\n");
}

static void write_event(const risk_page *page, size_t rank) {
    const entry *e = &page->events.entries[rank];
    ap_sink *file = page->file;
    char name[AP_EVENT_NAME_SIZE];
    ap_sink_print(file, "<section class=\"event\" id=\"event%zu\">\n", rank + 1);
    if (page->event_count > 1)
        ap_html_element(file, "h2", "%zu. %s", rank + 1, ap_event_name(&e->c, name));
    else
        ap_html_element(file, "h2", "%s", ap_event_name(&e->c, name));
    write_subtitle(page, e);
    for (const ap_warning *w = ap_risk_warnings; w->bit; w++)
        if (e->c.risk->warnings & w->bit)
            ap_html_element(file, "p class=\"warning\"", "Warning: %s (%s).", w->words, w->code);
    ap_html_markup(file, "\n<div class=\"panels\"><table class=\"facts\">\n");
    ap_list_facts(page->options, &e->c, &(ap_lines){file, ap_html_fact});
    ap_html_markup(file, "</table>\n");
    ap_plot_plane(file, page->options, &e->c);
    ap_plot_scaling(file, page->options, &e->c);
    if (e->updates > 1)
        write_history(page, e);
    ap_html_markup(file, "</div></section>\n");
}

static void write_agenda(const risk_page *page) {
    size_t count = page->events.count;
    ap_agenda_event *events = ap_job_allocate(page->job, count, sizeof *events);
    if (!events)
        return;
    for (size_t i = 0; i < count; i++) {
        const entry *e = &page->events.entries[i];
        events[i] = e->shown;
        events[i].newest = &e->c;
        events[i].count = e->updates;
        events[i].trend = e->updates > 1 ? compare_risks(e, &e->event[e->updates - 2]) : 0;
    }
    ap_agenda_write_finding(&page->agenda, count, events);
    if (count > 1) {
        ap_agenda_write_lists(&page->agenda, count, events);
        ap_agenda_write_totals(&page->agenda);
        ap_plot_outlook(page->file, page->options, count, events);
    }
    free(events);
}

static bool write_page(void *context) {
    risk_page *page = context;
    find_events(page);
    ap_html_refusals(page->file);
    write_agenda(page);
    for (size_t rank = 0; rank < page->events.count && rank < AP_EVENTS_IN_FULL; rank++)
        write_event(page, rank);
    ap_html_origin(page->file, page->request);
    ap_html_close(page->file);
    return page->event_count > 0;
}

static void free_list(list *l) {
    for (size_t i = 0; i < l->count; i++)
        free_entry(&l->entries[i]);
    free(l->entries);
}

static void free_page(void *context) {
    risk_page *page = context;
    free_list(&page->events);
    free_list(&page->messages);
    free(page->agenda.totals);
    free(page);
}

const ap_page_kind ap_assess_page = {open_page, add, write_page, free_page};
