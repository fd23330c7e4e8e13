#include "formats/text/date.h"

#include "formats/text/ascii.h"
#include "formats/text/number.h"

static const char not_a_date[] = "not a date such as 2024-02-01T12:00:00";

/* One part of a date: a number of `digits` digits, or a month by name when `digits` is 0. */
typedef struct {
    int value, digits;
} part;

static const char *scan_integer(const char *text, part *number) {
    *number = (part){0, 0};
    for (; ap_is_digit(*text) && number->digits < 8; text++, number->digits++)
        number->value = 10 * number->value + (*text - '0');
    return number->digits ? text : NULL;
}

static const char *scan_part(const char *text, part *found) {
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                         "jul", "aug", "sep", "oct", "nov", "dec"};
    while (*text && strchr("-/., ", *text))
        text++;
    for (int month = 0; month < 12; month++) {
        if (!ap_after(text, months[month]))
            continue;
        *found = (part){month + 1, 0};
        while (ap_is_letter(*text))
            text++;
        return text;
    }
    return scan_integer(text, found);
}

/* Scans the date, and leaves `*text` after it. */
static const char *scan_date(const char **text, ap_time *time) {
    part a, b, c;
    const char *at = scan_part(*text, &a);
    if (at && a.digits == 8) {
        *text = at;
        return ap_time_from_date(a.value / 10000, a.value / 100 % 100, a.value % 100, time) ? NULL
                                                                                            : not_a_date;
    }
    bool dotted = at && *at == '.'; /* 01.02.2024 has the day first everywhere */
    if (!at || !(at = scan_part(at, &b)))
        return not_a_date;
    if (a.digits == 4 && b.digits == 3) {
        ap_time next_year;
        if (!ap_time_from_date(a.value, 1, 1, time) || !ap_time_from_date(a.value + 1, 1, 1, &next_year))
            return not_a_date;
        time->day += b.value - 1;
        *text = at;
        return b.value >= 1 && time->day < next_year.day ? NULL : "that year has no such day";
    }
    if (!(at = scan_part(at, &c)) || (a.digits != 4 && c.digits != 4))
        return not_a_date;
    part year = a, month = b, day = c;
    if (a.digits != 4) {
        bool day_first = b.digits == 0 || (a.digits > 0 && (dotted || a.value > 12));
        if (!day_first && a.digits > 0 && b.value <= 12 && a.value != b.value)
            return "the day and the month could be either way round; write the year first, as in 2024-02-01";
        year = c;
        month = day_first ? b : a;
        day = day_first ? a : b;
    }
    *text = at;
    return day.digits && ap_time_from_date(year.value, month.value, day.value, time)
               ? NULL
               : "there is no such date";
}

/* `text` starts with a digit. */
static const char *scan_clock(const char *text, double *seconds) {
    part hour, minute;
    double second = 0;
    const char *start = text;
    text = scan_integer(text, &hour);
    if (hour.digits == 6) { /* 223752.618 */
        minute.value = hour.value / 100 % 100;
        hour.value /= 10000;
        text = ap_scan_number(start + 4, ',', &second);
    } else if (*text != ':' || !(text = scan_integer(text + 1, &minute))) {
        return NULL;
    } else if (*text == ':') {
        text = ap_is_digit(text[1]) ? ap_scan_number(text + 1, ',', &second) : NULL;
    }
    if (!text)
        return NULL;
    text = ap_skip_space(text);
    if (ap_after(text, "am") || ap_after(text, "pm")) {
        if (hour.value < 1 || hour.value > 12)
            return NULL;
        hour.value = hour.value % 12 + (ap_upper(*text) == 'P' ? 12 : 0);
        text = ap_skip_space(text + 2);
    }
    bool last_minute = hour.value == 23 && minute.value == 59;
    *seconds = 3600.0 * hour.value + 60.0 * minute.value + second;
    return hour.value < 24 && minute.value < 60 && second < (last_minute ? 61 : 60) ? text : NULL;
}

