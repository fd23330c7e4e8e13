/* The page of `screen --report`: the worst approaches, of each primary and of all, and plots of the rest. */
#include <stdio.h>
#include <stdlib.h>

#include "jobs/screen/columns.h"
#include "report/html/clock.h"
#include "report/html/origin.h"
#include "report/html/passes.h"
#include "report/pages.h"
#include "risk/risk.h"

enum {
    LEADING = 10,    /* rows before the plots */
    EACH = 3,        /* approaches of each primary */
    PRIMARIES = 100, /* that are listed */
    PAIR_SIZE = 2 * AP_SATELLITE_LABEL_SIZE + 8
};

typedef struct {
    ap_screen_row row;
    bool passed;
    double rank; /* the lower, the worse */
} ranked;

typedef struct {
    size_t object, count, listed;
    ap_cell total;   /* its risk over all its approaches */
    bool worst_case; /* whether any of them is one */
    ranked worst[EACH];
} primary;

typedef struct {
    ap_sink *file;
    const ap_request *request;
    const ap_screen_subject *subject;
    const ap_screen_catalog *catalog;
    ap_page_clock clock;
    double now, unit; /* in seconds: from the window's start, and of the plots' time */
    ap_passes passes;
    size_t together, passed, unknown, listed, primary_count;
    primary *primaries; /* by object, until the page is written */
    ranked worst[AP_PASSES_LISTED];
} screen_page;

static void *open_page(ap_sink *file, const ap_request *request, const ap_results *results) {
    ap_job *job = ap_sink_job(file);
    screen_page *page = ap_job_allocate(job, 1, sizeof *page);
    if (!page)
        return NULL;
    page->file = file, page->request = request, page->subject = results->subject;
    const ap_screen_catalog *catalog = page->catalog = &page->subject->catalog;
    page->clock = ap_page_clock_read(job);
    page->now = ap_time_seconds(catalog->start, page->clock.now);
    page->unit = catalog->window.span > 2 * AP_SECONDS_PER_DAY ? AP_SECONDS_PER_DAY : 3600;
    page->passes = ap_passes_open(file);
    size_t count = 0;
    for (size_t i = 0; catalog->primary && i < catalog->count; i++)
        count += catalog->primary[i] != 0;
    page->primaries = ap_job_allocate(job, count, sizeof *page->primaries);
    for (size_t i = 0; page->primaries && page->primary_count < count; i++)
        if (catalog->primary[i])
            page->primaries[page->primary_count++].object = i;
    ap_html_open(file, "Close approaches");
    return page;
}

static int worst_first(const void *a, const void *b) {
    const ranked *x = a, *y = b;
    return x->passed != y->passed ? x->passed - y->passed : (x->rank > y->rank) - (x->rank < y->rank);
}

static int by_object(const void *a, const void *b) {
    const primary *x = a, *y = b;
    return (x->object > y->object) - (x->object < y->object);
}

static int by_worst_approach(const void *a, const void *b) {
    const primary *x = a, *y = b;
    int order = x->listed && y->listed ? worst_first(x->worst, y->worst) : !x->listed - !y->listed;
    return order ? order : by_object(a, b);
}

static ap_spot spot_of(const screen_page *page, const ap_screen_row *row) {
    const appulse_approach *a = &row->approach;
    double decades = row->odds.known ? appulse_scaled_log(&row->odds.risk).value / M_LN10 : NAN;
    return (ap_spot){a->time / page->unit, {a->distance, a->speed, decades}};
}

static void credit(screen_page *page, const ranked *r, size_t object, const ap_results *results,
                   const char *total) {
    if (!page->primary_count || !page->catalog->primary[object])
        return;
    primary key;
    key.object = object;
    primary *p = bsearch(&key, page->primaries, page->primary_count, sizeof key, by_object);
    if (p->count++ == 0)
        p->total = ap_page_cell(results, total);
    p->worst_case = p->worst_case || (r->row.odds.known && r->row.odds.basis == AP_WORST_CASE);
    ap_keep_foremost(p->worst, &p->listed, EACH, r, sizeof *r, worst_first);
}

