/* How many terms a series needs, and how many bits each of them (docs/proofs/airy.md, section 3). */
#ifndef AP_AIRY_PLAN_H
#define AP_AIRY_PLAN_H

#include "airy/arena.h"
#include "airy/ieee.h"

#include <stdbool.h>

typedef enum {
    AP_AIRY_CONVERGENT, /**< p(k)/q(k) decreases. */
    AP_AIRY_DIVERGENT,  /**< The asymptotic series: p(k)/q(k) increases. */
    AP_AIRY_MINIMAL     /**< Convergent, and the model of a series that Miller's recurrence sums. */
} ap_airy_kind;

/** The terms t(0) = 1 and t(k) = t(k - 1) z p(k)/q(k), for z > 0. */
typedef struct {
    ap_airy_kind kind;
    long p[4], q[4]; /**< The coefficients of 1, k, k^2 and k^3. */
    long most_terms; /**< At most 2^28, and so few that p and q stay below 2^63. */
} ap_airy_series;

static inline long ap_airy_cubic(const long c[4], long k) {
    return ((c[3] * k + c[2]) * k + c[1]) * k + c[0];
}

/** mantissa * 2^exponent, within 2^-48 of z, relatively. The mantissa lies in [2^-8, 2^8]. */
typedef struct {
    double mantissa;
    long exponent;
} ap_airy_rough;

/** A height of t is an integer h with 2^(h - 1) < t < 2^(h + 2). */
typedef struct {
    long count;       /**< N >= 2: the terms 0 to N - 1 are summed. Miller's recurrence starts at N - 1. */
    long peak;        /**< H, the greatest height of a term. */
    long last_height; /**< The height of term N - 1. */
    long *weight;     /**< weight[k] is at most H, and at least the height of each term from k to N - 1. */
    long precision;   /**< The working precision that the bits asked for need. */
} ap_airy_plan;

/** Plans a sum whose error is below 2^-bits times the sum of its terms, for bits >= 12.
 *  @return false if the terms do not get small enough, or not within `most_terms`. */
bool ap_airy_plan_series(ap_airy_plan *plan, ap_airy_arena *arena, const ap_airy_series *series,
                         ap_airy_rough z, long bits);

/** Writes the heights of z^0 to z^(count - 1). */
void ap_airy_power_heights(long *heights, long count, ap_airy_rough z);

/** The least L with n < 2^L, for n > 0. */
static inline long ap_airy_length(long n) { return 64 - __builtin_clzl((unsigned long)n); }

static inline long ap_airy_max(long a, long b) { return a > b ? a : b; }

/** An e with: the sum of the planned terms is below 2^e. */
static inline long ap_airy_sum_exponent(const ap_airy_plan *plan) {
    return plan->peak + 2 + ap_airy_length(plan->count);
}

/** The limbs to keep in the step between terms k - 1 and k, when working at `precision`. At least two. */
static inline long ap_airy_keep(const ap_airy_plan *plan, long precision, long k) {
    unsigned long bits = (unsigned long)ap_airy_max(precision - (plan->peak - plan->weight[k]), 1);
    return (long)((bits + 63) / 64 + 1);
}

#endif
