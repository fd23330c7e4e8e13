/* The page of `pc --report`: the events by risk, and the riskiest in full. */
#include <stdlib.h>
#include <string.h>

#include "formats/text/decimal.h"
#include "gauss/gauss.h"
#include "report/assess/facts.h"
#include "report/assess/plots.h"
#include "report/html/page.h"
#include "report/pages.h"
#include "risk/warnings.h"

enum { LISTED = 1000, DETAILED = 25 };

typedef struct entry {
    ap_update update; /* first, for ap_update_order. Only its `pc` is set for an entry that stands alone */
    ap_assessment c;
    size_t arrival;
    const struct entry *event; /* the first of its event's `updates` entries; NULL when it stands alone */
    size_t updates;
} entry;

typedef struct {
    entry *entries;
    size_t count, room;
} list;

typedef struct {
    ap_job *job;
    const ap_risk_options *options;
    ap_sink *file;
    list messages;
    list events; /* the riskiest; until the end, only those that stand alone */
    size_t arrivals, event_count;
} risk_page;

static void *open_page(ap_sink *file, const ap_request *request, const ap_results *results) {
    (void)request;
    const ap_assess_plan *plan = results->subject;
    risk_page *page = ap_job_allocate(ap_sink_job(file), 1, sizeof *page);
    if (page)
        *page = (risk_page){.job = ap_sink_job(file), .options = &plan->options, .file = file};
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

static int by_risk(const void *a, const void *b) {
    const entry *x = a, *y = b;
    wide gap = wide_sub(ap_scaled_part(&y->update.pc, y->update.pc.mantissa.value),
                        ap_scaled_part(&x->update.pc, x->update.pc.mantissa.value));
    return gap.hi != 0 ? (gap.hi > 0) - (gap.hi < 0) : (x->arrival > y->arrival) - (x->arrival < y->arrival);
}

static void keep_riskiest(list *events, size_t most) {
    if (events->count > 1)
        qsort(events->entries, events->count, sizeof(entry), by_risk);
    for (; events->count > most; events->count--)
        free_entry(&events->entries[events->count - 1]);
}

static void add_event(risk_page *page, entry e) {
    append(page->job, &page->events, e);
    page->event_count++;
    if (page->events.count == (size_t)2 * LISTED)
        keep_riskiest(&page->events, LISTED);
}

static void add(void *context, const ap_results *results) {
    risk_page *page = context;
    const ap_assessment *c = results->item;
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
    keep_riskiest(&page->events, LISTED);
}

static void write_name(ap_sink *file, const char *tag, const ap_assessment *c) {
    const ap_cdm *m = c->message;
    if (m)
        ap_html_element(file, tag, "%s and %s", *m->names[0] ? m->names[0] : m->designators[0],
                        *m->names[1] ? m->names[1] : m->designators[1]);
    else
        ap_html_element(file, tag, "%s", c->id);
}

static void write_row(const risk_page *page, size_t rank) {
    const entry *e = &page->events.entries[rank];
    ap_sink *file = page->file;
    char value[AP_NUMBER_SIZE], tca[AP_TIME_TEXT_SIZE] = "";
    const ap_risk *r = e->c.risk;
    ap_format_number(value, r->risk.mantissa.value, r->risk.exponent, 3, AP_NEAREST);
    if (e->c.message && e->c.message->has_tca)
        ap_time_format(e->c.message->tca, tca);
    ap_sink_print(file,
                  rank < DETAILED ? "<tr><th><a href=\"#event%zu\">%zu</a></th>"
                                  : "<tr><th id=\"event%zu\">%zu</th>",
                  rank + 1, rank + 1);
    ap_html_element(file, "td class=\"number\"", "%s", value);
    ap_html_element(file, "td", "%s", ap_basis_name(r->basis));
    ap_html_element(file, "td", "%s", ap_verdict_name(r->verdict));
    write_name(file, "td", &e->c);
    ap_html_element(file, "td class=\"number\"", "%.19s", tca);
    ap_html_element(file, "td", "%zu", e->updates);
    ap_html_markup(file, "<td>");
    for (const ap_warning *w = ap_risk_warnings; w->bit; w++)
        if (e->c.risk->warnings & w->bit)
            ap_html_element(file, "div", "%s", w->code);
    ap_html_markup(file, "</td></tr>\n");
}

static void write_table(const risk_page *page) {
    ap_html_element(page->file, "p", "%zu events, the riskiest first, each by its newest message.",
                    page->event_count);
    if (page->event_count > DETAILED)
        ap_html_element(page->file, "p",
                        "The first %zu are listed, and the first %d are shown in full below.",
                        page->events.count, DETAILED);
    ap_html_table_start(page->file,
                        (const char *[]){"", "Risk", "Basis", page->options->threshold > 0 ? "Verdict" : "",
                                         "Event", "TCA", "Messages", "Warnings", NULL});
    for (size_t rank = 0; rank < page->events.count; rank++)
        write_row(page, rank);
    ap_html_table_end(page->file);
}

static void write_fact(ap_sink *file, const char *label, const char *text) {
    ap_html_markup(file, "<tr>");
    ap_html_element(file, "th", "%s", label);
    ap_html_element(file, "td", "%s", *text ? text : "\xc2\xa0");
    ap_html_markup(file, "</tr>\n");
}

static void write_history(const risk_page *page, const entry *e) {
    const ap_update *updates[LISTED];
    size_t count = e->updates < LISTED ? e->updates : LISTED;
    for (size_t i = 0; i < count; i++)
        updates[i] = &e->event[e->updates - count + i].update;
    ap_plot_history(page->file, page->options, (int)count, updates);
}

static void write_event(const risk_page *page, size_t rank) {
    const entry *e = &page->events.entries[rank];
    ap_sink *file = page->file;
    ap_sink_print(file, "<section id=\"event%zu\">\n", rank + 1);
    write_name(file, "h2", &e->c);
    for (const ap_warning *w = ap_risk_warnings; w->bit; w++)
        if (e->c.risk->warnings & w->bit)
            ap_html_element(file, "p class=\"warning\"", "Warning: %s (%s).", w->words, w->code);
    ap_html_markup(file, "\n<div class=\"panels\"><table>\n");
    ap_list_facts(page->options, &e->c, &(ap_lines){file, write_fact});
    ap_html_markup(file, "</table>\n");
    ap_plot_plane(file, page->options, &e->c);
    ap_plot_scaling(file, page->options, &e->c);
    if (e->updates > 1)
        write_history(page, e);
    ap_html_markup(file, "</div></section>\n");
}

static bool write_page(void *context) {
    risk_page *page = context;
    find_events(page);
    ap_html_note_refusals(page->file);
    if (page->event_count == 0)
        ap_html_element(page->file, "p", "There is nothing to report.");
    if (page->event_count > 1)
        write_table(page);
    for (size_t rank = 0; rank < page->events.count && rank < DETAILED; rank++)
        write_event(page, rank);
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
    free(page);
}

const ap_page_kind ap_assess_page = {open_page, add, write_page, free_page};
