/* Functions of wide numbers, with proved errors (docs/proofs/arithmetic.md). u is 2^-53. */
#ifndef AP_ARITH_ELEMENTARY_H
#define AP_ARITH_ELEMENTARY_H

#include "arith/ieee.h"
#include "arith/wide.h"

/** exp(x) for |x| < 2^60, with a relative error below 5u + 4|x| WIDE_EPSILON. */
wide ap_wide_exp(wide x);

/** log(x 2^exponent) for x > 0, with a relative error below u/4. */
wide ap_wide_log(double x, int64_t exponent);

/** first^2 - rest[0]^2 - ... for up to three finite `rest`, with a relative error below 8 WIDE_EPSILON
 *  however much cancels. */
wide ap_difference_of_squares(double first, const double *rest, int count);

#endif
