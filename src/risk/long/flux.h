/* The rate at which a Gaussian relative state enters a sphere about the origin. */
#ifndef AP_RISK_LONG_FLUX_H
#define AP_RISK_LONG_FLUX_H

#include "arith/dispatch.h"
#include "arith/numerics/quadrature.h"
#include "risk/long/overlap.h"

#define AP_FLUX_ERROR 3e-4 /* the relative error that ap_flux_rate aims to stay under */

/** On the position's principal axes, the widest first. At the point R n of the sphere, the squared distance
 *  in deviations is `distance`^2 plus the sum of weight (n - mode)^2, and the mean velocity is `velocity`
 *  plus `shear` n. */
typedef struct {
    appulse_ball ball;
    double mode[3], weight[3], distance;
    double velocity[3], shear[3][3], noise[3][3];
    double pace; /* the most that any point of the sphere moves through the cloud, in deviations a second */
} ap_flux;

void ap_flux_of(const ap_linear *linear, double radius, ap_flux *flux);

/** Entries a second. `simd` must be resolved. */
double ap_flux_rate(const ap_flux *flux, appulse_simd simd);

/** The probability of being inside the sphere. */
double ap_flux_inside(const ap_flux *flux);

/** The circle n = (radius cos x, radius sin x, height) of the unit sphere. */
typedef struct {
    const ap_flux *flux;
    double radius, height;
} ap_flux_ring;

/** An ap_integrand on a ring: the expected inward speed, times the density over that at the mode. */
AP_SIMD_DECLARE(void, ap_flux_on_ring, (void *ring, const double x[AP_NODE_ROOM], double y[AP_NODE_ROOM]));

#endif
