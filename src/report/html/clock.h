/* The moment from which a page counts the time to each TCA, and times in words. */
#ifndef AP_REPORT_HTML_CLOCK_H
#define AP_REPORT_HTML_CLOCK_H

#include "orbit/time.h"
#include "report/sink.h"

typedef struct {
    ap_time now;
    bool fixed; /* by SOURCE_DATE_EPOCH, so that the same run gives the same bytes */
} ap_page_clock;

ap_page_clock ap_page_clock_read(ap_job *job);

/** The paragraph that says from when the times are counted. */
void ap_html_clock(ap_sink *page, const ap_page_clock *clock);

/** To the second, such as 2026-03-16 11:42:07. Returns `text`. */
const char *ap_time_in_words(ap_time time, char text[AP_TIME_TEXT_SIZE]);

/** Such as "in 9 h" or "3 d 2 h ago". It never overstates the time left. Returns `text`. */
const char *ap_wait_in_words(double seconds, char text[AP_TIME_TEXT_SIZE]);

/** The same as a table's cell, which stands out when less than a day is left. */
void ap_html_wait_cell(ap_sink *page, double seconds);

#endif
