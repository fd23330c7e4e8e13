/* Vectors in space. */
#ifndef AP_ORBIT_VEC3_H
#define AP_ORBIT_VEC3_H

#include <math.h>

#include "arith/ieee.h"

typedef struct {
    double x, y, z;
} vec3;

static inline vec3 vec3_load(const double a[3]) { return (vec3){a[0], a[1], a[2]}; }
static inline vec3 vec3_add(vec3 a, vec3 b) { return (vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline vec3 vec3_sub(vec3 a, vec3 b) { return (vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline vec3 vec3_scale(vec3 a, double k) { return (vec3){k * a.x, k * a.y, k * a.z}; }
static inline double vec3_dot(vec3 a, vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec3_norm(vec3 a) { return sqrt(vec3_dot(a, a)); }
static inline vec3 vec3_unit(vec3 a) { return vec3_scale(a, 1 / vec3_norm(a)); }

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline void vec3_store(double to[3], vec3 a) {
    to[0] = a.x;
    to[1] = a.y;
    to[2] = a.z;
}

/** The radial, transverse and normal axes of a body with inertial velocity `v`; r x v must not be zero. */
static inline void vec3_rtn(vec3 r, vec3 v, vec3 axes[3]) {
    axes[0] = vec3_unit(r);
    axes[2] = vec3_unit(vec3_cross(r, v));
    axes[1] = vec3_cross(axes[2], axes[0]);
}

#endif
