/* From two states and covariances to principal axes, with a proved slack (docs/proofs/as-written.md).
 * The default rounding mode is the caller's to ensure. */
#ifndef AP_RISK_PLANE_PROJECTION_H
#define AP_RISK_PLANE_PROJECTION_H

#include <appulse/risk.h>

#include "orbit/bounded_vec3.h"
#include "risk/plane/slack.h"

typedef struct {
    ap_bounded_vec3 position, velocity;
    ap_bounded_vec3 covariance[3]; /* of the position, with both triangles */
    /* The move along R, T and N for one standard deviation of the forecast density, where it is known. */
    ap_bounded_vec3 density_shift;
} ap_written_object;

/** What the plane needs of an appulse_conjunction, to more digits than a double holds. */
typedef struct {
    ap_written_object objects[2];
    bounded hbr;
} ap_written;

/** Takes the doubles as exact, with no density shifts. */
ap_written ap_written_from(const appulse_conjunction *conjunction);

typedef struct {
    bool is_ball;    /* keeps all three dimensions */
    bool square;     /* the slack is to hold for the square along the true principal axes */
    bool correlated; /* subtracts the error that the density shifts have in common */
} ap_projection;

/** Bits beside the APPULSE_WARN_ ones, which are never shown. */
enum { AP_NO_AXES = 1 << 6, AP_VARIANCE_CLIPPED = 1 << 7 };

/** Finds the axes, widest first, of a conjunction in which ap_geometry_fault finds none. The slack holds for
 *  `written`, which `conjunction` rounds; or, where that is NULL, for the doubles themselves.
 *
 *  Returns APPULSE_WARN_ bits. With APPULSE_WARN_COVARIANCE_REPAIRED the slack holds for the repaired
 *  covariance. If that has a variance that cannot be proved positive, AP_VARIANCE_CLIPPED is set too, and the
 *  slack is zero. AP_NO_AXES says that the axes or a variance are lost in rounding, so nothing holds. */
unsigned ap_project(const appulse_conjunction *conjunction, const ap_written *written, ap_projection how,
                    ap_axes *axes);

/** The same for a miss and the lower triangle of its covariance, on any two or three orthonormal axes. False
 *  when the covariance is not proved positive definite. */
bool ap_principal_axes(const bounded mean[3], const ap_bounded_vec3 covariance[3], bounded hbr,
                       ap_projection how, ap_axes *axes);

#endif
