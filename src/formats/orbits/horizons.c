#include "formats/orbits/horizons.h"

#include "formats/orbits/horizons_failure.h"
#include "formats/orbits/motion.h"
#include "formats/orbits/stated.h"
#include "formats/records/title.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"

#define KM_PER_AU (AP_METRES_PER_AU / 1000)

enum { NAME_SIZE = 96, MOST_CELLS = 32 };

/* What else a table gives. UNUSED stands for any other column. */
enum { MOTION = AP_ELEMENTS, UNUSED };

/* A row's values after its two dates. The time of periapsis may be relative to the epoch, and adds nothing.
 */
static const struct {
    const char *key;
    int element;
} row_keys[] = {{"EC", AP_ECCENTRICITY}, {"QR", AP_PERIAPSIS},    {"IN", AP_INCLINATION},
                {"OM", AP_NODE},         {"W", AP_ARGUMENT},      {"Tp", UNUSED},
                {"N", MOTION},           {"MA", AP_MEAN_ANOMALY}, {"TA", UNUSED},
                {"A", AP_AXIS},          {"AD", UNUSED},          {"PR", UNUSED}},
  header_keys[] = {{"EPOCH", AP_EPOCH},    {"EC", AP_ECCENTRICITY}, {"QR", AP_PERIAPSIS},
                   {"TP", AP_PASSAGE},     {"OM", AP_NODE},         {"W", AP_ARGUMENT},
                   {"IN", AP_INCLINATION}, {"RAD", AP_DIAMETER},    {"H", AP_MAGNITUDE},
                   {"ALBEDO", AP_ALBEDO},  {"A", AP_AXIS},          {"MA", AP_MEAN_ANOMALY}};

enum { KEYS = sizeof row_keys / sizeof *row_keys };

/* What one output has said so far. */
typedef struct {
    char name[NAME_SIZE], centre[NAME_SIZE], frame[NAME_SIZE], plane[NAME_SIZE], units[NAME_SIZE];
    long first_line; /* 0 until a line shows that there is an output */
    bool started, titled, has_target, refused, other_table, old_equinox;
    bool lists_matches;
    enum { ABOVE, WITHIN, BELOW } place; /* with respect to $$SOE and $$EOE */
    /* The header's elements, which are heliocentric and ecliptic, in au. */
    long header_line;
    ap_stated header;
    bool seen[KEYS];
    /* The table. `order` has the index in row_keys of each value after the dates, or KEYS. */
    long row_line, rows;
    int order[MOST_CELLS], width, values;
    bool labelled, unmarked; /* the latter is CSV with no $$SOE */
    ap_stated row;
    ap_written motion;
} output;

typedef struct {
    ap_text *text;
    const ap_orbit_sink *sink;
    output o;
    bool any; /* output, or failure */
} reading;

static bool is_csv_header(const char *line) {
    if (!ap_after(line, "JDTDB"))
        return false;
    for (; *line && *line != '\n'; line++)
        if (strchr(" \t,;\"", *line) && ap_after(line + 1, "QR") && !ap_is_letter(line[3]))
            return true;
    return false;
}

static bool is_landmark(const char *line, size_t length) {
    line += length ? strspn(line, " \t\"") : 0;
    return ap_after(line, "$$SOE") || ap_after(line, "JPL/HORIZONS ") ||
           ap_after(line, "Target body name:") || ap_after(line, "API SOURCE: NASA/JPL Horizons") ||
           ap_after(line, "EC= .") || ap_after(line, "JPL/DASTCOM") ||
           ap_after(line, "Multiple major-bodies match") || is_csv_header(line);
}

bool ap_horizons_detect(ap_text *text) { return ap_some_line(text, is_landmark); }

static void refuse(reading *r, long line, const char *code, const char *field, const char *value,
                   const char *cause) {
    if (!r->o.refused)
        ap_text_refuse(r->text, line, code, field, "%s%s%s", value, *value ? ": " : "", cause);
    r->o.refused = true;
}

static void state(reading *r, const char *key, const char *digits, ap_written *element) {
    r->o.refused =
        r->o.refused || !ap_state_digits(r->text, ap_text_line_number(r->text), key, digits, element);
}

/* Ends the next word with a NUL, and moves past it. `keyed` tells whether an equals sign follows it. */
static char *next_word(char **at, bool *keyed) {
    char *word = *at + strspn(*at, " "), *end = word + strcspn(word, " =");
    char *after = end + strspn(end, " ");
    *keyed = *after == '=';
    *at = after + *keyed;
    *end = '\0';
    return word;
}

static bool starts_elements(const char *line) {
    const char *epoch = ap_after(line, "EPOCH=");
    return epoch && ap_is_digit(*ap_skip_space(epoch));
}