static void add(void *context, const ap_results *results) {
    screen_page *page = context;
    const ap_screen_row *row = results->item;
    if (ap_is_docked_or_twin(&row->approach)) { /* these would crowd the real approaches out */
        page->together++;
        return;
    }
    ap_spot spot = spot_of(page, row);
    /* An approach whose risk could not be found may be the worst of all. */
    bool unknown = page->subject->has_odds && !row->odds.known;
    ranked r = {*row, row->approach.time < page->now,
                unknown           ? -1
                : row->odds.known ? -spot.of[AP_PASS_RISK]
                                  : row->approach.distance};
    page->passed += r.passed, page->unknown += unknown;
    ap_passes_add(&page->passes, &spot);
    ap_keep_foremost(page->worst, &page->listed, AP_PASSES_LISTED, &r, sizeof r, worst_first);
    credit(page, &r, row->approach.first, results, "risk_combined1");
    credit(page, &r, row->approach.second, results, "risk_combined2");
}

static const char *label_of(const screen_page *page, size_t object, char label[AP_SATELLITE_LABEL_SIZE]) {
    return ap_satellite_label(&page->catalog->satellites[object], label);
}

static const char *pair_of(const screen_page *page, const appulse_approach *a, char text[PAIR_SIZE]) {
    char first[AP_SATELLITE_LABEL_SIZE], second[AP_SATELLITE_LABEL_SIZE];
    snprintf(text, PAIR_SIZE, "%s and %s", label_of(page, a->first, first),
             label_of(page, a->second, second));
    return text;
}

static const char *foremost(const screen_page *page) {
    return page->subject->has_odds ? "riskiest" : "closest";
}

static void write_worst(const screen_page *page) {
    const ranked *r = page->worst;
    while (r->rank < 0 && r + 1 < page->worst + page->listed && r[1].passed == r->passed)
        r++;
    const ap_screen_row *row = &r->row;
    const char *ahead = page->passed && !r->passed ? " ahead" : "";
    char pair[PAIR_SIZE], risk[AP_NUMBER_SIZE], wait[AP_TIME_TEXT_SIZE];
    if (row->odds.known)
        ap_html_element(page->file, "h2", "The highest risk%s is %s (%s)", ahead,
                        ap_risk_in_words(&row->odds.risk, risk), ap_basis_name(row->odds.basis));
    else if (page->subject->has_odds)
        ap_html_element(page->file, "h2", "The highest risk%s is not known", ahead);
    else
        ap_html_element(page->file, "h2", "The closest approach%s is %.4g km", ahead, row->approach.distance);
    ap_html_element(page->file, "p", "%s, %s.", pair_of(page, &row->approach, pair),
                    ap_wait_in_words(row->approach.time - page->now, wait));
}

static void write_finding(const screen_page *page) {
    ap_sink *file = page->file;
    size_t count = page->passes.count;
    ap_html_banner_start(file, "unjudged");
    if (count == 0)
        ap_html_element(file, "h2", "No approach within %g km was found", page->catalog->window.distance);
    else
        write_worst(page);
    if (page->unknown)
        ap_html_element(file, "p class=\"soon\"", "Approaches with no known risk, which may be worse: %zu.",
                        page->unknown);
    if (page->now > page->catalog->window.span)
        ap_html_element(file, "p class=\"soon\"", "The whole window has passed; see --start.");
    else if (page->passed)
        ap_html_element(file, "p", "Of %zu approach%s, %zu %s passed. Those ahead come first.", count,
                        count == 1 ? "" : "es", page->passed, page->passed == 1 ? "has" : "have");
    if (count && page->subject->has_odds)
        ap_html_markup(file,
                       "<p>A screen gives no verdict: every risk rests on the assumed <code>--hbr</code> "
                       "and <code>--sigma</code>.</p>");
    else if (count)
        ap_html_markup(file, "<p>This page goes by distance alone. For a risk, give <code>--hbr</code> and "
                             "<code>--sigma</code>.</p>");
    ap_html_banner_end(file);
}

