#include "formats/orbits/mpc.h"

#include <math.h>

#include "formats/orbits/fixed.h"
#include "formats/orbits/mpc_comet.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"
#include "orbit/time.h"

static const ap_fixed_field PACKED = {"designation", 1, 7}, MAGNITUDE = {"H", 9, 13},
                            EPOCH = {"epoch", 21, 25}, ANOMALY = {"M", 27, 35}, PERI = {"peri", 38, 46},
                            NODE = {"node", 49, 57}, INCLINATION = {"i", 60, 68},
                            ECCENTRICITY = {"e", 71, 79}, AXIS = {"a", 93, 103},
                            READABLE = {"designation", 167, 194};

/* 0 to 9, then A for 10; -1 for anything else. */
static int packed_digit(char c) {
    return ap_is_digit(c) ? c - '0' : ap_is_letter(c) ? ap_upper(c) - 'A' + 10 : -1;
}

/* Reads the MPC's packed date, in which K205V is 2020 May 31.0 TT. */
static bool unpack_epoch(const char *packed, double *julian_date) {
    ap_time time;
    if (packed_digit(packed[0]) < 10 || !ap_is_digit(packed[1]) || !ap_is_digit(packed[2]) ||
        !ap_time_from_date(100 * packed_digit(packed[0]) + 10 * (packed[1] - '0') + (packed[2] - '0'),
                           packed_digit(packed[3]), packed_digit(packed[4]), &time))
        return false;
    *julian_date = (double)time.day + AP_MJD_ORIGIN;
    return true;
}

/* Whether a line has the decimal points of the four angles where they belong. */
static bool has_angles(const char *line, size_t length) {
    const ap_fixed_field angles[] = {ANOMALY, PERI, NODE, INCLINATION};
    for (size_t i = 0; i < sizeof angles / sizeof *angles; i++)
        if (length < angles[i].last || line[angles[i].first + 2] != '.' || line[angles[i].first - 2] != ' ')
            return false;
    return true;
}

/* The spaces that stand before the first column of an orbit. */
static size_t indent_of(const char *line, size_t length) {
    size_t indent = strspn(line, " \t");
    return has_angles(line + indent, length - indent) ? indent : 0;
}

static bool is_orbit_line(const char *line, size_t length) {
    double date;
    size_t indent = indent_of(line, length);
    return (has_angles(line + indent, length - indent) &&
            unpack_epoch(line + indent + EPOCH.first - 1, &date)) ||
           ap_is_comet_line(line, length);
}

bool ap_mpc_detect(ap_text *text) { return ap_some_line(text, is_orbit_line); }

/* "(433) Eros" has the id 433, as at JPL, and the name Eros. */
static void identify(const ap_fixed_line *c, char buffer[AP_FIXED_SIZE], ap_orbit_record *record) {
    char *id = ap_fixed_cut(c, READABLE, buffer), *close = strchr(id, ')');
    record->name = "";
    if (*id == '(' && close) {
        *close = '\0';
        id++;
        record->name = ap_skip_space(close + 1);
    }
    record->id = *id ? id : ap_fixed_cut(c, PACKED, buffer);
}

static bool read_radius(const ap_fixed_line *c, ap_orbit_record *record) {
    char buffer[AP_FIXED_SIZE];
    double magnitude = 0;
    if (!*ap_fixed_cut(c, MAGNITUDE, buffer))
        return ap_fixed_refuse(c, MAGNITUDE, "no-radius",
                               "is empty, so the body has no size; see --distance");
    if (!ap_fixed_number(c, MAGNITUDE, &magnitude))
        return false;
    if (magnitude >= AP_NO_MAGNITUDE)
        return ap_fixed_refuse(c, MAGNITUDE, "no-radius",
                               "stands for no magnitude, so the body has no size; see --distance");
    record->body.radius = ap_radius_from_magnitude(magnitude, 0);
    record->radius_estimated = true;
    return isfinite(record->body.radius) ||
           ap_fixed_refuse(c, MAGNITUDE, "bad-value", "gives no size that a body can have");
}

static void read_orbit_line(const ap_fixed_line *c, const ap_orbit_sink *sink) {
    ap_orbit_record record = {.has_epoch = true,
                              .length_unit = AP_METRES_PER_AU,
                              .time_unit = AP_SECONDS_PER_DAY,
                              .line = ap_text_line_number(c->text)};
    appulse_body *body = &record.body;
    if (!ap_fixed_reaches(c, AXIS, "an MPC orbit"))
        return;
    if (!unpack_epoch(c->line + EPOCH.first - 1, &body->epoch)) {
        ap_fixed_refuse(c, EPOCH, "bad-value", "is not a packed date");
        return;
    }
    const ap_fixed_field fields[] = {ANOMALY, PERI, NODE, INCLINATION};
    double *angles[] = {&body->mean_anomaly, &body->orbit.peri, &body->orbit.node, &body->orbit.i};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        if (!ap_fixed_number(c, fields[i], angles[i]))
            return;
        *angles[i] = ap_radians(*angles[i]);
    }
    char designation[AP_FIXED_SIZE];
    if (ap_text_unterminated(c->text) && c->length < READABLE.last)
        ap_text_warn_cut_off(c->text, record.line, READABLE.name);
    identify(c, designation, &record);
    record.epoch = body->epoch;
    if (ap_fixed_number(c, ECCENTRICITY, &body->orbit.e) && ap_fixed_number(c, AXIS, &body->orbit.a) &&
        ap_orbit_accept(c->text, record.line, record.id, &body->orbit) &&
        (sink->need < AP_NEED_RADIUS || read_radius(c, &record)))
        sink->take(sink->context, &record);
}

/* Whether a line starts as an orbit does, however it goes on: with a packed date in its place, or with a
 * packed designation and then a number. */
static bool starts_as_orbit(const ap_fixed_line *c) {
    char buffer[AP_FIXED_SIZE];
    double value;
    if (c->length >= EPOCH.last && c->line[EPOCH.first - 2] == ' ' &&
        unpack_epoch(c->line + EPOCH.first - 1, &value))
        return true;
    size_t word = strcspn(c->line, " ");
    return (word == 5 || word == 7) && strcspn(c->line, "0123456789") < word && c->length > 11 &&
           c->line[10] == '.' && ap_parse_number(ap_fixed_cut(c, MAGNITUDE, buffer), &value);
}

/* Lines above the first orbit are prose, unless they look like records. */
void ap_mpc_read(ap_text *text, const ap_orbit_sink *sink) {
    ap_fixed_line c = {.text = text};
    bool started = false, comets = false;
    for (char *line; (line = ap_text_line(text, NULL));) {
        size_t length = ap_make_plain(line), indent = indent_of(line, length);
        c.line = line + indent;
        c.length = length - indent;
        if (!*ap_skip_space(c.line) || *c.line == '#')
            continue;
        bool planet = has_angles(c.line, c.length);
        if (!planet && ap_is_comet_line(line, length)) {
            started = comets = true;
            ap_read_comet_line(text, line, length, sink);
        } else if (comets && !planet) {
            ap_text_refuse(text, ap_text_line_number(text), ap_text_unterminated(text) ? "cut-off" : "syntax",
                           NULL, "the line lacks a comet's date of perihelion and q in columns 15 to 39");
        } else if (started || planet || starts_as_orbit(&c)) {
            started = true, comets = false;
            read_orbit_line(&c, sink);
        } else {
            started = ap_after(c.line, "-----") != NULL;
            ap_refuse_stray_record(text, line, "the MPC's format, which the lines below it have");
        }
    }
}
