/* The fields of one conjunction message as they were written, before anything is concluded from them. */
#ifndef AP_FORMATS_CDM_FIELDS_H
#define AP_FORMATS_CDM_FIELDS_H

#include "formats/cdm/record.h"
#include "formats/records/pair.h"

typedef enum { CDM_SOUND, CDM_NOT_A_NUMBER, CDM_WRONG_UNIT, CDM_REPEATED } ap_cdm_flaw;

/** A number in metres and seconds. */
typedef struct {
    long line; /* 0 when the key has not come */
    bool given, cut_off;
    ap_cdm_flaw flaw;
    double value, unit;
    bounded exact;  /* what `value` rounds, except in the velocity covariance */
    char quote[32]; /* the text at fault */
} ap_cdm_number;

/** A word that Pc depends on. */
typedef struct {
    long line, conflict_line;
    char text[AP_CDM_WORD];
} ap_cdm_word;

/** An object's numbers: the state, the covariance's lower triangle by rows, then the three ways to give
 *  its own radius, in order of preference. */
enum { CDM_STATE = 0, CDM_COVARIANCE = 6, CDM_VELOCITY_ROWS = 12, CDM_RADII = 27, CDM_NUMBERS = 30 };

/** The density terms: the forecast's relative error, and the change of position and of velocity along R, T
 * and N for a relative error of 1. */
enum { CDM_FORECAST_ERROR = 0, CDM_SENSITIVITY = 1, CDM_DENSITY_NUMBERS = 7 };

typedef struct {
    long line;
    ap_cdm_word frame, centre, method;
    ap_cdm_number numbers[CDM_NUMBERS], density[CDM_DENSITY_NUMBERS];
} ap_cdm_object;

/** A field that Pc does not need, and that cannot be taken as it stands. */
typedef struct {
    long line;
    char key[AP_CDM_WORD];
    ap_fault fault; /* none when the input stops in the value */
} ap_cdm_doubt;

enum { CDM_DOUBTS = 4 };

typedef struct {
    ap_cdm message;  /* holds the fields that play no part in the probability */
    int current;     /* the object whose section this is, or -1 */
    long stray_line; /* of an OBJECT line that is neither OBJECT1 nor OBJECT2, or comes again */
    ap_cdm_number miss, combined_radius;
    int combined_radius_section;
    ap_cdm_object objects[2];
    ap_cdm_doubt doubts[CDM_DOUBTS];
    int doubt_count;
    bool dated[2]; /* whether TCA and CREATION_DATE have come */
} ap_cdm_fields;

void ap_cdm_fields_clear(ap_cdm_fields *fields);
void ap_cdm_fields_add(ap_cdm_fields *fields, const ap_pair *pair);

/** The key of an object's number, and the unit that the standard gives it. */
const char *ap_cdm_key(int number);
const char *ap_cdm_unit(int number);

/** The same for the density terms. */
const char *ap_cdm_density_key(int number);
const char *ap_cdm_density_unit(int number);

/** The number in metres and seconds, where `usual_unit` is the size of the unit that goes without saying. */
bounded ap_cdm_exact(const ap_cdm_number *number, double usual_unit);

static inline bool ap_cdm_is_sound(const ap_cdm_number *number) {
    return number->given && number->flaw == CDM_SOUND;
}

#endif
