/* The shapes that a message takes in JSON, beyond Space-Track's flat keys (docs/messages.md, "Syntaxes"). */
#ifndef AP_FORMATS_CDM_SHAPE_H
#define AP_FORMATS_CDM_SHAPE_H

#include "formats/cdm/reading.h"

/** The keys and paths that mark a record. One that has lost its SAT1_X must still be found, to be refused. */
#define AP_SHAPE_MARKERS                                                                                     \
    "SAT2_X|SAT1_REF_FRAME|SAT1_CR_R|OBJECT1_X_DOT|OBJECT2_X_DOT|OBJECT1.X_DOT|OBJECT2.X_DOT|SAT1.X_DOT|"    \
    "SAT2.X_DOT"

/** Of one record. It starts as zeros. */
typedef struct {
    bool is_within;       /* the record lies within another */
    ap_cdm_doubt as_text; /* its first value that is a message itself */
} ap_json_shape;

/** Stores a member of the record. OBJECT1_X is read as SAT1_X. */
void ap_shape_add(ap_json_shape *shape, ap_cdm_reading *r, const ap_pair *pair);

/** Stores a value from deeper down, as the flat key that its path spells. */
void ap_shape_add_nested(ap_json_shape *shape, ap_cdm_reading *r, bool wants_radius, const ap_pair *pair);

/** Returns false, after saying why, for a record that is no message in a shape that is read. */
bool ap_shape_is_known(const ap_json_shape *shape, const ap_cdm_reading *r);

void ap_refuse_message_as_text(ap_text *text, long line, const char *key);

#endif