static void write_terms(const screen_page *page) {
    const ap_screen_catalog *catalog = page->catalog;
    const ap_screen_subject *subject = page->subject;
    char start[AP_TIME_TEXT_SIZE], dropped[96] = "", singular[96] = "", together[96] = "";
    if (subject->gap_count)
        snprintf(dropped, sizeof dropped, " Times that an object was dropped from part of the window: %zu.",
                 subject->gap_count);
    if (subject->singular_count)
        snprintf(singular, sizeof singular, " Objects for which SDP4 is singular: %zu.",
                 subject->singular_count);
    if (*dropped || *singular)
        ap_html_element(page->file, "p class=\"warning\"", "Approaches may be missing.%s%s", dropped,
                        singular);
    if (page->together)
        snprintf(together, sizeof together, " Left out as docked or sharing elements: %zu.", page->together);
    ap_html_element(page->file, "p class=\"aside\"",
                    "%zu approach%s within %g km among %zu objects under SGP4, %s, for %g %s from %s UTC.%s",
                    page->passes.count, page->passes.count == 1 ? "" : "es", catalog->window.distance,
                    catalog->count, catalog->primary ? "the primaries against the rest" : "all against all",
                    catalog->window.span / page->unit, page->unit == 3600 ? "h" : "d",
                    ap_time_in_words(catalog->start, start), together);
    ap_html_clock(page->file, &page->clock);
}

static void start_table(const screen_page *page, const char *who) {
    const char *by_risk[] = {"",         "Risk",  "Basis",    "Time to TCA", who,
                             "Distance", "Speed", "TCA, UTC", "Warnings",    NULL};
    const char *by_distance[] = {"", "Distance", "Time to TCA", who, "Speed", "TCA, UTC", "Warnings", NULL};
    ap_html_table_start(page->file, page->subject->has_odds ? by_risk : by_distance);
}

/* Every risk has `assumed-sigma`, so the page says that once, at its top. */
static void write_codes(const screen_page *page, const ap_screen_row *row) {
    static const char everywhere[] = "assumed-sigma";
    char codes[AP_APPROACH_WARNINGS_SIZE];
    ap_approach_warnings(page->subject, row, codes);
    char *at = strstr(codes, everywhere);
    if (at) {
        const char *rest = at + strlen(everywhere);
        rest += *rest == ';';
        memmove(at, rest, strlen(rest) + 1);
    }
    ap_html_codes_cell(page->file, codes);
}

static void write_objects(const screen_page *page, const appulse_approach *a, const primary *of) {
    char label[AP_SATELLITE_LABEL_SIZE];
    ap_html_markup(page->file, "<td class=\"name\">");
    if (!of) {
        ap_html_element(page->file, "span", "%s and", label_of(page, a->first, label));
        ap_html_markup(page->file, " ");
    }
    ap_html_element(page->file, "span", "%s",
                    label_of(page, of && of->object == a->second ? a->first : a->second, label));
    ap_html_markup(page->file, "</td>");
}

/* A row under a primary has the number 0, which is not shown, and names only the other object. */
static void write_row(const screen_page *page, size_t number, const ap_screen_row *row, const primary *of) {
    ap_sink *file = page->file;
    const appulse_approach *a = &row->approach;
    char risk[AP_NUMBER_SIZE], tca[AP_TIME_TEXT_SIZE];
    ap_sink_print(file, "<tr><th>%.0zu</th>", number);
    if (page->subject->has_odds) {
        ap_html_element(file, "td class=\"risk\"", "%s",
                        row->odds.known ? ap_risk_in_words(&row->odds.risk, risk) : "not known");
        ap_html_element(file, "td", "%s", row->odds.known ? ap_basis_name(row->odds.basis) : "");
    } else {
        ap_html_element(file, "td class=\"risk\"", "%.4g km", a->distance);
    }
    ap_html_wait_cell(file, a->time - page->now);
    write_objects(page, a, of);
    if (page->subject->has_odds)
        ap_html_element(file, "td class=\"number\"", "%.4g km", a->distance);
    ap_html_element(file, "td class=\"number\"", "%.3g km/s", a->speed);
    ap_html_element(file, "td class=\"number\"", "%s",
                    ap_time_in_words(ap_time_add(page->catalog->start, a->time), tca));
    write_codes(page, row);
    ap_html_markup(file, "</tr>\n");
}

static void list_worst(const screen_page *page, size_t first, size_t end) {
    start_table(page, "Objects");
    for (size_t i = first; i < end; i++)
        write_row(page, i + 1, &page->worst[i].row, NULL);
    ap_html_table_end(page->file);
}

