#include "formats/orbits/cells.h"

#include "formats/orbits/scales.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"

bool ap_cell_given(const ap_table *table, int column) {
    return ap_table_has(table, column) && !ap_is_absent(ap_table_text(table, column));
}

static bool has_length_unit(const ap_table *table, int column) {
    char name[AP_UNIT_SIZE];
    const char *bracket = strpbrk(ap_table_heading(table, column), "[(");
    return bracket && ap_unit_size(ap_unit_name(bracket, name), AP_LENGTH) > 0;
}

void ap_choose_shape_columns(ap_table *table) {
    if (!ap_table_has(table, AP_AXIS) || !ap_table_has(table, AP_ECCENTRICITY))
        return;
    for (int i = AP_PERIAPSIS; i <= AP_APOAPSIS; i++)
        if (ap_table_repeats(table, i) ||
            (ap_table_states_unit(table, AP_AXIS) ? !has_length_unit(table, i)
                                                  : ap_table_states_unit(table, i)))
            ap_table_drop(table, i);
}

bool ap_has_shape_columns(const ap_table *table) {
    int count = 0;
    for (int i = 0; i < AP_SHAPE_ELEMENTS; i++)
        count += ap_table_has(table, i);
    return count >= 2;
}

bool ap_state_cell(ap_table *table, int column, ap_written *element) {
    double value;
    if (!ap_table_number(table, column, &value))
        return false;
    *element = ap_written_as(value, ap_table_text(table, column));
    return true;
}

/* A heading Q means the periapsis, in a table that has no q and writes even e, or else a, as a capital. */
static int element_of(const ap_table *table, int column) {
    if (column != AP_APOAPSIS || ap_table_has(table, AP_PERIAPSIS) || *ap_table_heading(table, column) != 'Q')
        return column;
    const char *other =
        ap_table_heading(table, ap_table_has(table, AP_ECCENTRICITY) ? AP_ECCENTRICITY : AP_AXIS);
    return (*other == 'E' || *other == 'A') && !ap_is_letter(other[1]) ? AP_PERIAPSIS : column;
}

/* With a and e alone, no column is held against another, so their digits need not be counted. */
static bool digits_matter(const ap_table *table) {
    return ap_table_has(table, AP_PERIAPSIS) || ap_table_has(table, AP_APOAPSIS) ||
           ap_table_has(table, AP_PASSAGE) || ap_table_has(table, AP_PASSAGE_JD) ||
           ap_table_has(table, AP_PASSAGE_MJD);
}

/* The first two cells that are filled must be numbers. The others only add digits, so they need not. */
static bool state_shape(ap_table *table, ap_stated *stated) {
    static const int order[] = {AP_ECCENTRICITY, AP_AXIS, AP_PERIAPSIS, AP_APOAPSIS};
    int found = 0, empty = -1;
    bool counted = digits_matter(table);
    for (int n = 0; n < AP_SHAPE_ELEMENTS; n++) {
        int column = order[n];
        double value;
        if (!ap_table_has(table, column))
            continue;
        bool open = stated->of[AP_ECCENTRICITY].value >= 1;
        if (ap_table_try_number(table, column, &value)) {
            stated->of[element_of(table, column)] =
                counted ? ap_written_as(value, ap_table_text(table, column)) : (ap_written){value, 0, true};
            found++;
        } else if (found < 2 && !open && ap_cell_given(table, column)) {
            return ap_table_number(table, column, &value);
        } else if (empty < 0) {
            empty = column;
        }
    }
    double value;
    return found >= 2 || stated->of[AP_ECCENTRICITY].value >= 1 || ap_table_number(table, empty, &value);
}

bool ap_state_orbit_cells(ap_table *table, ap_stated *stated) {
    if (!state_shape(table, stated))
        return false;
    /* An open orbit is to be refused as that, whatever else it lacks. */
    bool open = stated->of[AP_ECCENTRICITY].value >= 1;
    for (int i = AP_INCLINATION; i <= AP_ARGUMENT; i++) {
        ap_written *angle = &stated->of[i];
        angle->given =
            open ? ap_table_try_number(table, i, &angle->value) : ap_table_number(table, i, &angle->value);
        if (!angle->given && !open)
            return false;
    }
    return true;
}

/* A spreadsheet may have given 20230913.25 a decimal comma. */
static bool state_calendar_cell(ap_table *table, int column, ap_written *element) {
    char date[64];
    ap_copy_text(date, sizeof date, ap_table_text(table, column));
    char *comma = strchr(date, ',');
    if (comma && ap_is_digit(comma[1]))
        *comma = '.';
    if (!ap_parse_calendar(date, element))
        ap_table_refuse(table, column, "is not a date such as 2023-09-13.25 or 20230913.25");
    return element->given;
}

bool ap_state_time_cell(ap_table *table, int column, ap_written *element, bool *dated) {
    const char *cell = ap_table_text(table, column);
    bool modified = column == AP_EPOCH_MJD || column == AP_PASSAGE_MJD;
    double value;
    if (column >= AP_EPOCH_CAL)
        return *dated = state_calendar_cell(table, column, element);
    if (ap_table_try_number(table, column, &value)) {
        if (modified && ap_scale_of(value) == AP_CALENDAR) {
            ap_table_refuse(table, column, "is a date, YYYYMMDD, and not an MJD");
            return false;
        }
        if (column == AP_EPOCH_MJD ? value > 2 * AP_LEAST_JULIAN_DATE
                                   : modified && ap_scale_of(value) == AP_JULIAN) {
            ap_table_refuse(table, column, "is a Julian date, not a modified one");
            return false;
        }
        *element = ap_written_as(value, cell);
        element->value += modified ? AP_MJD_ORIGIN : 0;
        *dated = column >= AP_EPOCH_JD;
        return true;
    }
    const char *cause = ap_parse_julian_date(cell, &value);
    if (!cause) {
        *element = (ap_written){value, strpbrk(cell, ":.") ? 0.005 : 0.5, true};
        *dated = true;
        return true;
    }
    if (!*cell || !strpbrk(cell + 1, "-/:"))
        return ap_table_number(table, column, &value);
    char words[160] = "is no number, and as a date: ";
    ap_copy_text(words + strlen(words), sizeof words - strlen(words), cause);
    ap_table_refuse(table, column, words);
    return false;
}
