#include "formats/orbits/orbit_table.h"

#include "formats/orbits/cells.h"
#include "formats/orbits/scales.h"
#include "formats/text/ascii.h"

enum { SMALL_M = AP_SHARED_COLUMNS, RADIUS, MAGNITUDE, MASS, FORMAT, ID, NAME, COLUMNS };

static const ap_column columns[COLUMNS] = {[AP_AXIS] = {"a", false, AP_LENGTH},
                                           [AP_ECCENTRICITY] = {"e", false, AP_PLAIN},
                                           [AP_PERIAPSIS] = {"=q", false, AP_LENGTH},
                                           [AP_APOAPSIS] = {"=Q", false, AP_LENGTH},
                                           [AP_INCLINATION] = {"i|inc|incl", true, AP_ANGLE},
                                           [AP_NODE] = {"node|raan", true, AP_ANGLE},
                                           [AP_ARGUMENT] = {"peri|argp|argPeri", true, AP_ANGLE},
                                           [AP_EPOCH] = {"epoch", false, AP_DURATION},
                                           [AP_MEAN_ANOMALY] = {"mean_anomaly|=M|ma|=m", false, AP_ANGLE},
                                           [AP_TRUE_ANOMALY] = {"true_anomaly|f|nu|ta", false, AP_ANGLE},
                                           [AP_PASSAGE] = {"tp|t_p|t_peri", false, AP_DURATION},
                                           [AP_EPOCH_JD] = {AP_EPOCH_JD_NAMES, false, AP_PLAIN},
                                           [AP_EPOCH_MJD] = {AP_EPOCH_MJD_NAMES, false, AP_PLAIN},
                                           [AP_PASSAGE_JD] = {AP_PASSAGE_JD_NAMES, false, AP_PLAIN},
                                           [AP_PASSAGE_MJD] = {AP_PASSAGE_MJD_NAMES, false, AP_PLAIN},
                                           [AP_EPOCH_CAL] = {AP_EPOCH_CAL_NAMES, false, AP_PLAIN},
                                           [AP_PASSAGE_CAL] = {AP_PASSAGE_CAL_NAMES, false, AP_PLAIN},
                                           [SMALL_M] = {"=m", false, AP_PLAIN},
                                           [RADIUS] = {"radius", false, AP_LENGTH},
                                           [MAGNITUDE] = {"=H", false, AP_PLAIN},
                                           [MASS] = {"mass", false, AP_PLAIN},
                                           [FORMAT] = {"=FORMAT", false, AP_PLAIN},
                                           [ID] = {"id|name|ObjID", false, AP_PLAIN},
                                           [NAME] = {"name", false, AP_PLAIN}};

enum { NONE = -1 };

/* A table in hand, with the one column that was chosen for each purpose. */
typedef struct {
    ap_text *text;
    ap_table *table;
    const ap_orbit_sink *sink;
    int epoch, place, mass;
    bool openorb, odd_format;
    /* Rows whose times are bare numbers, and those of them that look like dates. */
    long bare_rows, calendar_rows, calendar_line;
} reading;

bool ap_orbit_cells(ap_text *text, ap_table *table, int first, const char *id, appulse_orbit *orbit) {
    enum { A, E, I, NODE, PERI };
    double cell[PERI + 1] = {0};
    if (!ap_table_number(table, first + E, &cell[E]))
        return false;
    /* A parabola has no semi-major axis, so an open orbit is refused before its other cells are read. */
    for (int i = A; i <= PERI && cell[E] < 1; i++)
        if (i != E && !ap_table_number(table, first + i, &cell[i]))
            return false;
    *orbit = (appulse_orbit){cell[A], cell[E], ap_radians(cell[I]), ap_radians(cell[NODE]),
                             ap_radians(cell[PERI])};
    return ap_orbit_accept(text, ap_table_line(table), id, orbit);
}

static bool read_size(ap_table *table, int column, double *value) {
    if (!ap_table_number(table, column, value))
        return false;
    if (*value < 0)
        ap_table_refuse(table, column, "cannot be negative");
    return *value >= 0;
}

/* Sorcha's formats are KEP and COM. A B before them means the barycentre, and an EQ after them the equator.
 */
