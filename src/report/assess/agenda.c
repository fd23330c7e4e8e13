#include "report/assess/agenda.h"

#include <stdio.h>

#include "formats/text/ascii.h"
#include "report/html/page.h"
#include "report/pages.h"
#include "risk/warnings.h"

enum { CODES_SIZE = 640, OPEN_ROWS = 25, OPEN_BELOW_ROWS = 5 };

const char *ap_event_name(const ap_assessment *c, char name[AP_EVENT_NAME_SIZE]) {
    const ap_cdm *m = c->message;
    const char *first = !m ? "" : *m->names[0] ? m->names[0] : m->designators[0];
    const char *second = !m ? "" : *m->names[1] ? m->names[1] : m->designators[1];
    if (*first && *second)
        snprintf(name, AP_EVENT_NAME_SIZE, "%s and %s", first, second);
    else if (!c->id[strspn(c->id, "0123456789")]) /* a bare number would read as its place in a list */
        snprintf(name, AP_EVENT_NAME_SIZE, "Case %s", c->id);
    else
        ap_copy_text(name, AP_EVENT_NAME_SIZE, c->id);
    return name;
}

void ap_html_verdict(ap_sink *page, const char *verdict) {
    if (*verdict)
        ap_sink_print(page, "<span class=\"verdict %s\">%s</span>", verdict, verdict);
}

static const char *describe(const ap_assessment *c, double wait, char text[AP_EVENT_WORDS_SIZE]) {
    char name[AP_EVENT_NAME_SIZE], risk[AP_NUMBER_SIZE], when[AP_TIME_TEXT_SIZE];
    snprintf(text, AP_EVENT_WORDS_SIZE, "%s, with a risk of %s (%s)%s%s", ap_event_name(c, name),
             ap_risk_in_words(&c->risk->risk, risk), ap_basis_name(c->risk->basis),
             isnan(wait) ? "" : ", TCA ", isnan(wait) ? "" : ap_wait_in_words(wait, when));
    return text;
}

ap_agenda_event ap_agenda_count(ap_agenda *a, const ap_assessment *c) {
    bool dated = c->message && c->message->has_tca;
    double wait = dated ? ap_time_seconds(a->clock.now, c->message->tca) : NAN;
    ap_standing standing = c->risk->verdict == AP_BELOW       ? AP_AHEAD_BELOW
                           : c->risk->verdict == AP_UNDECIDED ? AP_AHEAD_UNDECIDED
                                                              : AP_AHEAD_ABOVE;
    if (wait < 0)
        standing += AP_PASSED_ABOVE;
    a->counts[standing]++;
    a->dated += dated;
    a->hinging += standing == AP_AHEAD_BELOW && c->risk->warnings & AP_WARN_DENSITY_MATTERS;
    if (dated && standing < AP_AHEAD_BELOW && (!*a->soonest_words || wait < a->soonest)) {
        a->soonest = wait;
        describe(c, wait, a->soonest_words);
    }
    return (ap_agenda_event){c, standing, wait, .count = 1};
}

static void copy_cell(char *text, size_t size, const ap_results *totals, const char *column) {
    char room[AP_NUMBER_SIZE];
    ap_cell cell = ap_page_cell(totals, column);
    ap_copy_text(text, size, ap_cell_text(&cell, AP_RISK_DIGITS, room));
}

void ap_agenda_add_total(ap_agenda *a, const ap_results *totals) {
    ap_agenda_total *all =
        ap_job_make_room(ap_sink_job(a->page), a->totals, a->total_count, &a->total_room, sizeof *all);
    if (!all)
        return;
    a->totals = all;
    ap_agenda_total *t = &all[a->total_count++];
    copy_cell(t->id, sizeof t->id, totals, "id");
    copy_cell(t->risk, sizeof t->risk, totals, "pc"); /* which combines the risks */
    copy_cell(t->basis, sizeof t->basis, totals, "risk_basis");
    copy_cell(t->verdict, sizeof t->verdict, totals, "verdict");
    t->events = ap_page_cell(totals, "events").integer;
}

/* From one standing to another, both included. */
static size_t count_of(const ap_agenda *a, ap_standing first, ap_standing last) {
    size_t count = 0;
    for (int standing = first; standing <= (int)last; standing++)
        count += a->counts[standing];
    return count;
}

/* Only a run that read everything, and has events ahead that are all below, may look calm. */
static const char *tone_of(const ap_agenda *a) {
    bool total_below = !a->totals || strcmp(a->totals->verdict, ap_verdict_name(AP_BELOW)) == 0;
    bool calm = a->counts[AP_AHEAD_BELOW] && !ap_sink_job(a->page)->refused && !a->hinging && total_below;
    return a->options->threshold == 0      ? "unjudged"
           : a->counts[AP_AHEAD_ABOVE]     ? "above"
           : a->counts[AP_AHEAD_UNDECIDED] ? "undecided"
           : calm                          ? "below"
                                           : "unjudged";
}

