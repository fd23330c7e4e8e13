#include "formats/cdm/value.h"

#include "formats/text/ascii.h"
#include "formats/text/decimal.h"
#include "formats/text/number.h"
#include "formats/text/units.h"

const ap_cdm_unit ap_cdm_any_length = {"m", 1, 0, 1, false};

bounded ap_cdm_exact(const ap_cdm_number *number, double usual_unit) {
    double size = number->unit != 0 ? number->unit : usual_unit;
    if (size == 1)
        return number->exact;
    /* Every unit of length is a whole number of tenths of a millimetre. */
    return bounded_mul(number->exact, size == floor(size)
                                          ? bounded_from(size)
                                          : bounded_div(bounded_from(round(1e4 * size)), bounded_from(1e4)));
}

void ap_cdm_mark_flaw(ap_cdm_number *number, ap_cdm_flaw flaw, long line, const char *quote) {
    if (number->flaw != CDM_SOUND)
        return;
    number->flaw = flaw;
    number->line = line;
    ap_copy_text(number->quote, sizeof number->quote, quote);
}

void ap_cdm_set_unit(ap_cdm_number *number, const ap_cdm_unit *expected, const char *name, long line) {
    if (!*name)
        return;
    double size = strcmp(name, expected->name) == 0
                      ? expected->size
                      : ap_compound_unit_size(name, expected->lengths, expected->times);
    if (size == 0 && ap_is_absent(name))
        return;
    if (size == 0 || (expected->strict && size != expected->size) ||
        (number->unit != 0 && number->unit != size))
        ap_cdm_mark_flaw(number, CDM_WRONG_UNIT, line, name);
    number->unit = size;
}

/* Whether two decimals are proved not to be the same. */
static bool differ(bounded a, bounded b) {
    bounded gap = bounded_sub(a, b);
    return fabs(bounded_double(gap)) > 2 * gap.error;
}

void ap_cdm_set_number(ap_cdm_number *number, const ap_cdm_unit *expected, const ap_pair *pair) {
    if (number->line == 0)
        number->line = pair->line;
    double value = NAN;
    bounded exact = bounded_from(0);
    bool proved_from = expected->lengths < 2 || expected->times == 0; /* all but the velocity covariance */
    const char *rest = !pair->mark   ? NULL
                       : proved_from ? ap_scan_bounded(pair->value, pair->mark, &value, &exact)
                                     : ap_scan_number(pair->value, pair->mark, &value);
    number->cut_off = pair->cut_off && !strchr(pair->value, ']');
    if (!rest && ap_is_absent(pair->value))
        return;
    char trailer[32];
    const char *after = rest ? ap_skip_space(rest) : "";
    ap_copy_text(trailer, sizeof trailer, after);
    if (!rest || strlen(after) >= sizeof trailer || (*trailer && *trailer != '[' && !ap_is_letter(*trailer)))
        ap_cdm_mark_flaw(number, CDM_NOT_A_NUMBER, pair->line, pair->value);
    else if (number->given && (number->value != value || differ(number->exact, exact)))
        ap_cdm_mark_flaw(number, CDM_REPEATED, pair->line, pair->value);
    double earlier_unit = number->unit != 0 ? number->unit : expected->size;
    if (number->given)
        number->unit = 0;
    ap_cdm_set_unit(number, expected, pair->unit, pair->line);
    ap_cdm_set_unit(number, expected, ap_kv_cut_unit(trailer),
                    pair->line);                            /* 5 [m], within a comment or a string */
    ap_cdm_set_unit(number, expected, trailer, pair->line); /* 5 m */
    if (number->given && (number->unit != 0 ? number->unit : expected->size) != earlier_unit)
        ap_cdm_mark_flaw(number, CDM_REPEATED, pair->line, pair->value);
    number->value = value;
    number->exact = exact;
    number->given = true;
}

void ap_cdm_set_word(ap_cdm_word *word, const ap_pair *pair) {
    char text[AP_CDM_WORD];
    ap_copy_text(text, sizeof text, pair->value);
    if (ap_is_absent(text))
        return;
    if (word->line && !ap_same(word->text, text))
        word->conflict_line = pair->line;
    word->line = pair->line;
    memcpy(word->text, text, sizeof text);
}

void ap_cdm_set_list(ap_cdm_number *numbers, int count, const ap_cdm_unit *expected, const ap_pair *pair) {
    ap_pair part = *pair;
    if (ap_is_absent(pair->value))
        return;
    for (int i = 0; i < count; i++) {
        char word[AP_CDM_TEXT];
        size_t length = i + 1 < count ? strcspn(part.value, " \t\n") : strlen(part.value);
        const char *rest = ap_skip_space(part.value + length);
        if (length == 0 || length >= sizeof word) {
            ap_cdm_mark_flaw(&numbers[i], CDM_NOT_A_NUMBER, pair->line, pair->value);
            return;
        }
        ap_copy_text(word, length + 1, part.value);
        part.value = word;
        ap_cdm_set_number(&numbers[i], expected, &part);
        part.value = rest;
    }
}

void ap_cdm_merge(ap_cdm_number *number, const ap_cdm_number *other) {
    if (!other->line || number->flaw != CDM_SOUND)
        return;
    if (!number->given || other->flaw != CDM_SOUND) {
        *number = *other;
    } else if (other->given && differ(ap_cdm_exact(number, 1), ap_cdm_exact(other, 1))) {
        char quote[AP_NUMBER_SIZE];
        ap_format_number(quote, other->value, 0, AP_ALL_DIGITS, AP_NEAREST);
        ap_cdm_mark_flaw(number, CDM_REPEATED, other->line, quote);
    }
}