static bool state_frame(reading *r, ap_stated *stated) {
    const char *format = ap_table_text(r->table, FORMAT), *cause = NULL;
    if (!*format)
        return true;
    size_t length = strlen(format);
    stated->equatorial = ap_is_among(format, length, "KEPEQ|COMEQ");
    bool solar = stated->equatorial || ap_is_among(format, length, "KEP|COM");
    if (ap_is_among(format, length, "BKEP|BCOM|BKEPEQ|BCOMEQ"))
        cause = "is about the barycentre; convert the orbit to KEP or COM, which are about the Sun";
    else if (r->sink->refuse_heliocentric && solar)
        cause = "is Sorcha's, whose orbits are about the Sun";
    if (cause)
        ap_table_refuse_as(r->table, FORMAT, (ap_fault){"wrong-frame", cause});
    if (!cause && !solar && !r->odd_format)
        ap_text_warn(r->text, ap_table_line(r->table), "bad-value", "FORMAT",
                     "FORMAT: \"%.60s\" is not known, so the elements are taken as their headings say",
                     format);
    r->odd_format = r->odd_format || (!cause && !solar);
    return !cause;
}

/* Times in another unit than days are on the table's own scale, as they are about the Earth. */
static bool may_be_days(const reading *r) {
    double unit = ap_table_unit(r->table, AP_DURATION);
    return unit == AP_SECONDS_PER_DAY || (unit == 0 && !r->sink->refuse_heliocentric);
}

static void count_bare_time(reading *r, const ap_written *time) {
    if (!time->given || !may_be_days(r) || ap_table_unit(r->table, AP_DURATION) > 0)
        return;
    r->bare_rows++;
    if (ap_scale_of(time->value) == AP_CALENDAR && r->calendar_rows++ == 0)
        r->calendar_line = ap_table_line(r->table);
}

/* On a table's own scale, a few times spell a date by chance. */
static void warn_of_dates(const reading *r) {
    const char *name = r->epoch != NONE ? "epoch" : "tp";
    if (2 * r->calendar_rows > r->bare_rows)
        ap_text_warn(
            r->text, r->calendar_line, "assumed-unit", name,
            "%s looks like a date, YYYYMMDD, but is read as a plain number; call the column %s_cal, or "
            "give it a unit, as in \"%s [d]\"",
            name, name, name);
}

/* If either time is known to be a Julian date, the other must be one too. A bare tp follows an epoch in MJD.
 */
static bool state_times(reading *r, ap_stated *stated, ap_orbit_record *record) {
    ap_written *epoch = &stated->of[AP_EPOCH], *passage = &stated->of[AP_PASSAGE];
    bool epoch_dated = false, passage_dated = false;
    bool optional = r->epoch != AP_EPOCH && r->sink->need < AP_NEED_MOTION;
    if (r->epoch != NONE && (!optional || ap_cell_given(r->table, r->epoch)) &&
        !ap_state_time_cell(r->table, r->epoch, epoch, &epoch_dated))
        return false;
    if (r->place >= AP_PASSAGE && !ap_state_time_cell(r->table, r->place, passage, &passage_dated))
        return false;
    if (passage->given && !passage_dated && r->epoch == AP_EPOCH_MJD && passage->value < AP_LEAST_JULIAN_DATE)
        passage->value += AP_MJD_ORIGIN;
    bool dated = epoch_dated || passage_dated;
    if ((dated || may_be_days(r)) && ap_unify_scales(r->text, record->line, record->id, dated, stated))
        dated = true;
    double other = (epoch_dated ? passage : epoch)->value;
    if (passage->given && epoch->given && epoch_dated != passage_dated &&
        (other < AP_LEAST_JULIAN_DATE ||
         (other >= AP_LEAST_CALENDAR_DATE && other < AP_MOST_CALENDAR_DATE))) {
        ap_table_refuse_as(r->table, epoch_dated ? r->place : r->epoch,
                           (ap_fault){"inconsistent", "is no Julian date, as the row's other time is"});
        return false;
    }
    if (dated)
        record->time_unit = AP_SECONDS_PER_DAY;
    else
        count_bare_time(r, epoch->given ? epoch : passage);
    return true;
}

static bool read_radius(const reading *r, ap_stated *stated, ap_orbit_record *record) {
    if (ap_table_has(r->table, RADIUS))
        return read_size(r->table, RADIUS, &record->body.radius);
    record->length_unit = AP_METRES_PER_AU;
    return ap_state_cell(r->table, MAGNITUDE, &stated->of[AP_MAGNITUDE]) &&
           ap_stated_radius(r->text, stated, record);
}