/* Later lines repeat some keys, with fewer digits or as dates, so the first of each holds. */
static void read_header_pairs(reading *r, char *at) {
    output *o = &r->o;
    if (!o->header_line && starts_elements(at))
        o->header_line = ap_text_line_number(r->text), o->started = true;
    for (bool keyed; o->header_line && *at;) {
        const char *key = next_word(&at, &keyed);
        for (int i = 0; keyed && i < KEYS; i++) {
            int element = header_keys[i].element;
            if (o->seen[i] || !ap_same(key, header_keys[i].key))
                continue;
            o->seen[i] = true;
            const char *digits = next_word(&at, &keyed);
            if (!ap_same(digits, "n.a.") && ap_element_needed(element, r->sink->need))
                state(r, key, digits, &o->header.of[element]);
            if (!*at && ap_text_unterminated(r->text))
                ap_text_warn_cut_off(r->text, ap_text_line_number(r->text), key);
            break;
        }
    }
}

/* Copies the value of a line such as "Center body name: Sun (10)   {source: DE441}". */
static bool read_setting(const char *line, const char *key, char value[NAME_SIZE]) {
    const char *rest = ap_after(line, key);
    if (!rest || *(rest = ap_skip_space(rest)) != ':')
        return false;
    ap_copy_text(value, NAME_SIZE, ap_skip_space(rest + 1));
    ap_trim(value, value + strcspn(value, "{"));
    return true;
}

static int row_key(const char *key) {
    int i = 0;
    while (i < KEYS && !ap_same(key, row_keys[i].key))
        i++;
    return i;
}

static char *next_cell(char **at) {
    char *cell = *at, *end = cell + strcspn(cell, ",");
    *at = end + (*end != '\0');
    return ap_trim(cell, end);
}

/* The header of CSV, or the first line of the legend above a table of text. */
static void read_columns(output *o, char *at) {
    if (!strchr(at, ','))
        return;
    bool elements = false;
    next_cell(&at);
    for (o->width = 0; *ap_skip_space(at) && o->width < MOST_CELLS; o->width++)
        elements |= (o->order[o->width] = row_key(next_cell(&at))) == 0;
    o->other_table = o->other_table || !elements;
}

static void state_value(reading *r, int key, const char *digits) {
    int element = key < KEYS ? row_keys[key].element : UNUSED;
    if (element != UNUSED)
        state(r, row_keys[key].key, digits, element == MOTION ? &r->o.motion : &r->o.row.of[element]);
}

static void read_csv_row(reading *r, char *at) {
    output *o = &r->o;
    state(r, "JDTDB", next_cell(&at), &o->row.of[AP_EPOCH]);
    int width = o->width ? o->width : KEYS + 1, cells = 0;
    for (; *ap_skip_space(at); cells++) {
        const char *cell = next_cell(&at);
        if (cells < width)
            state_value(r, o->width ? o->order[cells] : cells ? cells - 1 : KEYS, cell);
    }
    if (cells != width)
        refuse(r, o->row_line, "syntax", NULL, "",
               "the row does not have the cells of Horizons' table of elements");
    o->values = KEYS;
}

/* The values have labels, unless those were turned off. */
static void read_text_values(reading *r, char *at) {
    for (bool keyed; *at;) {
        const char *word = next_word(&at, &keyed);
        int key = keyed ? row_key(word) : r->o.values;
        r->o.other_table = r->o.other_table || (keyed && key == KEYS);
        if (!r->o.other_table)
            state_value(r, key, keyed ? next_word(&at, &keyed) : word);
        r->o.values++, r->o.labelled = keyed;
    }
}

/* Only the first row is read. */
static void read_table_line(reading *r, char *line) {
    output *o = &r->o;
    bool csv = strchr(line, ',') != NULL, keyed;
    if (csv || strstr(line, "A.D.") || strstr(line, "B.C.")) {
        if (o->rows++ > 0)
            return;
        o->row_line = ap_text_line_number(r->text);
        if (csv)
            read_csv_row(r, line);
        else
            state(r, "JDTDB", next_word(&line, &keyed), &o->row.of[AP_EPOCH]);
    } else if (o->rows == 1 && *line != '*') {
        read_text_values(r, line);
    }
}

/* The mean motion is in degrees for each day or each second. */
static bool is_solar(reading *r, double au) {
    const output *o = &r->o;
    ap_written a = {o->row.of[AP_AXIS].value / au, o->row.of[AP_AXIS].doubt / au, true};
    ap_centre_fit fit = ap_fit_of_motion(a, o->motion, 1);
    if (fit == AP_NOT_SOLAR)
        fit = ap_fit_of_motion(a, o->motion, AP_SECONDS_PER_DAY);
    if (fit == AP_NEARLY_SOLAR && !*o->centre)
        ap_text_warn(r->text, o->row_line, "inconsistent", "N", "N " AP_NEARLY_SOLAR_WORDS);
    return fit != AP_NOT_SOLAR;
}

