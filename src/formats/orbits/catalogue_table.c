#include "formats/orbits/catalogue_table.h"

#include <math.h>

#include "formats/orbits/cells.h"
#include "formats/orbits/motion.h"
#include "formats/orbits/scales.h"
#include "formats/text/ascii.h"

enum {
    DIAMETER = AP_SHARED_COLUMNS,
    MAGNITUDE,
    ALBEDO,
    EQUINOX,
    MOTION,
    PERIOD,
    ID,
    DESIGNATION,
    NAME,
    COLUMNS
};

/* The catalogues fix the units: au, degrees, Julian dates, and kilometres for the diameter. A small omega is
 * the usual sign for the argument of perihelion, and the W beside it is then the node. */
static const ap_column columns[COLUMNS] = {
    [AP_AXIS] = {"a|semimajor_axis", false, AP_PLAIN},
    [AP_ECCENTRICITY] = {"e|eccentricity", true, AP_PLAIN},
    [AP_PERIAPSIS] = {"=q|perihelion_distance", false, AP_PLAIN},
    [AP_APOAPSIS] = {"=Q|ad|aphelion_distance", false, AP_PLAIN},
    [AP_INCLINATION] = {"i|incl|inclination", true, AP_ANGLE},
    [AP_NODE] = {"om|=Omega|=OMEGA|ascending_node", true, AP_ANGLE},
    [AP_ARGUMENT] = {"w|argument_of_perihelion", true, AP_ANGLE},
    [AP_EPOCH] = {"epoch", false, AP_PLAIN},
    [AP_MEAN_ANOMALY] = {"ma|mean_anomaly|=M", false, AP_ANGLE},
    [AP_TRUE_ANOMALY] = {"nu|true_anomaly", false, AP_ANGLE},
    [AP_PASSAGE] = {"tp", false, AP_PLAIN},
    [AP_EPOCH_JD] = {AP_EPOCH_JD_NAMES, false, AP_PLAIN},
    [AP_EPOCH_MJD] = {AP_EPOCH_MJD_NAMES, false, AP_PLAIN},
    [AP_PASSAGE_JD] = {AP_PASSAGE_JD_NAMES, false, AP_PLAIN},
    [AP_PASSAGE_MJD] = {AP_PASSAGE_MJD_NAMES, false, AP_PLAIN},
    [AP_EPOCH_CAL] = {AP_EPOCH_CAL_NAMES, false, AP_PLAIN},
    [AP_PASSAGE_CAL] = {AP_PASSAGE_CAL_NAMES, false, AP_PLAIN},
    [DIAMETER] = {"diameter|diameter_km|diam_km", false, AP_PLAIN},
    [MAGNITUDE] = {"H|absolute_magnitude", false, AP_PLAIN},
    [ALBEDO] = {"albedo", false, AP_PLAIN},
    [EQUINOX] = {"equinox", false, AP_PLAIN},
    [MOTION] = {"=n", false, AP_PLAIN},
    [PERIOD] = {"=P", false, AP_PLAIN},
    [ID] = {"pdes|full_name|spkid|id|name|targetname", false, AP_PLAIN},
    [DESIGNATION] = {"designation", false, AP_PLAIN},
    [NAME] = {"name|full_name", false, AP_PLAIN}};

/* The columns that can give a time, the preferred one first. */
enum { SCALES = 4 };
static const int epochs[SCALES] = {AP_EPOCH, AP_EPOCH_JD, AP_EPOCH_MJD, AP_EPOCH_CAL};
static const int passages[SCALES] = {AP_PASSAGE, AP_PASSAGE_JD, AP_PASSAGE_MJD, AP_PASSAGE_CAL};

bool ap_jpl_table_detect(ap_text *text) {
    static const ap_column own[] = {
        {"e", true, AP_PLAIN}, {"i", true, AP_ANGLE}, {"om", true, AP_ANGLE}, {"w", true, AP_ANGLE}};
    return ap_table_fits(text, own, sizeof own / sizeof *own);
}

bool ap_catalogue_table_detect(ap_text *text) { return ap_table_fits(text, columns, COLUMNS); }

static bool has_time(const ap_table *table, const int choices[SCALES]) {
    for (int i = 0; i < SCALES; i++)
        if (ap_table_has(table, choices[i]))
            return true;
    return false;
}

static bool state_time(ap_table *table, const int choices[SCALES], ap_written *element) {
    bool dated;
    for (int i = 0; i < SCALES; i++)
        if (ap_cell_given(table, choices[i]))
            return ap_state_time_cell(table, choices[i], element, &dated);
    return true;
}

static bool state_if_given(ap_table *table, int column, ap_written *element) {
    return !ap_cell_given(table, column) || ap_state_cell(table, column, element);
}

static bool is_placed_by_anomaly(const ap_table *table, const ap_stated *stated) {
    return stated->of[AP_EPOCH].given &&
           (ap_cell_given(table, AP_MEAN_ANOMALY) || ap_cell_given(table, AP_TRUE_ANOMALY));
}

