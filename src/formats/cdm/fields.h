/* The fields of one conjunction message as they were written, before anything is concluded from them. */
#ifndef AP_FORMATS_CDM_FIELDS_H
#define AP_FORMATS_CDM_FIELDS_H

#include "formats/cdm/value.h"

/** An object's numbers: the state; the covariance's lower triangle by rows, on the RTN axes and on those of a
 *  frame; the three ways to give its own radius, in order of preference; and its area. */
enum {
    CDM_POSITION_TERMS = 6,
    CDM_TERMS = 21,
    CDM_STATE = 0,
    CDM_RTN = 6,
    CDM_XYZ = CDM_RTN + CDM_TERMS,
    CDM_HBR = CDM_XYZ + CDM_TERMS,
    CDM_OPERATOR_RADIUS,
    CDM_EXCLUSION_RADIUS,
    CDM_AREA,
    CDM_NUMBERS
};

/** The density terms: the forecast's relative error, and the change of position and of velocity along R, T
 * and N for a relative error of 1. */
enum { CDM_FORECAST_ERROR = 0, CDM_SENSITIVITY = 1, CDM_DENSITY_NUMBERS = 7 };

enum { CDM_EIGEN_NUMBERS = 12 };    /* of CSIG3EIGVEC3: three deviations, and then the axis of each */
enum { CDM_RADIUS_COMMENTS = 2 };   /* from CDM_OPERATOR_RADIUS */
enum { CDM_COMBINED_COMMENTS = 2 }; /* HBR and EFFECTIVE_HBR */

typedef struct {
    long line;
    ap_cdm_word frame, covariance_frame, centre, method;
    ap_cdm_word plain_covariance_frame; /* COV_REF_FRAME, which other kinds of message have */
    ap_cdm_number numbers[CDM_NUMBERS], density[CDM_DENSITY_NUMBERS], eigen[CDM_EIGEN_NUMBERS];
    ap_cdm_number above[CDM_RADIUS_COMMENTS]; /* those that stand just above its OBJECT line */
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
    bool is_summary; /* it has a key of Space-Track's cdm_public */
    ap_cdm_number miss, combined_radius, effective_radius;
    int combined_section[CDM_COMBINED_COMMENTS]; /* the object among whose keys each last stood, or -1 */
    /* Whose radius a comment gives depends on the key that follows it. These have come since the last key. */
    ap_cdm_number loose[CDM_RADIUS_COMMENTS];
    bool any_loose, combined_again[CDM_COMBINED_COMMENTS];
    long loose_combined_line;   /* of such a comment for both objects */
    long other_designator_line; /* of a second OBJECT_DESIGNATOR for one object */
    ap_cdm_doubt unread_radius; /* the first field that seems to give one, and is not read */
    ap_cdm_object objects[2];
    ap_cdm_doubt doubts[CDM_DOUBTS];
    int doubt_count;
    bool dated[2]; /* whether TCA and CREATION_DATE have come */
} ap_cdm_fields;

void ap_cdm_fields_clear(ap_cdm_fields *fields);
void ap_cdm_fields_add(ap_cdm_fields *fields, const ap_pair *pair);

/** After the last pair. */
void ap_cdm_fields_end(ap_cdm_fields *fields);

/** The key of an object's number, and the unit that the standard gives it. */
const char *ap_cdm_key(int number);
const ap_cdm_unit *ap_cdm_unit_of(int number);

/** The same for the density terms. */
const char *ap_cdm_density_key(int number);
const ap_cdm_unit *ap_cdm_density_unit(int number);

/** Whether a key seems to name a hard-body radius. */
bool ap_cdm_names_a_radius(const char *name);

/** Whether words name one, and `value` has a digit above 0. If it is NULL, the rest of the words must. */
bool ap_cdm_gives_a_radius(const char *words, const char *value);

#endif
