/* A message whose fields have all come, and how their faults are reported. */
#ifndef AP_FORMATS_CDM_READING_H
#define AP_FORMATS_CDM_READING_H

#include "formats/cdm/fields.h"

typedef struct {
    ap_text *text;
    bool rows; /* the input is CSV, where a full count of cells shows that a record is whole */
    long trailing_radius_line; /* of a radius that followed the last key of the message before */
    ap_cdm_fields fields;
} ap_cdm_reading;

/** "OBJECT1 ", "OBJECT2 ", or nothing for -1: what stands before a key in a diagnostic. */
const char *ap_cdm_owner(int object);

/** For a number that Pc needs: refuses the message if it is flawed, and returns whether it is not. */
bool ap_cdm_accept(ap_cdm_reading *r, int object, const char *key, const char *unit,
                   const ap_cdm_number *number);

/** The same with a warning, for a number that Pc does without. */
bool ap_cdm_doubt_flaw(ap_cdm_reading *r, int object, const char *key, const char *unit,
                       const ap_cdm_number *number);

/** Refuses the message unless `count` of an object's numbers, from `first`, are given and sound. Together
 * they are its `whole`, such as "state vector". */
bool ap_cdm_need(ap_cdm_reading *r, int object, int first, int count, const char *whole);

#endif