/* The au in the table's unit. A table that was cut from its header must show it by its mean motion. */
static double length_of_au(reading *r) {
    const output *o = &r->o;
    double a = o->row.of[AP_AXIS].value;
    if (ap_after(o->units, "AU-") || ap_after(o->units, "KM-"))
        return ap_after(o->units, "AU-") ? 1 : KM_PER_AU;
    if (!*o->units && (a < 0 || is_solar(r, 1)))
        return 1;
    if (!*o->units && is_solar(r, KM_PER_AU))
        return KM_PER_AU;
    refuse(r, o->row_line, "wrong-unit", "Output units", o->units,
           "the table is not known to be in au or km about the Sun; keep Horizons' header above it");
    return 1;
}

/* Older outputs name the plane apart from the frame. In newer ones, ICRF alone means the equator. */
static void check_frame(reading *r) {
    output *o = &r->o;
    const char *plane = *o->plane ? o->plane : o->frame;
    if (*o->centre && !ap_line_holds(o->centre, "Sun (10)"))
        refuse(r, o->row_line, "wrong-frame", "Center body name", o->centre,
               "the centre is not the Sun; ask Horizons for CENTER='500@10'");
    o->row.equatorial = ap_line_holds(plane, "Earth Mean Equator") || ap_same(plane, "ICRF");
    if (ap_line_holds(o->frame, "1950") || ap_line_holds(o->frame, "FK4") ||
        (*plane && !o->row.equatorial && !ap_line_holds(plane, "Ecliptic")))
        refuse(r, o->row_line, "wrong-frame", "Reference frame",
               ap_line_holds(o->frame, "1950") ? o->frame : plane,
               "the frame is not served; ask Horizons for the ecliptic of J2000");
}

static void deliver_row(reading *r) {
    output *o = &r->o;
    if (o->values != KEYS && !(o->labelled && o->place == BELOW))
        refuse(r, o->row_line, o->place == WITHIN ? "cut-off" : "syntax", NULL, "",
               "the first row does not have the twelve values of Horizons' table of elements");
    check_frame(r);
    double au = length_of_au(r);
    if (o->refused)
        return;
    for (int i = AP_AXIS; i <= AP_PERIAPSIS; i += AP_PERIAPSIS - AP_AXIS)
        o->row.of[i].value /= au, o->row.of[i].doubt /= au;
    for (int i = AP_DIAMETER; i <= AP_ALBEDO; i++)
        o->row.of[i] = o->header.of[i];
    if (o->rows > 1)
        ap_text_warn(r->text, o->row_line, "ignored", "JDTDB",
                     "the table has the elements of one body at %ld times; only the first, JD %.10g, is used",
                     o->rows, o->row.of[AP_EPOCH].value);
    ap_stated_deliver(r->text, &o->row, o->name, "", o->row_line, r->sink);
}

static void finish(reading *r) {
    output *o = &r->o;
    long line = ap_text_line_number(r->text);
    o->header.of[AP_DIAMETER].value *= 2; /* Horizons gives a radius */
    if (o->rows > 0 && !o->other_table) {
        deliver_row(r);
    } else if (o->header_line) {
        if (o->old_equinox)
            refuse(r, o->header_line, "wrong-frame", NULL, o->name, "the elements are not those of J2000");
        if (o->place == WITHIN && !o->other_table)
            refuse(r, line, "cut-off", NULL, o->name, "the file stops before the table's first row");
        if (!o->refused)
            ap_stated_deliver(r->text, &o->header, o->name, "", o->header_line, r->sink);
    } else if (o->started || o->first_line) {
        refuse(r, o->first_line ? o->first_line : line, "not-data", NULL, o->name,
               "this output of Horizons has no elements; ask for one body, with EPHEM_TYPE='ELEMENTS' and "
               "CENTER='500@10'");
    }
    *o = (output){0};
}

/* The banner has the body's name, and then the date of the run. */
static void read_banner(output *o, const char *rest) {
    ap_copy_text(o->name, sizeof o->name, ap_skip_space(rest));
    char *end = ap_trim(o->name, o->name + strlen(o->name)) + strlen(o->name);
    size_t stamp = sizeof "2022-Jun-10 08:56:42" - 1;
    if ((size_t)(end - o->name) > stamp && end[-3] == ':' && ap_is_digit(*(end - stamp)))
        ap_trim(o->name, end - stamp);
}

/* What stands for the banner above a planet's or a moon's data, and above the results of a search. */
static bool is_title(const char *line) { return ap_after(line, "Revised:") || ap_after(line, "JPL/DASTCOM"); }

static bool is_opening(const char *line) {
    return ap_after(line, "API VERSION:") || ap_after(line, "JPL/HORIZONS ") || is_title(line);
}

