/* What a mean motion shows of an orbit's centre, by Kepler's third law. */
#ifndef AP_FORMATS_ORBITS_MOTION_H
#define AP_FORMATS_ORBITS_MOTION_H

#include "formats/orbits/shape.h"

/** From the best fit to the worst. The barycentre's GM is near the Sun's. */
typedef enum { AP_SOLAR, AP_NEARLY_SOLAR, AP_NOT_SOLAR } ap_centre_fit;

/** For a in au, and a mean motion in a unit of that many degrees a day. */
ap_centre_fit ap_fit_of_motion(ap_written a, ap_written motion, double unit);

/** Completes a warning that starts with the name of the value. */
#define AP_NEARLY_SOLAR_WORDS                                                                                \
    "does not quite fit an orbit about the Sun, as which this is read; it may be about the barycentre"

#endif
