/* One self-contained HTML page: no script, and nothing fetched. Whatever may come from a user goes through
 * ap_html_text or ap_html_element, and so stays text. */
#ifndef AP_REPORT_HTML_PAGE_H
#define AP_REPORT_HTML_PAGE_H

#include "report/sink.h"

enum { AP_RISK_DIGITS = 3 };

void ap_html_open(ap_sink *page, const char *title);
void ap_html_close(ap_sink *page);

/** Writes markup of our own. */
void ap_html_markup(ap_sink *page, const char *markup);

void ap_html_text(ap_sink *page, const char *text);

/** <tag>text</tag>. `tag` is ours, and may have attributes. The text is cut at 2,000 bytes. */
void ap_html_element(ap_sink *page, const char *tag, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/** A box for a page's finding, as an <h2> and paragraphs. `tone` is a verdict's name, "unjudged" or
 *  "incomplete". */
void ap_html_banner_start(ap_sink *page, const char *tone);
void ap_html_banner_end(ap_sink *page);

/** What lies between these is hidden until the reader opens it, by a label such as "12 inputs". */
void ap_html_fold_start(ap_sink *page, size_t count, const char *things);
void ap_html_fold_end(ap_sink *page);

/** Starts a table of results with these headings, which are ended by NULL. A narrow screen hides them, so a
 *  cell that does not explain itself needs a `data-label`. */
void ap_html_table_start(ap_sink *page, const char *const *headings);
void ap_html_table_end(ap_sink *page);

/** A cell of warnings, from their codes joined by ';'. */
void ap_html_codes_cell(ap_sink *page, const char *codes);

/** A row of a table that has its headings on the left. */
void ap_html_fact(ap_sink *page, const char *label, const char *text);

/** A probability to AP_RISK_DIGITS. Returns `text`. */
static inline const char *ap_risk_in_words(const appulse_scaled *risk, char text[AP_NUMBER_SIZE]) {
    ap_format_number(text, risk->mantissa.value, risk->exponent, AP_RISK_DIGITS, AP_NEAREST);
    return text;
}

static inline const char *ap_plural(size_t count) { return count == 1 ? "" : "s"; }

#endif
