/* An upper bound on the probability over every scaling of the covariance (docs/proofs/maximum.md). */
#ifndef AP_RISK_PLANE_MAXIMUM_H
#define AP_RISK_PLANE_MAXIMUM_H

#include "gauss/gauss.h"

/** Bounds P from above for the deviations times any k > 0. The bound is both `hi` and `value`, and `lo` is 0.
 *
 *  `near_scale` is a guess at the best k, such as the `sigma_scale` of appulse_pc_max, and may be any double.
 *  A good one costs three probabilities, and a bad one also the search of appulse_pc_max.
 *
 *  The bound is usually within 1e-10 of the maximum. Where the peak cannot be bracketed it is 1/2, or 1/4 off
 *  the corner of a square. It is 1 for an invalid problem, and outside the default rounding mode. */
appulse_scaled ap_pc_ceiling_over_scales(const ap_gauss *problem, const appulse_pc_options *options,
                                         double near_scale);

#endif
