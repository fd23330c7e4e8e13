#include "report/html/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "jobs/settings.h"
#include "report/html/page.h"

#define GAP "\xc2\xa0"            /* a no-break space */
#define YEAR_10000 253402300800.0 /* in seconds from 1970 */

ap_page_clock ap_page_clock_read(ap_job *job) {
    const char *given = getenv("SOURCE_DATE_EPOCH");
    double seconds;
    if (given && ap_parse_number(given, &seconds) && seconds >= 0 && seconds < YEAR_10000)
        return (ap_page_clock){ap_time_add(AP_UNIX_EPOCH, seconds), true};
    if (given && *given)
        ap_job_warn(job, "bad-value", (ap_place){.field = "SOURCE_DATE_EPOCH"},
                    "SOURCE_DATE_EPOCH: \"%.40s\" is not a count of seconds since 1970, so the report goes "
                    "by the clock",
                    given);
    return (ap_page_clock){ap_present_time(), false};
}

void ap_html_clock(ap_sink *page, const ap_page_clock *clock) {
    char now[AP_TIME_TEXT_SIZE];
    ap_html_element(page, "p class=\"aside\"", "The time to TCA is counted from %s UTC, %s.",
                    ap_time_in_words(clock->now, now),
                    clock->fixed ? "as set by SOURCE_DATE_EPOCH" : "when this page was made");
}

const char *ap_time_in_words(ap_time time, char text[AP_TIME_TEXT_SIZE]) {
    ap_time_format(time, text);
    text[strcspn(text, ".")] = '\0';
    char *gap = strchr(text, 'T');
    if (gap)
        *gap = ' ';
    return text;
}

const char *ap_wait_in_words(double seconds, char text[AP_TIME_TEXT_SIZE]) {
    long long minutes = (long long)(fabs(seconds) / 60), hours = minutes / 60, days = hours / 24;
    const char *before = seconds < 0 ? "" : "in ", *after = seconds < 0 ? " ago" : "";
    if (days >= 10)
        snprintf(text, AP_TIME_TEXT_SIZE, "%s%d" GAP "d%s", before, (int)days, after);
    else if (days > 1)
        snprintf(text, AP_TIME_TEXT_SIZE, "%s%d" GAP "d %d" GAP "h%s", before, (int)days, (int)(hours % 24),
                 after);
    else if (hours > 1)
        snprintf(text, AP_TIME_TEXT_SIZE, "%s%d" GAP "h%s", before, (int)hours, after);
    else
        snprintf(text, AP_TIME_TEXT_SIZE, "%s%d" GAP "min%s", before, (int)minutes, after);
    return text;
}

void ap_html_wait_cell(ap_sink *page, double seconds) {
    char text[AP_TIME_TEXT_SIZE];
    bool soon = seconds >= 0 && seconds < AP_SECONDS_PER_DAY;
    ap_html_element(page, soon ? "td class=\"number soon\"" : "td class=\"number\"", "%s",
                    ap_wait_in_words(seconds, text));
}
