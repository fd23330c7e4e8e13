/* Holds the compiler and the processor to the arithmetic that the proofs assume: binary64, each operation
 * rounded once to nearest, in the order written, with subnormals, infinities and NaNs (docs/c.md).
 *
 * The pragmas act from here on, so this must come before any function that computes with doubles.
 */
#ifndef AP_ARITH_IEEE_H
#define AP_ARITH_IEEE_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||                       \
    defined(__RECIPROCAL_MATH__)
#error "appulse's proofs need IEEE 754 arithmetic: build without -ffast-math, -Ofast or any part of them"
#endif

/* GCC's own verdict on its flags. It is also 0 where doubles are done in software, which does no harm. */
#if defined(__GCC_IEC_559) && __GCC_IEC_559 == 0 &&                                                          \
    (defined(__SSE2_MATH__) || defined(__aarch64__) || defined(__FP_FAST_FMA))
#error "appulse's proofs need IEEE 754 arithmetic: drop -ffp-contract=fast and any unsafe math flag"
#endif

#if FLT_EVAL_METHOD < 0 || FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD > 64 ||                                   \
    ((defined(__i386__) || defined(__x86_64__)) && !defined(__SSE2_MATH__))
#error "appulse's proofs need IEEE 754 arithmetic with no excess precision: on x86, use -msse2 -mfpmath=sse"
#endif

_Static_assert(
    DBL_MANT_DIG == 53 && sizeof(0.1) == sizeof(double),
    "appulse's proofs need IEEE 754 arithmetic in binary64: build without -fsingle-precision-constant");

#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#if defined(__i386__) || defined(__x86_64__)
/* Clang has no macro for -funsafe-math-optimizations or its parts, but under them it rejects this pragma,
 * and shows the line. */
#pragma float_control(except, on, push) /* appulse's proofs need IEEE 754: drop the unsafe math flags */
#pragma float_control(pop)
#endif
#elif !defined(__STRICT_ANSI__) || __GCC_IEC_559 == 0
/* GCC's GNU modes fuse products and sums by default, and no macro tells whether that was turned off. */
#pragma GCC optimize("fp-contract=off")
#endif

/* GCC 12.2's vectoriser fuses a*b - c with a neighbouring d*e + f even when contraction is off. The vector
 * paths keep the vectoriser, and a test looks through their code for that instruction. */
#if !defined(__clang__) && !defined(AP_PATH_avx2) && !defined(AP_PATH_avx512) &&                             \
    (defined(__FMA__) || defined(__FMA4__) || defined(__AVX512F__) || defined(__ARM_FEATURE_COMPLEX))
#pragma GCC optimize("fp-contract=off", "no-tree-loop-vectorize", "no-tree-slp-vectorize")
#endif

#if defined(__clang__)

/* Clang's -ffp-contract=fast overrides the pragma. At -O0 it fuses only in code that has vectors, so both
 * kinds are tried. The exact square is 1 + 2^-29 + 2^-60. */
static inline __attribute__((always_inline)) bool ap_rounds_products(void) {
    typedef double pair __attribute__((vector_size(16)));
    volatile double factor = 1 + 0x1p-30;
    volatile pair factors = {1 + 0x1p-30, 1 + 0x1p-30};
    return factor * factor - (1 + 0x1p-29) == 0 && (factors * factors - (1 + 0x1p-29))[0] == 0;
}

#if defined(__x86_64__) && !defined(__FMA__) && !defined(AP_BASELINE_ONLY)
/* The vector paths have an instruction to fuse with, even though this file has none. */
static inline __attribute__((target("fma"))) bool ap_rounds_products_given_fma(void) {
    return ap_rounds_products();
}

static inline bool ap_never_fuses(void) {
    return __builtin_cpu_supports("fma") ? ap_rounds_products_given_fma() : ap_rounds_products();
}
#else
static inline bool ap_never_fuses(void) { return ap_rounds_products(); }
#endif

/* Tries what Clang's flags can change unannounced. Each test fails if the compiler takes its shortcut. */
static inline bool ap_faithful_build(void) {
    volatile double stored = 5, stored_nan = NAN;
    double five = stored, not_a_number = stored_nan;
    if (not_a_number == not_a_number) /* with -frounding-math or -ftrapping-math only comparisons show it */
        return false;
#if !defined(__i386__) && !defined(__x86_64__) /* there the pragma above has seen to these */
    if ((five + 0x1p60) - 0x1p60 != 0 || five / 3 != 5.0 / 3)
        return false;
#endif
    /* The compiler cannot know these answers, unless it assumes that there are no NaNs or no infinities. */
    return !__builtin_constant_p(isnan(five)) && !__builtin_constant_p(isinf(five)) && ap_never_fuses();
}

#else

static inline bool ap_faithful_build(void) { return true; } /* GCC's flags were all dealt with above */

#endif

/** Whether this thread rounds to nearest and keeps subnormal numbers, in a build that has left the arithmetic
 *  as it was written. Every proof assumes so. */
static inline bool ap_default_rounding(void) {
    volatile double tiny = 0x1p-60, subnormal = 0x1p-1070;
    return 1 + tiny == 1 - tiny && subnormal + subnormal > 0 && ap_faithful_build();
}

/** What to tell the user when it does not. */
#define AP_NOT_DEFAULT_ROUNDING                                                                              \
    "the processor does not round to nearest or flushes subnormal numbers to zero, or appulse was built "    \
    "with unsafe floating-point flags; a library built with -ffast-math can set that mode when it is loaded"

#endif