static void write_headline(const ap_agenda *a, const ap_agenda_event *first) {
    size_t above = a->counts[AP_AHEAD_ABOVE], undecided = a->counts[AP_AHEAD_UNDECIDED];
    size_t passed = count_of(a, AP_PASSED_ABOVE, AP_PASSED_BELOW);
    const char *ahead = passed ? " ahead" : "";
    char threshold[AP_NUMBER_SIZE], risk[AP_NUMBER_SIZE], more[48] = "";
    ap_format_number(threshold, a->options->threshold, 0, AP_ALL_DIGITS, AP_NEAREST);
    if (undecided)
        snprintf(more, sizeof more, ", and %zu %s undecided", undecided, undecided == 1 ? "is" : "are");
    if (a->options->threshold == 0)
        ap_html_element(a->page, "h2", "The highest risk%s is %s (%s)", above ? ahead : "",
                        ap_risk_in_words(&first->newest->risk->risk, risk),
                        ap_basis_name(first->newest->risk->basis));
    else if (above)
        ap_html_element(a->page, "h2", "%zu event%s%s %s above the threshold of %s%s", above,
                        ap_plural(above), ahead, above == 1 ? "is" : "are", threshold, more);
    else if (undecided)
        ap_html_element(a->page, "h2", "%zu event%s%s %s undecided, and may be above the threshold of %s",
                        undecided, ap_plural(undecided), ahead, undecided == 1 ? "is" : "are", threshold);
    else if (a->counts[AP_AHEAD_BELOW])
        ap_html_element(a->page, "h2", "%s event%s%s is below the threshold of %s",
                        a->counts[AP_AHEAD_BELOW] > 1 ? "Every" : "The one", ahead,
                        ap_sink_job(a->page)->refused ? " that was read" : "", threshold);
    else
        ap_html_element(a->page, "h2",
                        "Every TCA has passed: %zu above the threshold of %s, %zu undecided, %zu below",
                        a->counts[AP_PASSED_ABOVE], threshold, a->counts[AP_PASSED_UNDECIDED],
                        a->counts[AP_PASSED_BELOW]);
}

static void write_caveats(const ap_agenda *a) {
    size_t ahead = count_of(a, AP_AHEAD_ABOVE, AP_AHEAD_BELOW);
    size_t lapsed = count_of(a, AP_PASSED_ABOVE, AP_PASSED_UNDECIDED);
    const ap_agenda_total *all = a->totals;
    if (all)
        ap_html_element(a->page, "p class=\"soon\"", "The combined risk of %lld event%s%s is %s%s%s%s%s%s.",
                        all->events, ap_plural((size_t)all->events),
                        count_of(a, AP_PASSED_ABOVE, AP_PASSED_BELOW) ? ", passed or not," : "", all->risk,
                        *all->basis ? " (" : "", all->basis, *all->basis ? ")" : "",
                        *all->verdict ? ", which is " : "", all->verdict);
    if (a->hinging)
        ap_html_element(a->page, "p class=\"soon\"",
                        "--density-correlation would change the verdict of %zu below.", a->hinging);
    if (a->options->threshold > 0 && ahead && lapsed)
        ap_html_element(a->page, "p", "TCA has passed for %zu more, above or undecided.", lapsed);
    if (a->options->threshold == 0 && !ahead)
        ap_html_element(a->page, "p class=\"soon\"", "Every TCA has passed.");
    if (a->options->threshold == 0)
        ap_html_markup(a->page,
                       "<p>No threshold was given, so this page goes by risk alone and judges nothing. "
                       "For verdicts, give your own, as in <code>--threshold 1e-4</code>.</p>");
}

void ap_agenda_write_finding(const ap_agenda *a, size_t count, const ap_agenda_event *events) {

    ap_html_banner_start(a->page, tone_of(a));
    if (count == 0) {
        ap_html_element(a->page, "h2", "There is nothing to report");
    } else {
        write_headline(a, events);
        const char *verdict = ap_verdict_name(events->newest->risk->verdict);
        char lead[32] = "", words[AP_EVENT_WORDS_SIZE];
        if (count > 1)
            snprintf(lead, sizeof lead, "Riskiest%s%s: ", *verdict ? " " : "", verdict);
        ap_html_element(a->page, "p", "%s%s.", lead, describe(events->newest, events->wait, words));
        if (*a->soonest_words && events->wait != a->soonest)
            ap_html_element(a->page, "p", "Soonest: %s.", a->soonest_words);
        write_caveats(a);
    }
    ap_html_banner_end(a->page);
    if (a->dated)
        ap_html_clock(a->page, &a->clock);
}

static void start_table(const ap_agenda *a) {
    const char *headings[10] = {""}, **next = headings + 1;
    if (a->options->threshold > 0)
        *next++ = "Verdict";
    *next++ = "Risk", *next++ = "Basis";
    if (a->dated)
        *next++ = "Time to TCA";
    *next++ = "Event";
    if (a->dated)
        *next++ = "TCA, UTC", *next++ = "Messages";
    *next = "Warnings";
    ap_html_table_start(a->page, headings);
}

