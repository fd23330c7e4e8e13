#include "report/assess/agenda.h"

#include <stdio.h>

#include "formats/text/ascii.h"
#include "report/html/page.h"
#include "risk/warnings.h"

enum { CODES_SIZE = 640, OPEN_ROWS = 25, OPEN_CALM_ROWS = 5 };

const char *ap_event_name(const ap_assessment *c, char name[AP_EVENT_NAME_SIZE]) {
    const ap_cdm *m = c->message;
    const char *first = !m ? "" : *m->names[0] ? m->names[0] : m->designators[0];
    const char *second = !m ? "" : *m->names[1] ? m->names[1] : m->designators[1];
    if (*first && *second)
        snprintf(name, AP_EVENT_NAME_SIZE, "%s and %s", first, second);
    else
        ap_copy_text(name, AP_EVENT_NAME_SIZE, c->id);
    return name;
}

void ap_html_verdict(ap_sink *page, const char *verdict) {
    if (*verdict)
        ap_sink_print(page, "<span class=\"verdict %s\">%s</span>", verdict, verdict);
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
    if (dated && standing < AP_AHEAD_BELOW && (!*a->soonest_name || wait < a->soonest)) {
        a->soonest = wait;
        ap_event_name(c, a->soonest_name);
    }
    return (ap_agenda_event){c, standing, wait, .count = 1};
}

/* From one standing to another, both included. */
static size_t count_of(const ap_agenda *a, ap_standing first, ap_standing last) {
    size_t count = 0;
    for (int standing = first; standing <= (int)last; standing++)
        count += a->counts[standing];
    return count;
}

static void write_example(const ap_agenda *a, const char *lead, const ap_agenda_event *e) {
    char name[AP_EVENT_NAME_SIZE], risk[AP_NUMBER_SIZE], wait[AP_TIME_TEXT_SIZE] = "";
    const ap_risk *r = e->newest->risk;
    if (!isnan(e->wait))
        ap_wait_in_words(e->wait, wait);
    ap_html_element(a->page, "p", "%s%s, with a risk of %s (%s)%s%s.", lead, ap_event_name(e->newest, name),
                    ap_risk_in_words(&r->risk, risk), ap_basis_name(r->basis), *wait ? ", TCA " : "", wait);
}

/* Only a run that read everything, and has events ahead that are all below, may look calm. */
static const char *tone_of(const ap_agenda *a) {
    bool calm =
        a->counts[AP_AHEAD_BELOW] && !ap_sink_job(a->page)->refused && !a->hinging && !a->total_in_doubt;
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
        ap_html_element(a->page, "h2", "Each event%s%s is below the threshold of %s", ahead,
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
    if (a->total_in_doubt && count_of(a, AP_AHEAD_ABOVE, AP_AHEAD_UNDECIDED) == 0)
        ap_html_element(a->page, "p class=\"soon\"",
                        "Taken together, the events are not below the threshold.");
    if (a->hinging)
        ap_html_element(a->page, "p class=\"soon\"", "%zu below would not be with --density-correlation.",
                        a->hinging);
    if (a->options->threshold > 0 && ahead && lapsed)
        ap_html_element(a->page, "p", "%zu that %s passed %s above or undecided.", lapsed,
                        lapsed == 1 ? "has" : "have", lapsed == 1 ? "was" : "were");
    if (a->options->threshold == 0 && !ahead)
        ap_html_element(a->page, "p class=\"soon\"", "Every TCA has passed.");
    if (a->options->threshold == 0)
        ap_html_element(
            a->page, "p",
            "No threshold was given, so nothing here is judged safe or unsafe, and the page goes by "
            "risk alone. For verdicts, give your own, as in --threshold 1e-4.");
}

void ap_agenda_write_finding(const ap_agenda *a, size_t count, const ap_agenda_event *events) {
    size_t pressing = count_of(a, AP_AHEAD_ABOVE, AP_AHEAD_UNDECIDED);
    char wait[AP_TIME_TEXT_SIZE];
    ap_html_banner_start(a->page, tone_of(a));
    if (count == 0) {
        ap_html_element(a->page, "h2", "There is nothing to report");
    } else {
        bool soonest_too = events->wait == a->soonest;
        write_headline(a, events);
        write_example(a,
                      count == 1                    ? ""
                      : pressing > 1 && soonest_too ? "First, and soonest: "
                                                    : "First: ",
                      events);
        if (pressing > 1 && *a->soonest_name && !soonest_too)
            ap_html_element(a->page, "p", "Soonest: %s, TCA %s.", a->soonest_name,
                            ap_wait_in_words(a->soonest, wait));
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
        size_t fold = first + (first == 0 ? OPEN_ROWS : OPEN_CALM_ROWS);
        fold = fold < end ? fold : end;
        ap_sink_print(a->page, "<section id=\"%s\">", lists[k].id);
        ap_html_element(a->page, "h2", "%s: %zu event%s", lists[k].heading, all, ap_plural(all));
        if (fold > first)
            write_table(a, events, first, fold);
        if (end > fold) {
            ap_html_fold_start(a->page, end - fold, "more");
            write_table(a, events, fold, end);
            ap_html_fold_end(a->page);
        }
        if (all > end - first)
            ap_html_element(a->page, "p class=\"aside\"", "Not listed, for lack of room: %zu.",
                            all - (end - first));
        ap_html_markup(a->page, "</section>\n");
    }
}