static bool read_body(reading *r, ap_orbit_record *record) {
    ap_table *table = r->table;
    ap_stated stated = {0};
    if (!ap_state_orbit_cells(table, &stated) || !state_frame(r, &stated) || !state_times(r, &stated, record))
        return false;
    if (r->place == AP_MEAN_ANOMALY || r->place == AP_TRUE_ANOMALY) {
        double anomaly = 0;
        if (!ap_table_try_number(table, r->place, &anomaly))
            return ap_stated_orbit(r->text, &stated, AP_NEED_ORBIT, false, record) &&
                   ap_table_number(table, r->place, &anomaly);
        ap_state(&stated, r->place, anomaly);
    }
    if (!ap_stated_orbit(r->text, &stated, r->sink->need, false, record))
        return false;
    record->lacks_mass = r->mass != NONE && !ap_cell_given(table, r->mass);
    return r->sink->need < AP_NEED_RADIUS ||
           (read_radius(r, &stated, record) &&
            (r->mass == NONE || record->lacks_mass || read_size(table, r->mass, &record->body.mass)));
}

static void read_rows(reading *r) {
    while (ap_table_next(r->table)) {
        char label[AP_LINE_LABEL_SIZE];
        ap_orbit_record record = {.id = ap_row_id(r->table, ID, label),
                                  .name = ap_table_text(r->table, NAME),
                                  .length_unit = ap_table_unit(r->table, AP_LENGTH),
                                  .time_unit = ap_table_unit(r->table, AP_DURATION),
                                  .line = ap_table_line(r->table)};
        if (read_body(r, &record))
            r->sink->take(r->sink->context, &record);
    }
}

/* Keeps the first of these columns that the header has, if it is wanted, and drops the others. Nothing in a
 * column that is not needed can then cause a refusal. The list ends with NONE. */
static int keep_first(ap_table *table, bool wanted, const int *choices) {
    int kept = NONE;
    for (; *choices != NONE; choices++) {
        if (wanted && kept == NONE && (ap_table_has(table, *choices) || ap_table_repeats(table, *choices)))
            kept = *choices;
        else
            ap_table_drop(table, *choices);
    }
    return kept;
}

/* A heading such as "epoch (MJD)" is left to the column of that scale alone. */
static void choose_scales(ap_table *table) {
    for (int i = AP_EPOCH_JD; i <= AP_PASSAGE_MJD; i++) {
        int plain = i <= AP_EPOCH_MJD ? AP_EPOCH : AP_PASSAGE;
        if (ap_table_has(table, i) && ap_table_heading(table, i) == ap_table_heading(table, plain))
            ap_table_drop(table, plain);
    }
}

static bool has_capitals(const ap_table *table) {
    for (int i = 0; i < COLUMNS; i++)
        for (const char *at = ap_table_heading(table, i); !strchr("[(", *at); at++)
            if (*at >= 'A' && *at <= 'Z')
                return true;
    return false;
}

/* Beside a mean anomaly, m is the mass. With no other place on the orbit, it is the mean anomaly. Beside
 * another kind of place it could be either, and is not read. */
static void choose_columns(reading *r) {
    ap_table *table = r->table;
    bool moving = r->sink->need >= AP_NEED_MOTION, sized = r->sink->need >= AP_NEED_RADIUS;
    bool lone_m = ap_table_has(table, SMALL_M) &&
                  ap_table_heading(table, SMALL_M) == ap_table_heading(table, AP_MEAN_ANOMALY);
    static const int usual[] = {AP_MEAN_ANOMALY, AP_TRUE_ANOMALY, AP_PASSAGE, AP_PASSAGE_JD,
                                AP_PASSAGE_MJD,  AP_PASSAGE_CAL,  NONE};
    static const int m_last[] = {AP_TRUE_ANOMALY, AP_PASSAGE,      AP_PASSAGE_JD, AP_PASSAGE_MJD,
                                 AP_PASSAGE_CAL,  AP_MEAN_ANOMALY, NONE};
    ap_choose_shape_columns(table);
    choose_scales(table);
    r->epoch =
        keep_first(table, true, (const int[]){AP_EPOCH, AP_EPOCH_JD, AP_EPOCH_MJD, AP_EPOCH_CAL, NONE});
    r->place = keep_first(table, moving, lone_m && !ap_table_has(table, MASS) ? m_last : usual);
    if (lone_m)
        ap_table_drop(table, SMALL_M);
    r->mass = keep_first(table, sized, (const int[]){MASS, SMALL_M, NONE});
    if (!r->openorb || ap_table_states_unit(table, AP_AXIS) || ap_table_states_unit(table, AP_PERIAPSIS))
        ap_table_drop(table, MAGNITUDE);
    keep_first(table, sized, (const int[]){RADIUS, MAGNITUDE, NONE});
    if (lone_m && r->place == AP_MEAN_ANOMALY && !ap_table_has(table, MASS) && has_capitals(table))
        ap_text_warn(r->text, ap_text_line_number(r->text), "unread-column", "m",
                     "column \"m\" is taken for the mean anomaly, not the mass; call it M if that is right");
}

