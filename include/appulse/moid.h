/** The minimum orbit intersection distance (MOID): how near two ellipses about one centre come. */
#ifndef APPULSE_MOID_H
#define APPULSE_MOID_H

#include <appulse/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Room for every local minimum. No pair of orbits is known to have more than four. */
#define APPULSE_MOID_MINIMA 8

/** A local minimum of the distance, and the true anomaly of its point on each orbit, in radians in
 *  [0, 2 pi). The distance is in the unit of the semi-major axes. */
typedef struct {
    double distance, anomaly1, anomaly2;
} appulse_moid_minimum;

typedef struct {
    int count;    /**< The number of local minima; at least 1. */
    int constant; /**< Nonzero when all of one orbit is equally near the other, to within rounding. */
    appulse_moid_minimum minima[APPULSE_MOID_MINIMA]; /**< Nearest first, so the first is the MOID. */
} appulse_moid_result;

typedef struct {
    appulse_simd simd;
    int reserved[7]; /**< Must be zero. */
} appulse_moid_options;

/** Finds every local minimum of the distance between a point of one orbit and a point of the other.
 *
 *  Circular, coplanar, retrograde, nearly identical and very eccentric orbits are all served. A distance is
 *  good to about 1e-14 of the larger semi-major axis; that is tested, not proved. Two minima count as one if
 *  the distance rises by less than that between them. Nothing is allocated. The method is in
 *  docs/proofs/moid.md.
 *
 *  @param first   One orbit, with its angles in radians. `anomaly1` refers to it.
 *  @param second  The other, about the same centre, on the same axes and in the same unit of length.
 *  @param options The vector path; NULL for the default.
 *  @param result  Receives the minima. It is untouched after a refusal.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for an orbit outside the ranges of appulse_orbit, such as an open
 *          one, for a NULL pointer, or for a reserved field that is not zero; or APPULSE_UNSUPPORTED for a
 *          vector path that does not run here, or outside the default floating-point mode (docs/c.md).
 */
APPULSE_API appulse_status appulse_moid(const appulse_orbit *first, const appulse_orbit *second,
                                        const appulse_moid_options *options, appulse_moid_result *result);

#ifdef __cplusplus
}
#endif
#endif