/* Scans Z, UTC or GMT, and an offset such as +01:00 or -0500. */
static const char *scan_zone(const char *text, double *offset) {
    text += ap_after(text, "utc") || ap_after(text, "gmt") ? 3 : ap_upper(*text) == 'Z';
    if (*text != '+' && *text != '-')
        return text;
    double sign = *text == '-' ? -1 : 1;
    part hours, minutes = {0, 0};
    if (!(text = scan_integer(text + 1, &hours)) ||
        (*text == ':' && !(text = scan_integer(text + 1, &minutes))))
        return NULL;
    if (hours.digits == 4 && minutes.digits == 0) {
        minutes.value = hours.value % 100;
        hours.value /= 100;
    }
    *offset = sign * (3600.0 * hours.value + 60.0 * minutes.value);
    return hours.value <= 14 && minutes.value < 60 ? text : NULL;
}

static const char *skip_weekday(const char *text) {
    static const char *const days[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
    for (size_t i = 0; i < sizeof days / sizeof *days; i++)
        if (ap_after(text, days[i]))
            return text + strcspn(text, ", ");
    return text;
}

const char *ap_parse_time(const char *text, ap_time *time) {
    char plain[128];
    if (strlen(text) >= sizeof plain)
        return not_a_date;
    ap_copy_text(plain, sizeof plain, text);
    ap_make_plain(plain);
    text = skip_weekday(ap_skip_space(plain));
    ap_time found;
    const char *cause = scan_date(&text, &found);
    if (cause)
        return cause;
    text = ap_skip_space(text + (ap_upper(*text) == 'T' || *text == ',' || *text == '_'));
    if (*text == '-')
        return "what follows the date could be a time or a zone; put a T before a time";
    if (ap_is_digit(*text) && !(text = scan_clock(text, &found.second)))
        return "there is no such time of day";
    double offset = 0;
    if (!(text = scan_zone(text, &offset)) || *ap_skip_space(text))
        return not_a_date;
    *time = offset != 0 ? ap_time_add(found, -offset) : found;
    return NULL;
}

static bool is_whole(double x, double least, double most) { return x >= least && x <= most && x == floor(x); }

/* The Julian date of the day before the first of a month. Years start in March, so leap days come last. */
static double eve_of_month(double year, double month, bool gregorian) {
    if (month <= 2)
        year -= 1, month += 12;
    double century = floor(year / 100), reform = gregorian ? 2 - century + floor(century / 4) : 0;
    return floor(365.25 * (year + 4716)) + floor(30.6001 * (month + 1)) + reform - 1524.5;
}

bool ap_julian_date(double year, double month, double day, double *julian_date) {
    if (!is_whole(year, -4712, 99999) || !is_whole(month, 1, 12))
        return false;
    bool gregorian = year * 10000 + month * 100 + day >= 15821015;
    double eve = eve_of_month(year, month, gregorian);
    *julian_date = eve + day;
    return day >= 1 && day < eve_of_month(year, month + 1, gregorian) - eve + 1;
}

bool ap_julian_date_of_digits(double digits, double *julian_date) {
    double size = fabs(digits);
    return ap_julian_date(trunc(digits / 10000), fmod(floor(size / 100), 100), fmod(size, 100), julian_date);
}

const char *ap_parse_julian_date(const char *text, double *julian_date) {
    ap_time time;
    const char *cause = ap_parse_time(text, &time);
    if (!cause) {
        *julian_date = (double)time.day + AP_MJD_ORIGIN + time.second / AP_SECONDS_PER_DAY;
        return NULL;
    }
    part year, month;
    double day;
    const char *at = scan_integer(ap_skip_space(text), &year);
    bool fractional = at && year.digits == 4 && (at = scan_part(at, &month)) && *at && strchr("-/ ", *at) &&
                      strchr(at, '.') && ap_parse_number(at + 1, &day);
    return fractional && ap_julian_date(year.value, month.value, day, julian_date) ? NULL : cause;
}
