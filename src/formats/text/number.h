/* Decimal text to doubles, correctly rounded, in any locale. */
#ifndef AP_FORMATS_TEXT_NUMBER_H
#define AP_FORMATS_TEXT_NUMBER_H

#include <float.h>
#include <stdbool.h>

#include "arith/bounded.h"

/** A double that stands for a written number, which lies within `error` times |value| of it. */
typedef struct {
    double value, error;
} ap_rounded;

/** Reads the number at the start of `text`, after any spaces, and returns what follows it.
 *
 *  Takes a Unicode minus and a Fortran D exponent. `mark` is a second decimal mark besides '.'.
 *  NULL for anything else, NaN and infinity included, and for a number that a double cannot hold.
 */
const char *ap_scan_number(const char *text, char mark, double *value);

/** The same, with a bound on what the rounding lost: the decimal is within `error` times |value| of it. */
const char *ap_scan_rounded(const char *text, char mark, double *value, double *error);

/** The same, and also the decimal to about 29 digits. */
const char *ap_scan_bounded(const char *text, char mark, double *value, bounded *exact);

/** The most that can have been lost, relative to x, when a number other than zero was rounded to it. */
static inline double ap_rounding_error(double x) {
    return fabs(x) >= DBL_MIN ? UNIT_ROUNDOFF : x == 0 ? INFINITY : DBL_TRUE_MIN / fabs(x);
}

/** The relative error of a number that has suffered both of these, with room for the second order of a few
 *  roundings within either. */
static inline double ap_both_errors(double a, double b) {
    return (a + b + (a > 0 ? a * b : 0)) * (1 + 0x1p-40);
}

/** Whether `text` is one number and nothing else but spaces. */
bool ap_parse_number(const char *text, double *value);

/** Whether a field says that it has no value: blank, NaN, null, None or N/A. */
bool ap_is_absent(const char *text);

#endif
