/* The vector layer, for *_simd.c files. The build defines AP_PATH_avx2 or AP_PATH_avx512, or neither.
 *
 * `vdouble` holds V_LANES doubles and takes + - * / with vectors or scalars; `vint` holds as many 64-bit
 * integers, and a cast between the two keeps the bits. Every operation gives each lane the same bits on
 * every path. Each path's header supplies:
 *
 *     v_fma(a, b, c)   v_sqrt(a)   v_min(a, b) = a < b ? a : b   v_max(a, b) = a > b ? a : b
 *     v_lt, v_le, v_eq -> vmask, false for a NaN      v_and, v_or, v_not on masks
 *     v_select(mask, if_true, if_false)               v_bits(mask): bit i is lane i
 *     v_compress(bits, a): the chosen lanes moved to the front, in order; the rest are copies or zeros
 *     v_expand(bits, packed, rest): the inverse, with the other lanes taken from `rest`
 */
#ifndef AP_ARITH_VECTOR_H
#define AP_ARITH_VECTOR_H

#include <stdint.h>
#include <string.h>

#include "arith/ieee.h"

#if defined(AP_PATH_avx512)
#define V_LANES 8
#define AP_SIMD_NAME(name) name##_avx512
#elif defined(AP_PATH_avx2)
#define V_LANES 4
#define AP_SIMD_NAME(name) name##_avx2
#else
#define V_LANES 2
#define AP_SIMD_NAME(name) name##_baseline
#endif

#define V_ALL ((1U << V_LANES) - 1)
#define V_INLINE static inline __attribute__((always_inline))
#define AP_UNROLL _Pragma("GCC unroll 16")

typedef double vdouble __attribute__((vector_size(8 * V_LANES)));
typedef int64_t vint __attribute__((vector_size(8 * V_LANES)));

#if defined(AP_PATH_avx512)
#include "arith/vector_avx512.h"
#elif defined(AP_PATH_avx2)
#include "arith/vector_avx2.h"
#else
#include "arith/vector_baseline.h"
#endif

V_INLINE vdouble v_set(double x) { return x - (vdouble){0}; }

V_INLINE vdouble v_load(const double *from) {
    vdouble a;
    memcpy(&a, from, sizeof a);
    return a;
}

V_INLINE void v_store(double *to, vdouble a) { memcpy(to, &a, sizeof a); }
V_INLINE vdouble v_abs(vdouble a) { return (vdouble)((vint)a & INT64_MAX); }

/** The nearest integer, ties to even, for |a| < 2^51. A sum near 1.5 * 2^52 has no bits below the point. */
V_INLINE vdouble v_round(vdouble a) { return (a + 0x1.8p52) - 0x1.8p52; }

#endif
