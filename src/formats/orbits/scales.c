#include "formats/orbits/scales.h"

#include "formats/text/date.h"
#include "formats/text/number.h"

enum { CENTURIES = 100000 }; /* days */

/* A time near 0 is far more often counted from the start of a simulation than from 1858. */
ap_scale ap_scale_of(double time) {
    double date;
    if (time >= AP_LEAST_CALENDAR_DATE && time < AP_MOST_CALENDAR_DATE &&
        ap_julian_date_of_digits(time, &date))
        return AP_CALENDAR;
    if (fabs(time - AP_MJD_ORIGIN) < 2 * CENTURIES)
        return AP_JULIAN;
    return fabs(time) >= 1000 && fabs(time) < 2 * CENTURIES ? AP_MODIFIED : AP_OWN_SCALE;
}

static double as_julian(double time, ap_scale scale) {
    if (scale == AP_CALENDAR)
        ap_julian_date_of_digits(time, &time);
    return scale == AP_MODIFIED ? time + AP_MJD_ORIGIN : time;
}

static void convert(ap_text *text, long line, const char *id, int element, ap_scale scale, ap_written *time) {
    if (scale != AP_MODIFIED && scale != AP_CALENDAR)
        return;
    const char *name = ap_element_name(element);
    ap_text_warn(text, line, "assumed-unit", name,
                 "%.60s: %s is %.13g, and is taken for %s; if so, call it %s_%s", id, name, time->value,
                 scale == AP_MODIFIED ? "an MJD" : "a date, YYYYMMDD", name,
                 scale == AP_MODIFIED ? "mjd" : "cal");
    time->value = as_julian(time->value, scale);
}

bool ap_unify_scales(ap_text *text, long line, const char *id, bool julian, ap_stated *stated) {
    ap_written *epoch = &stated->of[AP_EPOCH], *passage = &stated->of[AP_PASSAGE];
    ap_scale first = epoch->given ? ap_scale_of(epoch->value) : AP_OWN_SCALE;
    ap_scale second = passage->given ? ap_scale_of(passage->value) : AP_OWN_SCALE;
    bool unlike = first != second && first != AP_OWN_SCALE && second != AP_OWN_SCALE;
    if (first == AP_CALENDAR || second == AP_CALENDAR) {
        if (!unlike && !julian)
            return false;
    } else if (!unlike ||
               fabs(as_julian(epoch->value, first) - as_julian(passage->value, second)) > CENTURIES) {
        return false;
    }
    convert(text, line, id, AP_EPOCH, first, epoch);
    convert(text, line, id, AP_PASSAGE, second, passage);
    return true;
}

bool ap_parse_calendar(const char *date, ap_written *time) {
    double year, month, day;
    const char *rest = ap_scan_number(date, '.', &year);
    *time = (ap_written){0, 0.05, false};
    if (rest && !*rest)
        time->given = fabs(year) >= 1e6 && ap_scale_of(year) != AP_JULIAN &&
                      ap_julian_date_of_digits(year, &time->value);
    else if (ap_parse_julian_date(date, &time->value))
        time->given = rest && *rest == '-' && fabs(year) > 31 &&
                      (rest = ap_scan_number(rest + 1, '.', &month)) && *rest == '-' &&
                      ap_parse_number(rest + 1, &day) && ap_julian_date(year, month, day, &time->value);
    else
        time->given = true;
    return time->given;
}
