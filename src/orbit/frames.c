#include "orbit/frames.h"

ap_bounded_vec3 ap_inertial_velocity(const ap_bounded_vec3 *position,
                                     const ap_bounded_vec3 *earth_fixed_velocity) {
    bounded rate = bounded_div(bounded_from(7292115), bounded_from(1e11)); /* rad/s, WGS 84 */
    ap_bounded_vec3 velocity = *earth_fixed_velocity;
    velocity.at[0] = bounded_sub(velocity.at[0], bounded_mul(rate, position->at[1]));
    velocity.at[1] = bounded_add(velocity.at[1], bounded_mul(rate, position->at[0]));
    return velocity;
}

/* Turns the axes about one of them, by an angle below 1e-7 rad. The series of the cosine then leaves out less
 * than angle^4/24 < 1e-29, and that of the sine less than angle^5/120 < 1e-35. */
static void turn_axes(ap_bounded_vec3 *a, int axis, bounded angle) {
    bounded half_square = bounded_mul(bounded_from(0.5), bounded_mul(angle, angle));
    bounded cosine = bounded_sub(bounded_from(1), half_square);
    bounded sine = bounded_sub(angle, bounded_div(bounded_mul(angle, half_square), bounded_from(3)));
    cosine.error = bounded_raise(cosine.error + 1e-29);
    sine.error = bounded_raise(sine.error + 1e-35);
    bounded *x = &a->at[(axis + 1) % 3], *y = &a->at[(axis + 2) % 3], old_x = *x;
    *x = bounded_add(bounded_mul(cosine, old_x), bounded_mul(sine, *y));
    *y = bounded_sub(bounded_mul(cosine, *y), bounded_mul(sine, old_x));
}

bounded ap_bounded_pi(void) {
    return bounded_within(wide_join(3.141592653589793, 1.2246467991473532e-16, 0), WIDE_EPSILON);
}

/* An angle in units of 1e-7 arcseconds, in radians. */
static bounded radians(double angle) {
    return bounded_div(bounded_mul(bounded_from(angle), ap_bounded_pi()), bounded_from(648000 * 1e7));
}

/* R1(-d_eps) R2(d_psi sin eps0) R3(d_ra), with the angles of the IERS Conventions (2003), chapter 5. ERFA has
 * this matrix only in doubles, whose rounding moves a position by a nanometre. */
ap_bounded_vec3 ap_gcrf_to_eme2000(const ap_bounded_vec3 *a) {
    /* The sine of the obliquity at J2000, which is 84381.448 arcseconds. */
    bounded sine = bounded_within(wide_join(0.3977771559319137, -4.6466387735964185e-18, 0), WIDE_EPSILON);
    ap_bounded_vec3 turned = *a;
    turn_axes(&turned, 2, radians(-146000));
    turn_axes(&turned, 1, bounded_mul(radians(-417750), sine));
    turn_axes(&turned, 0, radians(68192));
    return turned;
}
