/* Vectors in space whose components carry a bound on their error. */
#ifndef AP_ORBIT_BOUNDED_VEC3_H
#define AP_ORBIT_BOUNDED_VEC3_H

#include "arith/bounded.h"

typedef struct {
    bounded at[3];
} ap_bounded_vec3;

/** Three finite doubles, exactly. */
ap_bounded_vec3 ap_bounded_load(const double a[3]);

/** The nearest doubles. */
void ap_bounded_store(double to[3], const ap_bounded_vec3 *a);

ap_bounded_vec3 ap_bounded_difference(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b);
bounded ap_bounded_dot(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b);
ap_bounded_vec3 ap_bounded_cross(const ap_bounded_vec3 *a, const ap_bounded_vec3 *b);

/** Nothing is known of the result unless `a` is proved not to be zero. */
ap_bounded_vec3 ap_bounded_unit(const ap_bounded_vec3 *a);

/** The product of a matrix, given by its rows, and a vector. */
ap_bounded_vec3 ap_bounded_apply(const ap_bounded_vec3 rows[3], const ap_bounded_vec3 *a);

/** The radial, transverse and normal axes of a body with the position `r` and the inertial velocity `v`. */
void ap_bounded_rtn(const ap_bounded_vec3 *r, const ap_bounded_vec3 *v, ap_bounded_vec3 axes[3]);

#endif
