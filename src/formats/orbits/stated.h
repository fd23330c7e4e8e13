/* What a record states of a body, in whichever elements its format has, and the body that follows from it. */
#ifndef AP_FORMATS_ORBITS_STATED_H
#define AP_FORMATS_ORBITS_STATED_H

#include "formats/orbits/record.h"
#include "formats/orbits/shape.h"

/** After those of the shape. Angles are in degrees. A catalogue has au, Julian dates and a diameter in km. */
enum {
    AP_INCLINATION = AP_SHAPE_ELEMENTS,
    AP_NODE,
    AP_ARGUMENT, /* of periapsis */
    AP_EPOCH,
    AP_MEAN_ANOMALY,
    AP_TRUE_ANOMALY,
    AP_PASSAGE, /* the time of periapsis */
    AP_DIAMETER,
    AP_MAGNITUDE, /* absolute, of an asteroid */
    AP_ALBEDO,
    AP_ELEMENTS
};

typedef struct {
    ap_written of[AP_ELEMENTS];
    bool equatorial; /* the angles refer to the equator of J2000, and are to be turned to the ecliptic */
} ap_stated;

/** The short name that diagnostics use, such as "q". */
const char *ap_element_name(int element);

/** Whether a caller with this need has a use for the element. */
bool ap_element_needed(int element, ap_orbit_need need);

static inline void ap_state(ap_stated *stated, int element, double value) {
    stated->of[element] = (ap_written){value, 0, true};
}

/** States the number that `digits` spells. False after a refusal, which names `field`. */
bool ap_state_digits(ap_text *text, long line, const char *field, const char *digits, ap_written *element);

/** These fill in a record that has its id and line. Each returns false after a refusal. The first also
 *  places the body on its orbit if `need` asks for that. With `solar`, the units are a catalogue's. */
bool ap_stated_orbit(ap_text *text, const ap_stated *stated, ap_orbit_need need, bool solar,
                     ap_orbit_record *record);
bool ap_stated_radius(ap_text *text, const ap_stated *stated, ap_orbit_record *record);

/** Hands a body of a catalogue to the sink, or refuses it. An empty id is replaced by the line. */
void ap_stated_deliver(ap_text *text, const ap_stated *stated, const char *id, const char *name, long line,
                       const ap_orbit_sink *sink);

#endif
