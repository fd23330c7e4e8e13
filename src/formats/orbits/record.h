/* A body on a Kepler orbit, as the readers of orbits hand it over, and the conversions that they share. */
#ifndef AP_FORMATS_ORBITS_RECORD_H
#define AP_FORMATS_ORBITS_RECORD_H

#include <appulse/orbit.h>

#include "formats/records/table.h"
#include "orbit/time.h"

#define AP_METRES_PER_AU 149597870700.0
#define AP_LEAST_JULIAN_DATE 1e6 /* about 2000 BC; a time below it is on another scale, such as MJD */
#define AP_NO_MAGNITUDE 99       /* the catalogues write this H, or 99.99, where they have none */

/** What the caller will use, and so what a record must have. Each includes those before it. */
typedef enum { AP_NEED_ORBIT, AP_NEED_MOTION, AP_NEED_RADIUS } ap_orbit_need;

/** The texts last until the sink returns. Angles are in radians. What is not needed may be left zero. */
typedef struct {
    const char *id, *name; /* the name may be empty */
    appulse_body body;
    double epoch; /* of the elements; the body's own may be its time of periapsis instead */
    bool has_epoch, radius_estimated;
    bool lacks_mass;               /* its cell in a column of masses is empty */
    double length_unit, time_unit; /* in metres and seconds; 0 when the file does not say */
    long line;
} ap_orbit_record;

typedef struct {
    ap_orbit_need need;
    bool refuse_heliocentric; /* the centre is not the Sun, so catalogues of small bodies make no sense */
    void (*take)(void *context, const ap_orbit_record *record);
    void *context;
} ap_orbit_sink;

enum { AP_LINE_LABEL_SIZE = 32 };

/** A row's id; where it has none, "line 7", written into `label`. */
const char *ap_row_id(const ap_table *table, int column, char label[AP_LINE_LABEL_SIZE]);

/** For a line that a reader would pass over as prose: refuses it if it looks like a record instead. `format`
 *  completes "this line is not part of". */
void ap_refuse_stray_record(ap_text *text, const char *line, const char *format);

/** Whether one of the lines in the first 16 KiB passes a test, which gets it with its length. Consumes no
 *  input. */
bool ap_some_line(ap_text *text, bool (*test)(const char *line, size_t length));

/** Degrees to radians. The angle is first reduced modulo 360, which is exact. */
double ap_radians(double degrees);

/** Refuses an orbit that is open or out of range, naming `id`, and returns false. Checks the eccentricity
 * first. */
bool ap_orbit_accept(ap_text *text, long line, const char *id, const appulse_orbit *orbit);

/** The radius in au of an asteroid of this absolute magnitude. An albedo of 0 stands for a typical one. */
double ap_radius_from_magnitude(double magnitude, double albedo);

#endif