static bool state_place(ap_table *table, ap_stated *stated) {
    ap_written *of = stated->of;
    int anomaly = ap_cell_given(table, AP_MEAN_ANOMALY) ? AP_MEAN_ANOMALY : AP_TRUE_ANOMALY;
    if (is_placed_by_anomaly(table, stated)) {
        /* The time of perihelion can then only add digits, so a cell that is no number is passed over. */
        double value;
        bool dated;
        for (int i = 0; passages[i] != AP_PASSAGE_CAL && !of[AP_PASSAGE].given; i++)
            if (ap_table_has(table, passages[i]) && ap_table_try_number(table, passages[i], &value) &&
                !ap_state_time_cell(table, passages[i], &of[AP_PASSAGE], &dated))
                return false;
        return ap_state_cell(table, anomaly, &of[anomaly]);
    }
    if (!state_time(table, passages, &of[AP_PASSAGE]))
        return false;
    if (!of[AP_PASSAGE].given)
        ap_table_refuse_as(table, ap_cell_given(table, anomaly) ? AP_EPOCH : AP_MEAN_ANOMALY,
                           (ap_fault){"missing-field", "is empty, and there is no tp"});
    return of[AP_PASSAGE].given;
}

static bool state_times(ap_text *text, ap_table *table, const char *id, ap_orbit_need need,
                        ap_stated *stated) {
    if (!state_time(table, epochs, &stated->of[AP_EPOCH]) ||
        (need >= AP_NEED_MOTION && !state_place(table, stated)))
        return false;
    ap_unify_scales(text, ap_table_line(table), id, true, stated);
    if (need >= AP_NEED_MOTION && !is_placed_by_anomaly(table, stated))
        stated->of[AP_EPOCH] = stated->of[AP_PASSAGE];
    return true;
}

static bool state_size(ap_table *table, ap_stated *stated) {
    if (ap_cell_given(table, DIAMETER))
        return ap_state_cell(table, DIAMETER, &stated->of[AP_DIAMETER]);
    if (ap_cell_given(table, MAGNITUDE))
        return ap_state_cell(table, MAGNITUDE, &stated->of[AP_MAGNITUDE]) &&
               state_if_given(table, ALBEDO, &stated->of[AP_ALBEDO]);
    ap_table_refuse_as(
        table, DIAMETER,
        (ap_fault){"no-radius", "is empty, and there is no H to estimate it from; see --distance"});
    return false;
}

static bool is_j2000(ap_table *table) {
    if (!ap_cell_given(table, EQUINOX) || strstr(ap_table_text(table, EQUINOX), "2000"))
        return true;
    ap_table_refuse_as(table, EQUINOX, (ap_fault){"wrong-frame", "is not J2000"});
    return false;
}

/* The best fit of n or P. Horizons has them in degrees and days, but a user may have converted them. */
static ap_centre_fit fit_of_column(const ap_table *table, int column, ap_written a) {
    static const double units[] = {1, 1 / 365.25, AP_SECONDS_PER_DAY, 180 / M_PI, 180 / M_PI / 365.25};
    double value = 0;
    ap_table_try_number(table, column, &value);
    ap_written motion = ap_written_as(value, ap_table_text(table, column));
    if (column == PERIOD)
        motion = (ap_written){360 / value, 360 / value * motion.doubt / value, true};
    ap_centre_fit best = AP_NOT_SOLAR;
    for (int i = 0; i < (column == PERIOD ? 3 : 5) && best == AP_NOT_SOLAR; i++)
        best = ap_fit_of_motion(a, motion, units[i]);
    return best;
}

/* astroquery does not record the centre, but the mean motion or the period shows its GM. */
static bool is_about_sun(ap_text *text, ap_table *table, const char *id, const ap_stated *stated) {
    ap_shape shape;
    double value;
    int column = MOTION;
    while (column <= PERIOD &&
           !(ap_table_has(table, column) && ap_table_try_number(table, column, &value) && value > 0))
        column++;
    if (column > PERIOD || !ap_shape_of(stated->of, &shape) || !(shape.a > 0))
        return true;
    ap_written a = {shape.a, shape.a_doubt, true};
    if (shape.from[0] == AP_AXIS)
        a = ap_written_as(shape.a, ap_table_text(table, AP_AXIS));
    ap_centre_fit fit = fit_of_column(table, column, a);
    const char *name = ap_table_heading(table, column);
    if (fit == AP_NEARLY_SOLAR)
        ap_text_warn(text, ap_table_line(table), "inconsistent", name, "%.60s: %.60s " AP_NEARLY_SOLAR_WORDS,
                     id, name);
    else if (fit == AP_NOT_SOLAR)
        ap_table_refuse_as(table, column,
                           (ap_fault){"wrong-frame", "does not fit an orbit of this size in au about the "
                                                     "Sun; ask Horizons for location='500@10'"});
    return fit != AP_NOT_SOLAR;
}