static void write_row(const ap_agenda *a, size_t place, const ap_agenda_event *e) {
    ap_sink *page = a->page;
    const ap_risk *r = e->newest->risk;
    char risk[AP_NUMBER_SIZE], name[AP_EVENT_NAME_SIZE], tca[AP_TIME_TEXT_SIZE], codes[CODES_SIZE] = "";
    if (place < AP_EVENTS_IN_FULL)
        ap_sink_print(page, "<tr><th><a href=\"#event%zu\">%zu</a></th>", place + 1, place + 1);
    else
        ap_sink_print(page, "<tr><th>%zu</th>", place + 1);
    if (a->options->threshold > 0) {
        ap_html_markup(page, "<td>");
        ap_html_verdict(page, ap_verdict_name(r->verdict));
        ap_html_markup(page, "</td>");
    }
    ap_html_element(page, "td class=\"risk\"", "%s", ap_risk_in_words(&r->risk, risk));
    ap_html_element(page, "td class=\"number\"", "%s", ap_basis_name(r->basis));
    if (!isnan(e->wait))
        ap_html_wait_cell(page, e->wait);
    else if (a->dated)
        ap_html_element(page, "td class=\"number\"", "no TCA");
    ap_html_element(page, "td class=\"name\"", "%s", ap_event_name(e->newest, name));
    if (a->dated) {
        ap_html_element(page, "td class=\"number\"", "%s",
                        isnan(e->wait) ? "" : ap_time_in_words(e->newest->message->tca, tca));
        ap_html_element(page, "td class=\"number\" data-label=\"Messages:\"", "%zu%s", e->count,
                        e->trend > 0   ? ", rising"
                        : e->trend < 0 ? ", falling"
                                       : "");
    }
    ap_add_risk_codes(codes, sizeof codes, r->warnings);
    ap_html_codes_cell(page, codes);
    ap_html_markup(page, "</tr>\n");
}

static void write_table(const ap_agenda *a, const ap_agenda_event *events, size_t first, size_t end) {
    start_table(a);
    for (size_t place = first; place < end; place++)
        write_row(a, place, &events[place]);
    ap_html_table_end(a->page);
}

void ap_agenda_write_lists(const ap_agenda *a, size_t count, const ap_agenda_event *events) {
    bool judged = a->options->threshold > 0;
    const struct {
        ap_standing first, last;
        const char *id, *heading;
    } lists[] = {{AP_AHEAD_ABOVE, AP_AHEAD_UNDECIDED, "first", judged ? "To act on" : "By risk"},
                 {AP_AHEAD_BELOW, AP_AHEAD_BELOW, "below", "Below the threshold"},
                 {AP_PASSED_ABOVE, AP_PASSED_BELOW, "passed", "TCA has passed"}};
    for (size_t k = 0, first = 0, end = 0; k < sizeof lists / sizeof *lists; k++, first = end) {
        size_t all = count_of(a, lists[k].first, lists[k].last);
        if (all == 0)
            continue;
        end = first + all < count ? first + all : count;
        size_t fold = first + (first == 0                         ? OPEN_ROWS
                               : lists[k].first == AP_AHEAD_BELOW ? OPEN_BELOW_ROWS
                                                                  : 0);
        fold = fold < end ? fold : end;
        ap_sink_print(a->page, "<section id=\"%s\">", lists[k].id);
        ap_html_element(a->page, "h2", "%s: %zu event%s", lists[k].heading, all, ap_plural(all));
        if (fold > first)
            write_table(a, events, first, fold);
        if (end > fold) {
            ap_html_fold_start(a->page, end - fold,
                               fold > first     ? "more"
                               : end - fold > 1 ? "events"
                                                : "event");
            write_table(a, events, fold, end);
            ap_html_fold_end(a->page);
        }
        if (all > end - first)
            ap_html_element(a->page, "p class=\"aside\"", "Not listed, for lack of room: %zu.",
                            all - (end - first));
        ap_html_markup(a->page, "</section>\n");
    }
}

void ap_agenda_write_totals(const ap_agenda *a) {
    if (a->total_count < 2)
        return;
    ap_sink *page = a->page;
    ap_html_markup(page, "<section id=\"totals\"><h2>Each primary's combined risk</h2>");
    ap_html_fold_start(page, a->total_count - 1, "primaries");
    ap_html_table_start(page, (const char *[]){a->options->threshold > 0 ? "Verdict" : "", "Risk", "Basis",
                                               "Primary", "Events", NULL});
    for (const ap_agenda_total *t = a->totals + 1; t < a->totals + a->total_count; t++) {
        ap_html_markup(page, "<tr><td>");
        ap_html_verdict(page, t->verdict);
        ap_html_markup(page, "</td>");
        ap_html_element(page, "td class=\"risk\"", "%s", t->risk);
        ap_html_element(page, "td", "%s", t->basis);
        ap_html_element(page, "td class=\"name\"", "%s", t->id);
        ap_html_element(page, "td data-label=\"Events:\"", "%lld", t->events);
        ap_html_markup(page, "</tr>\n");
    }
    ap_html_table_end(page);
    ap_html_fold_end(page);
    ap_html_markup(page, "</section>\n");
}
