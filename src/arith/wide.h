/* Numbers of about 106 bits with a 64-bit exponent, so that nothing overflows or underflows.
 *
 * A product, quotient or root has a relative error below WIDE_EPSILON, and a sum an error below
 * WIDE_EPSILON (|a| + |b|): docs/proofs/arithmetic.md.
 */
#ifndef AP_ARITH_WIDE_H
#define AP_ARITH_WIDE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "arith/ieee.h"

#define UNIT_ROUNDOFF 0x1p-53 /* u: the largest relative error of one rounding to a double */
#define WIDE_EPSILON 0x1p-100

/** (hi + lo) 2^exponent, with 1 <= |hi| < 2 and |lo| <= 2^-53; or all zero. */
typedef struct {
    double hi, lo;
    int64_t exponent;
} wide;

/** 2^n, for -1022 <= n <= 1023. */
static inline double power_of_two(int64_t n) {
    uint64_t bits = (uint64_t)(n + 1023) << 52;
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/** The n with 2^n <= |x| < 2^(n+1), for a normal x. */
static inline int binary_exponent(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (int)(bits >> 52 & 0x7ff) - 1023;
}

/** Returns a + b rounded, and sets `*error` to what the rounding lost, exactly. */
static inline double two_sum(double a, double b, double *error) {
    double sum = a + b, b_part = sum - a;
    *error = (a - (sum - b_part)) + (b - b_part);
    return sum;
}

/** (a + b) 2^exponent, for |a + b| < 2^900. Below 2^-900 the sum counts as zero. */
static inline wide wide_join(double a, double b, int64_t exponent) {
    double lo, hi = two_sum(a, b, &lo);
    int shift = binary_exponent(hi);
    if (shift < -900)
        return (wide){0, 0, 0};
    double scale = power_of_two(-shift);
    return (wide){hi * scale, lo * scale, exponent + shift};
}

/** Any finite double, exactly. */
static inline wide wide_from(double x) {
    int shift = binary_exponent(x);
    if (shift >= -900 && shift < 900)
        return (wide){x * power_of_two(-shift), 0, shift};
    return shift < 0 ? wide_join(x * 0x1p500, 0, -500) : wide_join(x * 0x1p-500, 0, 500);
}

/** The nearest double, but for a second rounding among subnormals; infinite on overflow. */
static inline double wide_double(wide a) {
    if (a.exponent >= -1022 && a.exponent <= 1023)
        return a.hi * power_of_two(a.exponent);
    return ldexp(a.hi, a.exponent < -2000 ? -2000 : a.exponent > 2000 ? 2000 : (int)a.exponent);
}

static inline wide wide_neg(wide a) { return (wide){-a.hi, -a.lo, a.exponent}; }
static inline wide wide_abs(wide a) { return a.hi < 0 ? wide_neg(a) : a; }

/** a 2^n, exactly. */
static inline wide wide_shift(wide a, int64_t n) {
    return a.hi == 0 ? a : (wide){a.hi, a.lo, a.exponent + n};
}

static inline wide wide_add(wide a, wide b) {
    if (b.hi == 0)
        return a;
    if (a.hi == 0)
        return b;
    int64_t gap = b.exponent - a.exponent;
    if (gap > 120 || gap < -120)
        return gap > 0 ? b : a;
    double scale = power_of_two(gap), error, sum = two_sum(a.hi, b.hi * scale, &error);
    return wide_join(sum, error + (a.lo + b.lo * scale), a.exponent);
}

static inline wide wide_sub(wide a, wide b) { return wide_add(a, wide_neg(b)); }
static inline bool wide_less(wide a, wide b) { return wide_sub(a, b).hi < 0; }

static inline wide wide_mul(wide a, wide b) {
    double product = a.hi * b.hi, error = fma(a.hi, b.hi, -product);
    return wide_join(product, error + (a.hi * b.lo + a.lo * b.hi), a.exponent + b.exponent);
}

/** For b other than zero. */
static inline wide wide_div(wide a, wide b) {
    double quotient = a.hi / b.hi, rest = fma(-quotient, b.hi, a.hi);
    return wide_join(quotient, ((rest + a.lo) - quotient * b.lo) / b.hi, a.exponent - b.exponent);
}

/** For a >= 0. */
static inline wide wide_sqrt(wide a) {
    if (a.hi == 0)
        return a;
    int64_t odd = a.exponent % 2 != 0;
    double hi = odd ? 2 * a.hi : a.hi, lo = odd ? 2 * a.lo : a.lo, root = sqrt(hi);
    return wide_join(root, (fma(-root, root, hi) + lo) / (2 * root), (a.exponent - odd) / 2);
}

#endif
