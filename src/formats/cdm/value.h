/* The numbers and words of a message, each with its line and whatever is wrong with it. */
#ifndef AP_FORMATS_CDM_VALUE_H
#define AP_FORMATS_CDM_VALUE_H

#include "formats/cdm/record.h"
#include "formats/records/pair.h"

/** The unit that a number should have: length^lengths / time^times, of that size in metres and seconds. */
typedef struct {
    const char *name;
    int lengths, times;
    double size;
    bool strict; /* another unit is more likely a mistake than a choice, so it is not converted */
} ap_cdm_unit;

extern const ap_cdm_unit ap_cdm_any_length;

typedef enum { CDM_SOUND, CDM_NOT_A_NUMBER, CDM_WRONG_UNIT, CDM_REPEATED } ap_cdm_flaw;

typedef struct {
    long line; /* 0 when the key has not come */
    bool given, cut_off;
    ap_cdm_flaw flaw;
    double value, unit; /* as written, and the size of the stated unit; 0 when none is */
    bounded exact;      /* what `value` rounds, except in the velocity covariance */
    char quote[32];     /* the text at fault */
} ap_cdm_number;

/** A word that Pc depends on. */
typedef struct {
    long line, conflict_line;
    char text[AP_CDM_WORD];
} ap_cdm_word;

void ap_cdm_set_number(ap_cdm_number *number, const ap_cdm_unit *expected, const ap_pair *pair);
void ap_cdm_set_unit(ap_cdm_number *number, const ap_cdm_unit *expected, const char *name, long line);
void ap_cdm_set_word(ap_cdm_word *word, const ap_pair *pair);

/** For `count` numbers that are set apart by spaces, with their unit after the last. */
void ap_cdm_set_list(ap_cdm_number *numbers, int count, const ap_cdm_unit *expected, const ap_pair *pair);

/** Gives `number` what `other` holds, as if its key had come again. */
void ap_cdm_merge(ap_cdm_number *number, const ap_cdm_number *other);

/** The first flaw is the one that stays. */
void ap_cdm_mark_flaw(ap_cdm_number *number, ap_cdm_flaw flaw, long line, const char *quote);

static inline bool ap_cdm_is_sound(const ap_cdm_number *number) {
    return number->given && number->flaw == CDM_SOUND;
}

/** In metres and seconds, for a number whose usual unit is those; NaN when it is absent or flawed. */
static inline double ap_cdm_value(const ap_cdm_number *number) {
    return ap_cdm_is_sound(number) ? number->value * (number->unit != 0 ? number->unit : 1) : NAN;
}

/** The number in metres and seconds, where `usual_unit` is the size of the unit that goes without saying. */
bounded ap_cdm_exact(const ap_cdm_number *number, double usual_unit);

#endif