static bool refuse_header(const reading *r, const char *field, const char *instead) {
    ap_text_refuse(r->text, ap_text_line_number(r->text), "missing-field", field,
                   "the header has no column %s%s", field, instead);
    return false;
}

static bool has_fields(const reading *r) {
    const ap_table *table = r->table;
    bool sound = true;
    if (!ap_has_shape_columns(table))
        sound =
            refuse_header(r, ap_table_has(table, AP_AXIS) ? "e" : "a", "; any two of a, e, q and Q will do");
    if (r->sink->need >= AP_NEED_MOTION && r->place == NONE)
        sound = refuse_header(r, "M", ", nor a true_anomaly or a time of periapsis tp");
    if (r->sink->need >= AP_NEED_RADIUS && !ap_table_has(table, RADIUS) && !ap_table_has(table, MAGNITUDE))
        sound = refuse_header(r, "radius", "; add one, or give --distance");
    return sound;
}

/* A unit for the radius alone would be taken for the orbit's too. */
static bool has_own_unit(const reading *r) {
    int size = AP_AXIS;
    while (size == AP_ECCENTRICITY || !ap_table_has(r->table, size))
        size++;
    if (!ap_table_states_unit(r->table, RADIUS) || ap_table_states_unit(r->table, size))
        return true;
    const char *name = ap_element_name(size);
    ap_text_refuse(r->text, ap_text_line_number(r->text), "wrong-unit", name,
                   "the column radius has a unit, so %s needs one too, as in \"%s [au]\"", name, name);
    return false;
}

static void warn_of_unread(const reading *r) {
    ap_table_warn_unread(r->table, "q|equinox|epoch*|*_epoch|mjd*|jd|" AP_FRAME_NAMES);
    if (r->epoch == NONE)
        ap_table_warn_unread(r->table, AP_TIME_NAMES);
    if (r->sink->need >= AP_NEED_MOTION)
        ap_table_warn_unread(r->table,
                             "=M|ma|f|nu|*anomaly|tp|tp_jd|tp_mjd|tp_cal|t_p|t_p_*|t_peri|*_rate|mu");
    if (r->sink->need >= AP_NEED_MOTION && r->place != AP_MEAN_ANOMALY)
        ap_table_warn_unread(r->table, "=m");
    if (r->sink->need >= AP_NEED_RADIUS && r->mass == NONE)
        ap_table_warn_unread(r->table, "mass*|*_mass|gm");
}

bool ap_orbit_table_detect(ap_text *text) { return ap_table_fits(text, columns, COLUMNS); }

/* In the files of OpenOrb, which Sorcha once shared, t_0 is the epoch as an MJD. */
static bool is_openorb(ap_text *text) {
    static const ap_column marks[] = {{"=FORMAT", true, AP_PLAIN}, {"t_0", true, AP_PLAIN}};
    return ap_table_fits(text, marks, sizeof marks / sizeof *marks);
}

void ap_orbit_table_read(ap_text *text, const ap_orbit_sink *sink) {
    reading r = {.text = text, .sink = sink, .openorb = is_openorb(text)};
    ap_column wanted[COLUMNS];
    memcpy(wanted, columns, sizeof wanted);
    if (r.openorb) {
        wanted[AP_EPOCH_MJD].names = AP_EPOCH_MJD_NAMES "|t_0";
        wanted[ID].names = "id|name|ObjID|!!OID|!!ObjID|OID";
    }
    if (!(r.table = ap_table_start(text, wanted, COLUMNS)))
        return;
    choose_columns(&r);
    if (ap_table_settle(r.table) && has_fields(&r) && has_own_unit(&r)) {
        warn_of_unread(&r);
        read_rows(&r);
        warn_of_dates(&r);
    }
    ap_table_close(r.table);
}
