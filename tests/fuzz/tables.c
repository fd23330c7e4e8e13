/* Plain tables, and the numbers, dates and units in their cells. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/records/table.h"
#include "formats/text/date.h"
#include "formats/text/decimal.h"
#include "formats/text/number.h"
#include "harness.h"

/* One column of each quantity, under the names that the example tables use. */
static const ap_column columns[] = {{"id", true, AP_PLAIN},         {"sigma_x|a1", false, AP_LENGTH},
                                    {"x|a2", false, AP_LENGTH},     {"period1", false, AP_DURATION},
                                    {"window", false, AP_DURATION}, {"i1", false, AP_ANGLE},
                                    {"date", false, AP_PLAIN}};

enum { COLUMNS = sizeof columns / sizeof *columns };

/* A number agrees with the C library's, and comes back from its own text. */
static void check_number(const char *cell) {
    double value, again;
    if (!ap_parse_number(cell, &value))
        return;
    if (!cell[strspn(cell, "+-.0123456789eE")])
        REQUIRE(value == strtod(cell, NULL));
    char text[AP_NUMBER_SIZE];
    ap_format_number(text, value, 0, AP_ALL_DIGITS, AP_NEAREST);
    REQUIRE(ap_parse_number(text, &again) && again == value);
}

static void check_date(const char *cell) {
    ap_time time;
    double julian_date;
    REQUIRE(ap_parse_julian_date(cell, &julian_date) || isfinite(julian_date));
    if (ap_parse_time(cell, &time))
        return;
    REQUIRE(time.second >= 0 && time.second < 86401);
    char text[AP_TIME_TEXT_SIZE];
    ap_time_format(time, text);
    REQUIRE(strlen(text) < sizeof text);
}

long fuzz_read(ap_text *text) {
    ap_table *table = ap_table_open(text, columns, COLUMNS);
    if (!table)
        return 0;
    ap_table_warn_unread(table, "rho|cov*|*_xy|*epoch*|=Q");
    while (ap_table_next(table)) {
        for (int i = 0; i < COLUMNS; i++) {
            const char *cell = ap_table_text(table, i);
            double value;
            if (!*cell)
                continue;
            REQUIRE(fuzz_is_utf8(cell));
            REQUIRE(!ap_table_number(table, i, &value) || isfinite(value));
            REQUIRE(isfinite(ap_compound_unit_size(cell, 2, 1)));
            check_number(cell);
            check_date(cell);
        }
    }
    ap_table_close(table);
    return 1; /* a header alone is a table */
}
