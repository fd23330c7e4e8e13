/* The page of `screen --report`. */
#include <stdio.h>

#include "formats/text/ascii.h"
#include "jobs/screen/columns.h"
#include "report/html/passes.h"
#include "report/pages.h"
#include "risk/risk.h"

_Static_assert((int)AP_APPROACH_WARNINGS_SIZE <= AP_PASS_TEXT, "a pass holds its warnings");

static bool in_days(const ap_screen_catalog *catalog) {
    return catalog->window.span > 2 * AP_SECONDS_PER_DAY;
}
static double unit_of(const ap_screen_catalog *catalog) {
    return in_days(catalog) ? AP_SECONDS_PER_DAY : 3600;
}

static void *open_page(ap_sink *sink, const ap_request *request, const ap_results *results) {
    (void)request;
    const ap_screen_subject *subject = results->subject;
    ap_passes *passes = ap_passes_open(sink, "Close approaches", subject);
    if (passes)
        passes->by_risk = subject->has_odds;
    return passes;
}

/* An approach whose risk could not be found may be the worst of all. */
static double rank_of(const ap_passes *passes, const ap_screen_row *row) {
    return !passes->by_risk  ? row->approach.distance
           : row->odds.known ? -appulse_scaled_log(&row->odds.risk).value
                             : -1;
}

static void add(void *page, const ap_results *results) {
    ap_passes *passes = page;
    const ap_screen_catalog *catalog = &((const ap_screen_subject *)passes->subject)->catalog;
    const ap_screen_row *row = results->item;
    const appulse_approach *approach = &row->approach;
    if (ap_is_docked_or_twin(approach)) { /* these would crowd the real approaches out of the table */
        passes->left_out++;
        return;
    }
    ap_pass *pass = ap_passes_add(passes, (ap_spot){approach->time / unit_of(catalog), approach->distance},
                                  rank_of(passes, row));
    if (!pass)
        return;
    ap_satellite_label(&catalog->satellites[approach->first], pass->first);
    ap_satellite_label(&catalog->satellites[approach->second], pass->second);
    ap_time_format(ap_time_add(catalog->start, approach->time), pass->time);
    ap_approach_warnings(passes->subject, row, pass->warnings);
    pass->speed = approach->speed;
    *pass->risk = *pass->basis = '\0';
    if (!row->odds.known)
        return;
    ap_format_number(pass->risk, row->odds.risk.mantissa.value, row->odds.risk.exponent, 3, AP_NEAREST);
    ap_copy_text(pass->basis, sizeof pass->basis, ap_basis_name(row->odds.basis));
}

static bool write_page(void *page) {
    ap_passes *passes = page;
    const ap_screen_subject *subject = passes->subject;
    const ap_screen_catalog *catalog = &subject->catalog;
    bool days = in_days(catalog);
    double span = catalog->window.span / unit_of(catalog);
    char summary[512], start[AP_TIME_TEXT_SIZE];
    ap_time_format(catalog->start, start);
    snprintf(
        summary, sizeof summary,
        "%zu objects under SGP4, %s, within %g km, for %g %s from %s. Pairs left out as docked or sharing "
        "elements: %zu. Times that an object was dropped from part of the window: %zu. Objects for which "
        "SDP4 is singular, whose approaches may be missed: %zu.",
        catalog->count, catalog->primary ? "the primaries against the rest" : "all against all",
        catalog->window.distance, span, days ? "days" : "hours", start, passes->left_out, subject->gap_count,
        subject->singular_count);
    return ap_passes_write(passes,
                           &(ap_pass_legend){summary, days ? "Days from the start" : "Hours from the start",
                                             "Distance, km", "Speed, km/s", span});
}

const ap_page_kind ap_screen_page = {open_page, add, write_page, ap_passes_free};
