#include "formats/orbits/record.h"

#include <stdio.h>
#include <string.h>

#include "formats/records/title.h"
#include "orbit/kepler.h"

/* A sphere of albedo 1 and absolute magnitude 0 is this many kilometres across. */
static const double BRIGHT_DIAMETER = 1329, TYPICAL_ALBEDO = 0.14;

const char *ap_row_id(const ap_table *table, int column, char label[AP_LINE_LABEL_SIZE]) {
    if (*ap_table_text(table, column))
        return ap_table_text(table, column);
    snprintf(label, AP_LINE_LABEL_SIZE, "line %ld", ap_table_line(table));
    return label;
}

void ap_refuse_stray_record(ap_text *text, const char *line, const char *format) {
    if (ap_is_row_of_numbers(line))
        ap_text_refuse(text, ap_text_line_number(text), "syntax", NULL,
                       "this line looks like a record, but is not part of %s; give each format its own file",
                       format);
}

bool ap_some_line(ap_text *text, bool (*test)(const char *line, size_t length)) {
    enum { SAMPLE = 1 << 14 }; /* MPCORB.DAT opens with about 2,500 bytes of prose */
    size_t size;
    const char *line = ap_text_peek(text, SAMPLE, &size), *end = line + (size < SAMPLE ? size : SAMPLE);
    for (size_t length; line < end; line += length + 1)
        if (test(line, length = strcspn(line, "\n")))
            return true;
    return false;
}

double ap_radians(double degrees) { return fmod(degrees, 360) * (M_PI / 180); }

double ap_radius_from_magnitude(double magnitude, double albedo) {
    double diameter = BRIGHT_DIAMETER / sqrt(albedo > 0 ? albedo : TYPICAL_ALBEDO) * pow(10, -magnitude / 5);
    return diameter / 2 * (1000 / AP_METRES_PER_AU);
}

bool ap_orbit_accept(ap_text *text, long line, const char *id, const appulse_orbit *orbit) {
    if (orbit->e >= 1)
        ap_text_refuse(text, line, "open-orbit", "e",
                       "%.60s: e is %.10g, so the orbit is open (a %s); only ellipses are served", id,
                       orbit->e, orbit->e > 1 ? "hyperbola" : "parabola");
    else if (orbit->e < 0)
        ap_text_refuse(text, line, "bad-value", "e", "%.60s: e is %.10g, but cannot be negative", id,
                       orbit->e);
    else if (!ap_orbit_valid(orbit))
        ap_text_refuse(text, line, orbit->a < 0 ? "open-orbit" : "bad-value", "a",
                       "%.60s: a is %.10g, but must be from 1e-30 to 1e30%s", id, orbit->a,
                       orbit->a < 0 ? "; open orbits are not served" : "");
    return ap_orbit_valid(orbit);
}
