#include "formats/text/number.h"

#include <stdio.h>
#include <stdlib.h>

#include "arith/wide.h"
#include "formats/text/ascii.h"
#include "formats/text/decimal.h"

enum {
    WORD_DIGITS = 18,     /* fit in an int64_t */
    DECIDING_DIGITS = 800 /* no halfway point between doubles has more */
};

/* A number as digits 10^exponent, where `first` to `end` holds `count` digits and perhaps a mark. */
typedef struct {
    const char *first, *end;
    long count, exponent;
    uint64_t digits; /* valid when count <= WORD_DIGITS */
} decimal;

static const char *scan_sign(const char *text, bool *negative) {
    bool unicode_minus = ap_is_wide_minus(text);
    *negative = unicode_minus || *text == '-';
    return text + (unicode_minus ? 3 : *text == '-' || *text == '+');
}

static const char *scan_digits(const char *text, uint64_t *digits) {
    uint64_t value = *digits;
    for (uint64_t digit; (digit = (uint64_t)(unsigned char)*text - '0') < 10; text++)
        value = 10 * value + digit;
    *digits = value;
    return text;
}

static const char *scan_mantissa(const char *text, char mark, decimal *number) {
    const char *at = text;
    while (*at == '0')
        at++;
    *number = (decimal){.first = at};
    at = scan_digits(at, &number->digits);
    number->count = at - number->first;
    bool any = at > text;
    if (*at == '.' || *at == mark) {
        const char *fraction = ++at;
        if (number->count == 0) {
            while (*at == '0')
                at++;
            number->first = at;
        }
        const char *significant = at;
        at = scan_digits(at, &number->digits);
        number->count += at - significant;
        number->exponent = fraction - at;
        any = any || at > fraction;
    }
    number->end = at;
    return any ? at : NULL;
}

static const char *scan_exponent(const char *text, long *exponent) {
    if ((*text | 32) != 'e' && (*text | 32) != 'd')
        return text;
    bool negative;
    const char *at = scan_sign(text + 1, &negative);
    if (!ap_is_digit(*at))
        return text; /* a unit, as in 7d */
    long value = 0;
    for (; ap_is_digit(*at); at++)
        value = value < 100000000 ? 10 * value + (*at - '0') : value;
    *exponent += negative ? -value : value;
    return at;
}

/* Up to WORD_DIGITS digits, exactly. */
static wide wide_digits(uint64_t digits) {
    double high = (double)(int64_t)digits;
    return wide_join(high, (double)((int64_t)digits - (int64_t)high), 0);
}

/* The one rounding of a product or a quotient of two exact doubles, relative to the result. */
static double rounding_of(double digits, double power, bool divided, double value) {
    return divided ? fabs(fma(value, power, -digits)) / digits : fabs(fma(digits, power, -value)) / value;
}

/* Converts in double-double arithmetic. False when its 106 bits cannot settle the rounding. `error` may be
 * NULL; it is relative, and may be short by 4 units of its own last place. */
__attribute__((always_inline)) static inline bool convert_quickly(const decimal *number, double *value,
                                                                  double *error) {
    if (number->count > WORD_DIGITS || labs(number->exponent) > 280)
        return false;
    if (number->digits <= (uint64_t)1 << 53 && labs(number->exponent) <= AP_EXACT_POWERS) {
        double digits = (double)(int64_t)number->digits, power = ap_powers_of_ten[labs(number->exponent)];
        *value = number->exponent < 0 ? digits / power : digits * power;
        if (error)
            *error = rounding_of(digits, power, number->exponent < 0, *value);
        return true;
    }
    wide x = ap_times_power_of_ten(wide_digits(number->digits), number->exponent);
    *value = wide_double(x);
    if (error)
        *error = fabs(x.lo) / x.hi + 40 * WIDE_EPSILON; /* 280/8 + 4, from the power of ten */
    return x.hi + x.lo * (1 + 0x1p-30) == x.hi;         /* not near a halfway point */
}

/* The first 2 WORD_DIGITS digits, which leave out less than 1e-35 of the number. */
static bounded convert_widely(const decimal *number) {
    uint64_t words[2] = {number->digits, 0};
    long taken = number->count;
    if (taken > WORD_DIGITS) {
        words[0] = 0, taken = 0;
        for (const char *at = number->first; at < number->end && taken < 2L * WORD_DIGITS; at++) {
            if (ap_is_digit(*at)) {
                uint64_t *word = &words[taken++ / WORD_DIGITS];
                *word = 10 * *word + (uint64_t)(*at - '0');
            }
        }
    }
    wide digits = wide_digits(words[0]);
    if (taken > WORD_DIGITS)
        digits = wide_add(ap_times_power_of_ten(digits, taken - WORD_DIGITS), wide_digits(words[1]));
    long exponent = number->exponent + number->count - taken;
    /* 4 + 18/8 and 1 for joining the words, 1 for the digits left out, and 4 + |exponent|/8 for the power. */
    return bounded_within(ap_times_power_of_ten(digits, exponent),
                          (13 + (double)labs(exponent) / 8) * WIDE_EPSILON);
}

/* Hands strtod an integer and an exponent, which every locale reads alike. */
__attribute__((cold, noinline)) static double convert_slowly(const decimal *number) {
    char plain[DECIDING_DIGITS + 32];
    long length = 0;
    bool dropped = false;
    for (const char *at = number->first; at < number->end; at++) {
        if (ap_is_digit(*at) && length < DECIDING_DIGITS)
            plain[length++] = *at;
        else if (ap_is_digit(*at))
            dropped = dropped || *at != '0';
    }
    if (dropped)
        plain[length++] = '1';
    snprintf(plain + length, sizeof plain - (size_t)length, "e%ld",
             number->exponent + number->count - length);
    return strtod(plain, NULL);
}

static inline const char *scan(const char *text, char mark, decimal *number, double *value, double *error) {
    bool negative;
    text = scan_mantissa(scan_sign(ap_skip_space(text), &negative), mark, number);
    if (!text)
        return NULL;
    text = scan_exponent(text, &number->exponent);
    double size = 0;
    if (number->count > 0 && !convert_quickly(number, &size, error)) {
        size = convert_slowly(number);
        if (size == 0 || isinf(size))
            return NULL;
        if (error)
            *error = ap_rounding_error(size);
    }
    *value = negative ? -size : size;
    return text;
}

const char *ap_scan_number(const char *text, char mark, double *value) {
    decimal number;
    return scan(text, mark, &number, value, NULL);
}

const char *ap_scan_rounded(const char *text, char mark, double *value, double *error) {
    decimal number;
    *error = 0;
    text = scan(text, mark, &number, value, error);
    *error *= 1 + 8 * UNIT_ROUNDOFF;
    return text;
}

const char *ap_scan_bounded(const char *text, char mark, double *value, bounded *exact) {
    decimal number;
    text = scan(text, mark, &number, value, NULL);
    if (text)
        *exact = number.count == 0 ? bounded_from(0) : convert_widely(&number);
    if (text && *value < 0)
        *exact = bounded_neg(*exact);
    return text;
}

bool ap_parse_number(const char *text, double *value) {
    const char *rest = ap_scan_number(text, '.', value);
    return rest && !*ap_skip_space(rest);
}

bool ap_is_absent(const char *text) {
    return !*text || ap_same(text, "nan") || ap_same(text, "null") || ap_same(text, "none") ||
           ap_same(text, "n/a");
}
