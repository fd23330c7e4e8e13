#include "arith/ieee.h"
#include "moid/parts.h"
#include "orbit/kepler.h"

/* An angle beyond this is first reduced by the C library, which takes any. */
static const double LARGE_ANGLE = 1e6;

/* Nearly circular orbits are called rings. `off_centre` is the larger distance from an orbit's centre to the
 * focus, over the running orbit's size. Coplanar rings have it, and the sine of their mutual inclination I,
 * below the first limit. Tilted rings have it below the second limit times sin^2 I. */
static const double COPLANAR_RING_LIMIT = 0x1p-10, TILTED_RING_LIMIT = 1.0 / 64;

/* The running orbit in the axes of the fixed one, about the fixed one's centre. `scale` is a power of two. */
static ap_moid_pair relative_geometry(const appulse_orbit *running, const appulse_orbit *fixed, double scale,
                                      appulse_simd simd) {
    double angles[MOID_ANGLES] = {running->i, running->node, running->peri,
                                  fixed->i,   fixed->node,   fixed->peri};
    for (int n = 0; n < MOID_ANGLES; n++)
        if (fabs(angles[n]) > LARGE_ANGLE)
            angles[n] = atan2(sin(angles[n]), cos(angles[n]));
    double c[MOID_ANGLES], s[MOID_ANGLES];
    AP_SIMD_PICK(simd, ap_moid_sincos)(angles, c, s);
    ap_kepler_axes own = ap_axes_of(c, s), frame = ap_axes_of(c + 3, s + 3);
    vec3 p = {vec3_dot(own.p, frame.p), vec3_dot(own.p, frame.q), vec3_dot(own.p, frame.w)};
    vec3 q = {vec3_dot(own.q, frame.p), vec3_dot(own.q, frame.q), vec3_dot(own.q, frame.w)};
    double a = fixed->a * scale, b = ap_orbit_minor_axis(fixed) * scale;
    b = b < a ? b : a;
    vec3 major = vec3_scale(p, running->a * scale);
    return (ap_moid_pair){.centre = vec3_sub((vec3){a * fixed->e, 0, 0}, vec3_scale(major, running->e)),
                          .major = major,
                          .minor = vec3_scale(q, ap_orbit_minor_axis(running) * scale),
                          .a = a,
                          .b = b,
                          .focal = (a - b) * (a + b)};
}

/* Nearly circular orbits give g double roots, so two kinds of them are solved without it
 * (docs/proofs/moid.md, "Rings"). Lengths are shares of the running orbit's size. Returns false when the
 * distance may be constant. */
static bool find_minima(ap_moid_search *search, double size, double off_centre, appulse_simd simd) {
    double major = search->pair->major.z / size, minor = search->pair->minor.z / size;
    double sin2_inclination = major * major + minor * minor;
    if (off_centre <= COPLANAR_RING_LIMIT && sin2_inclination <= COPLANAR_RING_LIMIT * COPLANAR_RING_LIMIT)
        return ap_moid_seed_rings(search, simd);
    if (off_centre <= TILTED_RING_LIMIT * sin2_inclination) {
        double scale = 1 / sqrt(sin2_inclination);
        ap_moid_seed(search, (ap_angle){minor * scale, -major * scale}, INFINITY);
        ap_moid_seed(search, (ap_angle){-minor * scale, major * scale}, INFINITY);
        return true;
    }
    return ap_moid_seed_roots(search, simd);
}

/* Sets the minima, with true anomalies for the eccentric ones. The first orbit is the fixed one if `swap`. */
static void store_minima(const ap_moid_search *search, const appulse_orbit *orbits[2], bool swap, double unit,
                         appulse_simd simd, appulse_moid_result *result) {
    double x[2 * APPULSE_MOID_MINIMA] = {0}, y[2 * APPULSE_MOID_MINIMA] = {0},
                 angles[2 * APPULSE_MOID_MINIMA];
    for (size_t side = 0; side < 2; side++) {
        double e = orbits[side]->e, axis_ratio = sqrt((1 - e) * (1 + e));
        for (size_t i = 0; i < (size_t)result->count; i++) {
            ap_angle eccentric = side == swap ? search->minima[i].u : search->minima[i].v;
            x[2 * i + side] = eccentric.c - e, y[2 * i + side] = axis_ratio * eccentric.s;
        }
    }
    AP_SIMD_PICK(simd, ap_moid_directions)(2 * result->count, x, y, angles);
    for (size_t i = 0; i < (size_t)result->count; i++)
        result->minima[i] =
            (appulse_moid_minimum){search->minima[i].distance * unit, angles[2 * i], angles[2 * i + 1]};
}

static bool reserved_are_zero(const appulse_moid_options *options) {
    int any = 0;
    for (size_t i = 0; options && i < sizeof options->reserved / sizeof *options->reserved; i++)
        any |= options->reserved[i];
    return !any;
}

appulse_status appulse_moid(const appulse_orbit *first, const appulse_orbit *second,
                            const appulse_moid_options *options, appulse_moid_result *result) {
    if (!ap_orbit_valid(first) || !ap_orbit_valid(second) || !reserved_are_zero(options) || !result)
        return APPULSE_BAD_INPUT;
    appulse_simd simd = options ? options->simd : APPULSE_SIMD_AUTO;
    if (!ap_simd_resolve(&simd) || !ap_default_rounding())
        return APPULSE_UNSUPPORTED;

    /* g varies least in size along the smaller orbit. */
    bool swap = second->a * (1 + second->e) < first->a * (1 + first->e);
    int exponent;
    double larger = first->a > second->a ? first->a : second->a, unit = larger / frexp(larger, &exponent);
    const appulse_orbit *running = swap ? second : first, *fixed = swap ? first : second;
    ap_moid_pair pair = relative_geometry(running, fixed, 1 / unit, simd);
    ap_moid_search search = {.pair = &pair, .lowest = INFINITY, .lowest_at = {1, 0}};
    double off_centre = fixed->a * fixed->e / running->a;
    off_centre = off_centre > running->e ? off_centre : running->e;
    bool isolated = find_minima(&search, running->a / unit, off_centre, simd);
    if (!search.count || search.lowest < search.minima[0].distance - MOID_ROUNDING)
        ap_moid_seed(&search, search.lowest_at, INFINITY);

    *result = (appulse_moid_result){.count = search.count};
    result->constant = !isolated && search.highest - search.minima[0].distance <= 2 * MOID_ROUNDING;
    result->count = result->constant ? 1 : search.count;
    store_minima(&search, (const appulse_orbit *[]){first, second}, swap, unit, simd, result);
    return APPULSE_OK;
}
