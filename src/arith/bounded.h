/* Wide numbers that carry a proved bound on their own error (docs/proofs/as-written.md, "Bounded numbers").
 *
 * An error that is infinite or NaN means that nothing is known, so test a bound only with `error < limit`.
 */
#ifndef AP_ARITH_BOUNDED_H
#define AP_ARITH_BOUNDED_H

#include "arith/wide.h"

/** The true number lies within `error` of `value`. */
typedef struct {
    wide value;
    double error;
} bounded;

/* Added to every bound. It covers whatever underflows, and its own square is still a normal double. */
#define BOUNDED_FLOOR 0x1p-500

/** Raises a result of up to 30 roundings of nonnegative doubles to an upper bound on the exact one. */
static inline double bounded_raise(double x) { return x * (1 + 32 * UNIT_ROUNDOFF) + BOUNDED_FLOOR; }

/* At least |a|, but for one rounding. */
static inline double bounded_size(wide a) { return fabs(wide_double(a)) + BOUNDED_FLOOR; }

/** A finite double, exactly. */
static inline bounded bounded_from(double x) { return (bounded){wide_from(x), 0}; }

/** A number whose relative error is below `relative`. Zero stays exact. */
static inline bounded bounded_within(wide value, double relative) {
    return (bounded){value, value.hi == 0 ? 0 : bounded_raise(relative * bounded_size(value))};
}

static inline double bounded_double(bounded a) { return wide_double(a.value); }

/** An upper bound on the size of the true number. */
static inline double bounded_most(bounded a) { return bounded_raise(bounded_size(a.value) + a.error); }

/** Whether the true number is proved to be above zero, with room for a division or a root. */
static inline bool bounded_positive(bounded a) {
    double value = bounded_double(a);
    return value > BOUNDED_FLOOR && 4 * a.error < value;
}

static inline bounded bounded_neg(bounded a) { return (bounded){wide_neg(a.value), a.error}; }

static inline bounded bounded_add(bounded a, bounded b) {
    double rounding = WIDE_EPSILON * (bounded_size(a.value) + bounded_size(b.value));
    return (bounded){wide_add(a.value, b.value), bounded_raise(a.error + b.error + rounding)};
}

static inline bounded bounded_sub(bounded a, bounded b) { return bounded_add(a, bounded_neg(b)); }

static inline bounded bounded_mul(bounded a, bounded b) {
    double x = bounded_size(a.value), y = bounded_size(b.value);
    return (bounded){wide_mul(a.value, b.value),
                     bounded_raise((x + a.error) * b.error + y * a.error + WIDE_EPSILON * (x * y))};
}

/** Nothing is known of the quotient unless bounded_positive(b). */
static inline bounded bounded_div(bounded a, bounded b) {
    if (!bounded_positive(b))
        return (bounded){wide_from(0), INFINITY};
    wide quotient = wide_div(a.value, b.value);
    double size = bounded_size(quotient), least = bounded_double(b) - b.error;
    return (bounded){quotient, bounded_raise((a.error + size * b.error) / least + WIDE_EPSILON * size)};
}

/** Nothing is known of the root unless bounded_positive(a). */
static inline bounded bounded_sqrt(bounded a) {
    if (!bounded_positive(a))
        return (bounded){wide_from(0), INFINITY};
    wide root = wide_sqrt(a.value);
    double size = wide_double(root);
    return (bounded){root, bounded_raise(a.error / size + WIDE_EPSILON * size)};
}

/** An upper bound on the distance of the true number from a double. */
static inline double bounded_distance(bounded a, double x) {
    return a.error == 0 && a.value.lo == 0 && bounded_double(a) == x
               ? 0
               : bounded_most(bounded_sub(a, bounded_from(x)));
}

#endif
