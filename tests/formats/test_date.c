#include "formats/text/date.h"
#include "support/testing.h"

static void assert_reads(const char *text, const char *expected) {
    ap_time time;
    char written[AP_TIME_TEXT_SIZE];
    const char *cause = ap_parse_time(text, &time);
    if (cause)
        fail_msg("%s: %s", text, cause);
    ap_time_format(time, written);
    assert_string_equal(written, expected);
}

static void spellings_of_one_instant(void **state) {
    (void)state;
    const char *const texts[] = {"2010-03-13T22:37:52.618",       "2010-03-13 22:37:52.618Z",
                                 "2010-072T22:37:52.618",         "2010/03/13 22:37:52.618 UTC",
                                 "13 Mar 2010 22:37:52.618",      "March 13, 2010 10:37:52.618 PM",
                                 "2010-03-14T00:07:52.618+01:30", "13.03.2010 22:37:52,618",
                                 "20100313T223752.618Z",          "Sat, 13 Mar 2010 22:37:52.618 GMT",
                                 "2010-03-13_22:37:52.618",       "2010\u221203\u221213\t22:37:52.618"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_reads(texts[i], "2010-03-13T22:37:52.618000Z");
    assert_reads("2024-02-29", "2024-02-29T00:00:00.000000Z");
    assert_reads("2016-12-31T23:59:60.5", "2016-12-31T23:59:60.500000Z");
    assert_reads("2023-12-31T23:59:59.9999999", "2024-01-01T00:00:00.000000Z");
}

static void doubtful_dates_are_refused(void **state) {
    (void)state;
    const char *const texts[] = {"",
                                 "01/02/2024",
                                 "2023-02-29",
                                 "2023-366",
                                 "2023-13-01",
                                 "2023-01-01T25:00",
                                 "2023-01-01T12:61",
                                 "2023-01-01 noon",
                                 "2023-01-01-10:30"};
    ap_time time;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (!ap_parse_time(texts[i], &time))
            fail_msg("took \"%s\"", texts[i]);
}

static void julian_dates_follow_the_calendar_of_their_time(void **state) {
    (void)state;
    const double known[][4] = {{2000, 1, 1.5, 2451545},   {1957, 10, 4.81, 2436116.31},
                               {1600, 12, 31, 2305812.5}, {837, 4, 10.3, 2026871.8},
                               {-123, 12, 31, 1676496.5}, {-1000, 2, 29, 1355866.5}};
    double date;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        assert_true(ap_julian_date(known[i][0], known[i][1], known[i][2], &date));
        assert_near(date, known[i][3], 1e-9);
    }
    assert_true(ap_julian_date_of_digits(-1231231, &date) && date == 1676496.5);
    assert_false(ap_julian_date(1900, 2, 29, &date) || ap_julian_date(2000, 13, 1, &date) ||
                 ap_julian_date(2000, 1, 0.5, &date));
    const char *const texts[] = {"2023-09-13.25", "2023-Sep-13.25", "2023 09 13.25", "2023-09-13T06:00:00"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_true(!ap_parse_julian_date(texts[i], &date) && date == 2460200.75);
    assert_non_null(ap_parse_julian_date("2023-09-31.5", &date));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(spellings_of_one_instant),
                                       cmocka_unit_test(doubtful_dates_are_refused),
                                       cmocka_unit_test(julian_dates_follow_the_calendar_of_their_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
