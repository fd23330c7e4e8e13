/* The changes of frame that a conjunction message can need, with proved bounds on their errors. */
#ifndef AP_ORBIT_FRAMES_H
#define AP_ORBIT_FRAMES_H

#include "orbit/bounded_vec3.h"

#define AP_EARTH_SPIN 7.292115e-5 /* rad/s, WGS 84; proved code takes it from its digits */

bounded ap_bounded_pi(void);

/** Adds the Earth's rotation, so that the velocity is that in the inertial frame whose axes are the Earth's
 *  at that instant. Polar motion, under a millionth of the correction, is left out. Metres and seconds. */
ap_bounded_vec3 ap_inertial_velocity(const ap_bounded_vec3 *position,
                                     const ap_bounded_vec3 *earth_fixed_velocity);

/** Applies the IAU 2000 frame bias, which is 23 milliarcseconds: 0.8 m in low orbit. */
ap_bounded_vec3 ap_gcrf_to_eme2000(const ap_bounded_vec3 *a);

#endif