/* An output has its elements once above its target's name and once below. */
static bool starts_another(const output *o, const char *line) {
    if (starts_elements(line))
        return o->place == BELOW || (o->header_line && !o->has_target);
    if (ap_after(line, "API VERSION:"))
        return o->started || o->first_line;
    return (o->started || o->titled) && is_opening(line);
}

/* A failure ends the output in hand. If that has no table or elements, the failure is the reason. */
static void read_failure(reading *r, const char *line, const char *remedy) {
    output *o = &r->o;
    bool said = o->lists_matches && ap_after(line, "No matches found");
    if (o->place != ABOVE || o->header_line)
        finish(r);
    if (!said)
        ap_text_refuse(r->text, ap_text_line_number(r->text), "not-data", NULL,
                       "Horizons answered \"%.120s\"; %s", line, remedy);
    *o = (output){.lists_matches = ap_after(line, "Matching small-bodies") != NULL};
    r->any = true;
}

static void read_prose(reading *r, char *line) {
    output *o = &r->o;
    char type[NAME_SIZE];
    const char *banner = ap_after(line, "JPL/HORIZONS ");
    bool target = ap_after(line, "Target body name") != NULL, table = ap_after(line, "$$SOE") != NULL;
    bool columns = ap_after(line, "JDTDB") || ap_after(line, "JDUT") || ap_after(line, "JDTT");
    if ((target && o->has_target) || starts_another(o, line) ||
        ((table || (columns && strstr(line, "Date (")) || is_csv_header(line)) && o->place == BELOW))
        finish(r);
    if (banner)
        *o = (output){.first_line = o->first_line};
    o->started = o->started || banner || target || table;
    o->titled = o->titled || is_title(line);
    if (!o->first_line && (o->started || is_opening(line)))
        o->first_line = ap_text_line_number(r->text);
    o->has_target = o->has_target || target;
    if (banner)
        read_banner(o, banner);
    else if (table)
        o->place = WITHIN;
    else if (o->place == BELOW || (!o->started && ap_is_row_of_numbers(line) && !strchr(line, '=')))
        ap_refuse_stray_record(r->text, line, "Horizons' output");
    else if (columns)
        read_columns(o, line);
    else if (ap_after(line, "Date_"))
        o->other_table = true; /* an observer's */
    else if (read_setting(line, "Output type", type))
        o->other_table = !ap_line_holds(type, "elements");
    else if (ap_line_holds(line, "ecliptic osc"))
        o->old_equinox = ap_line_holds(line, "B1950");
    else if (read_setting(line, "Target body name", o->name) ||
             read_setting(line, "Center body name", o->centre) ||
             read_setting(line, "Output units", o->units) ||
             read_setting(line, "Reference frame", o->frame) ||
             read_setting(line, "Coordinate systm", o->plane))
        return;
    else if (*ap_skip_space(line + strcspn(line, " =")) == '=')
        read_header_pairs(r, line);
}

/* Undoes what a spreadsheet does to CSV: quotes, another delimiter, decimal commas and empty cells at the
 * end. */
static char *as_served(char *line) {
    int delimiters = 0;
    for (const char *at = line; (at = strpbrk(at, ";\t")); at++)
        delimiters++;
    char *end = line;
    for (const char *at = line; *at; at++) {
        if (delimiters >= KEYS && strchr(",;\t", *at))
            *end++ = *at == ',' ? '.' : ',';
        else if (*at != '"')
            *end++ = *at;
    }
    while (end > line && (end[-1] == ',' || ap_is_space(end[-1])))
        end--;
    *end = '\0';
    return ap_trim(line, line + ap_make_plain(line));
}

/* CSV with no $$SOE starts with the first row under its header, and lasts as long as the rows do. */
static void follow_unmarked_table(output *o, const char *line) {
    bool row = ap_is_digit(*line) && strchr(line, ',');
    if (row && o->place == ABOVE && o->width && !o->other_table)
        o->place = WITHIN, o->started = o->unmarked = true;
    else if (!row && *line && o->unmarked)
        o->place = BELOW;
}

static void read_line(reading *r, char *line) {
    output *o = &r->o;
    const char *remedy = ap_horizons_remedy(line);
    follow_unmarked_table(o, line);
    if (remedy)
        read_failure(r, line, remedy);
    else if (o->place != WITHIN || is_opening(line))
        read_prose(r, line);
    else if (ap_after(line, "$$EOE"))
        o->place = BELOW;
    else if (!o->other_table)
        read_table_line(r, line);
    r->any = r->any || o->started;
}

void ap_horizons_read(ap_text *text, const ap_orbit_sink *sink) {
    reading r = {.text = text, .sink = sink};
    for (char *line; (line = ap_text_line(text, NULL));)
        read_line(&r, as_served(line));
    r.o.started = r.o.started || !r.any;
    finish(&r);
}
