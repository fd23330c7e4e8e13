#include "formats/orbits/motion.h"

#include <appulse/orbit.h>
#include <math.h>

/* Relative to the mean motion. Horizons adds a planet's GM to the Sun's, and Jupiter's adds the most. All the
 * planets together, as for the barycentre, add 6.7e-4. */
static const double JUPITER = 4.8e-4, CONSTANTS = 5e-5, NEAR = 0.01;

ap_centre_fit ap_fit_of_motion(ap_written a, ap_written motion, double unit) {
    double solar = sqrt(APPULSE_MU_SUN / a.value) / a.value * (180 / M_PI);
    double excess = motion.value * unit / solar - 1;
    double room = CONSTANTS + fmin(motion.doubt / fabs(motion.value) + 1.5 * a.doubt / a.value, 0.5);
    if (excess >= -room && excess <= JUPITER + room)
        return AP_SOLAR;
    return fabs(excess) < NEAR + room ? AP_NEARLY_SOLAR : AP_NOT_SOLAR;
}
