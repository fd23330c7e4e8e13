/* Choosing among the builds of a *_simd.c file at run time.
 *
 *     AP_SIMD_DECLARE(void, ap_work, (size_t count));     in a header
 *     void AP_SIMD_NAME(ap_work)(size_t count) { ... }    in work_simd.c, with arith/vector.h
 *     if (ap_simd_resolve(&simd))                         in the caller
 *         AP_SIMD_PICK(simd, ap_work)(count);
 */
#ifndef AP_ARITH_DISPATCH_H
#define AP_ARITH_DISPATCH_H

#include <appulse/base.h>
#include <stdbool.h>

#include "arith/ieee.h"

/* AP_BASELINE_ONLY builds without the other paths, for code that is lifted out. */
#if defined(__x86_64__) && !defined(AP_BASELINE_ONLY)

#define AP_SIMD_DECLARE(type, name, parameters)                                                              \
    type name##_baseline parameters;                                                                         \
    type name##_avx2 parameters;                                                                             \
    type name##_avx512 parameters
#define AP_SIMD_PICK(simd, name)                                                                             \
    ((simd) == APPULSE_SIMD_AVX512 ? name##_avx512                                                           \
     : (simd) == APPULSE_SIMD_AVX2 ? name##_avx2                                                             \
                                   : name##_baseline)

static inline appulse_simd ap_simd_best(void) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return APPULSE_SIMD_BASELINE;
    bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                  __builtin_cpu_supports("avx512vl");
    return avx512 ? APPULSE_SIMD_AVX512 : APPULSE_SIMD_AVX2;
}

#else

#define AP_SIMD_DECLARE(type, name, parameters) type name##_baseline parameters
#define AP_SIMD_PICK(simd, name) ((void)(simd), name##_baseline)

static inline appulse_simd ap_simd_best(void) { return APPULSE_SIMD_BASELINE; }

#endif

/** Replaces APPULSE_SIMD_AUTO by the best path. False when the path does not run here. */
static inline bool ap_simd_resolve(appulse_simd *simd) {
    appulse_simd best = ap_simd_best();
    if (*simd == APPULSE_SIMD_AUTO)
        *simd = best;
    return (unsigned)*simd <= (unsigned)best;
}

#endif