static void read_row(ap_text *text, ap_table *table, const ap_orbit_sink *sink) {
    char label[AP_LINE_LABEL_SIZE];
    ap_stated stated = {0};
    ap_shape shape;
    if (!ap_state_orbit_cells(table, &stated) || !is_j2000(table))
        return;
    bool open = stated.of[AP_ECCENTRICITY].value >= 1 && ap_shape_of(stated.of, &shape) && shape.e >= 1;
    const char *id = ap_row_id(table, *ap_table_text(table, ID) ? ID : DESIGNATION, label);
    if (open ||
        (is_about_sun(text, table, id, &stated) && state_times(text, table, id, sink->need, &stated) &&
         (sink->need < AP_NEED_RADIUS || state_size(table, &stated))))
        ap_stated_deliver(text, &stated, id, ap_table_text(table, NAME), ap_table_line(table), sink);
}

/* Whether the header has the fields that every row will need. */
static bool has_fields(ap_text *text, const ap_table *table, ap_orbit_need need) {
    bool dated = has_time(table, epochs);
    bool placed = ap_table_has(table, AP_MEAN_ANOMALY) || ap_table_has(table, AP_TRUE_ANOMALY);
    const char *lack = NULL, *key = NULL, *code = "missing-field";
    if (!ap_has_shape_columns(table))
        key = "a", lack = "a or q";
    else if (need >= AP_NEED_MOTION && !(dated && placed) && !has_time(table, passages))
        key = dated ? "ma" : "epoch", lack = "epoch and ma, or tp";
    else if (need >= AP_NEED_RADIUS && !ap_table_has(table, DIAMETER) && !ap_table_has(table, MAGNITUDE))
        code = "no-radius", key = "diameter", lack = "diameter or H, unless --distance is given";
    if (lack)
        ap_text_refuse(text, ap_text_line_number(text), code, key, "a JPL export needs the fields %s", lack);
    return !lack;
}

static bool has_usual_units(ap_table *table, ap_orbit_need need) {
    return ap_table_expect_unit(table, AP_AXIS, "au") && ap_table_expect_unit(table, AP_PERIAPSIS, "au") &&
           ap_table_expect_unit(table, AP_APOAPSIS, "au") && ap_table_expect_unit(table, AP_EPOCH, "JD") &&
           ap_table_expect_unit(table, AP_EPOCH_MJD, "MJD") &&
           (need < AP_NEED_MOTION || ap_table_expect_unit(table, AP_PASSAGE, "JD")) &&
           (need < AP_NEED_RADIUS || ap_table_expect_unit(table, DIAMETER, "km"));
}

static void warn_of_unread(ap_table *table, ap_orbit_need need) {
    ap_table_warn_unread(table, "q|" AP_FRAME_NAMES);
    if (!has_time(table, epochs))
        ap_table_warn_unread(table, "*epoch*|*mjd*|*_jd|datetime*|" AP_TIME_NAMES);
    if (need >= AP_NEED_RADIUS)
        ap_table_warn_unread(table, "radius*|mass*");
    if (need >= AP_NEED_RADIUS && !ap_table_has(table, DIAMETER))
        ap_table_warn_unread(table, "diam*|*_diam*|d_km|size|size_*");
    if (need >= AP_NEED_RADIUS && !ap_table_has(table, ALBEDO))
        ap_table_warn_unread(table, "*albedo*|pv|p_v");
}

/* JPL rounds its calendar dates, so they serve only where no number does. Its own orbits are all about the
 * Sun. */
static void choose_columns(ap_table *table, ap_orbit_need need) {
    bool moving = need >= AP_NEED_MOTION, timed = false;
    ap_choose_shape_columns(table);
    if (ap_table_has(table, AP_MEAN_ANOMALY) || !moving)
        ap_table_drop(table, AP_TRUE_ANOMALY);
    for (int i = 0; i < SCALES - 1; i++) {
        timed = timed || ap_table_has(table, epochs[i]) || (moving && ap_table_has(table, passages[i]));
        if (!moving || ap_table_has(table, passages[i]))
            ap_table_drop(table, AP_PASSAGE_CAL);
    }
    if (timed)
        ap_table_drop(table, AP_EPOCH_CAL);
    for (int i = MOTION; i <= PERIOD; i++)
        if (ap_table_repeats(table, i) || !ap_after(ap_table_heading(table, AP_NODE), "Omega"))
            ap_table_drop(table, i);
}

void ap_catalogue_table_read(ap_text *text, const ap_orbit_sink *sink) {
    ap_table *table = ap_table_start(text, columns, COLUMNS);
    if (!table)
        return;
    choose_columns(table, sink->need);
    if (ap_table_settle(table) && has_fields(text, table, sink->need) && has_usual_units(table, sink->need)) {
        warn_of_unread(table, sink->need);
        while (ap_table_next(table))
            read_row(text, table, sink);
    }
    ap_table_close(table);
}
