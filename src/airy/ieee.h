/* Stops builds that void the proofs' estimates in binary64 (docs/proofs/airy.md, section 1).
 *
 * Those hold in any rounding mode, and with products and sums fused. So this asks less than arith/ieee.h does
 * for libappulse, with which this library shares no code.
 */
#ifndef AP_AIRY_IEEE_H
#define AP_AIRY_IEEE_H

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||                       \
    defined(__RECIPROCAL_MATH__)
#error "appulse's proofs need IEEE 754 arithmetic: build without -ffast-math, -Ofast or any part of them"
#endif

_Static_assert(
    sizeof(0.1) == 8,
    "appulse's proofs need IEEE 754 arithmetic in binary64: build without -fsingle-precision-constant");

#if defined(__clang__) && (defined(__i386__) || defined(__x86_64__))
/* Clang has no macro for -funsafe-math-optimizations or its parts, but under them it rejects this pragma,
 * and shows the line. */
#pragma float_control(except, on, push) /* appulse's proofs need IEEE 754: drop the unsafe math flags */
#pragma float_control(pop)
#endif

#endif