static void write_all(const screen_page *page) {
    size_t leading = page->listed < LEADING ? page->listed : LEADING;
    ap_html_markup(page->file, "<section id=\"worst\">");
    ap_html_element(page->file, "h2", "The %s approaches", foremost(page));
    list_worst(page, 0, leading);
    if (page->listed > leading) {
        ap_html_fold_start(page->file, page->listed - leading, "more");
        list_worst(page, leading, page->listed);
        ap_html_fold_end(page->file);
    }
    ap_html_markup(page->file, "</section>\n");
}

static void list_primaries(const screen_page *page, size_t first, size_t end) {
    start_table(page, "Other object");
    for (const primary *p = page->primaries + first; p < page->primaries + end; p++) {
        char label[AP_SATELLITE_LABEL_SIZE], room[AP_NUMBER_SIZE];
        char total[128] = "";
        if (p->total.kind != AP_CELL_EMPTY)
            snprintf(total, sizeof total, ", with a combined risk of %s (%s)%s",
                     ap_cell_text(&p->total, AP_RISK_DIGITS, room),
                     ap_basis_name(p->worst_case ? AP_WORST_CASE : AP_ESTIMATED),
                     page->passed ? " over the whole window" : "");
        ap_html_markup(page->file, "<tr class=\"group\">");
        ap_html_element(page->file, page->subject->has_odds ? "th colspan=\"9\"" : "th colspan=\"7\"",
                        "%s: %zu approach%s%s", label_of(page, p->object, label), p->count,
                        p->count == 1 ? "" : "es", total);
        ap_html_markup(page->file, "</tr>\n");
        for (size_t i = 0; i < p->listed; i++)
            write_row(page, 0, &p->worst[i].row, p);
    }
    ap_html_table_end(page->file);
}

static void write_primaries(screen_page *page) {
    size_t count = page->primary_count, involved = 0;
    qsort(page->primaries, count, sizeof *page->primaries, by_worst_approach);
    while (involved < count && page->primaries[involved].count)
        involved++;
    size_t listed = count < PRIMARIES ? count : PRIMARIES, leading = count < LEADING ? count : LEADING;
    ap_html_markup(page->file, "<section id=\"primaries\">");
    ap_html_element(page->file, "h2", "Each primary's %s approaches", foremost(page));
    if (count > leading)
        ap_html_element(page->file, "p class=\"aside\"", "Primaries with an approach: %zu of %zu.%s",
                        involved, count, count > listed ? " Only the worst of them are listed." : "");
    list_primaries(page, 0, leading);
    if (listed > leading) {
        ap_html_fold_start(page->file, listed - leading, "more");
        list_primaries(page, leading, listed);
        ap_html_fold_end(page->file);
    }
    ap_html_markup(page->file, "</section>\n");
}

static void draw(screen_page *page) {
    ap_pass_legend legend = {"approach",
                             page->unit == 3600 ? "Hours from the start" : "Days from the start",
                             {"Distance, km", "Speed, km/s", "Risk"},
                             .span = page->catalog->window.span / page->unit,
                             .now = page->now / page->unit};
    for (size_t i = 0; i < page->listed && i < AP_PASSES_NUMBERED; i++, legend.marked++) {
        char pair[PAIR_SIZE];
        legend.marks[i].spot = spot_of(page, &page->worst[i].row);
        snprintf(legend.marks[i].tip, AP_PASS_TIP_SIZE, "%zu: %s", i + 1,
                 pair_of(page, &page->worst[i].row.approach, pair));
    }
    if (page->subject->has_odds)
        ap_passes_draw(&page->passes, &legend, AP_PASS_RISK, AP_PASS_DISTANCE);
    else
        ap_passes_draw(&page->passes, &legend, AP_PASS_DISTANCE, AP_PASS_SPEED);
}

static bool write_page(void *context) {
    screen_page *page = context;
    ap_html_refusals(page->file);
    write_finding(page);
    write_terms(page);
    if (page->listed) {
        if (page->primary_count)
            write_primaries(page);
        write_all(page);
        draw(page);
    }
    ap_html_origin(page->file, page->request);
    ap_html_close(page->file);
    return page->listed > 0;
}

static void free_page(void *context) {
    screen_page *page = context;
    ap_passes_free(&page->passes);
    free(page->primaries);
    free(page);
}

const ap_page_kind ap_screen_page = {open_page, add, write_page, free_page};
