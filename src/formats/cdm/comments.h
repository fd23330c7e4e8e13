/* The radii and the density terms, which version 1 of the standard leaves to comments. */
#ifndef AP_FORMATS_CDM_COMMENTS_H
#define AP_FORMATS_CDM_COMMENTS_H

#include "formats/cdm/fields.h"

/** `key_name` is what follows COMMENT_ in a Space-Track key, whose value may or may not repeat it. `object`
 * is -1 outside both objects' sections. With `named`, the key says whose comment it is. */
void ap_cdm_add_comment(ap_cdm_fields *fields, int object, bool named, const char *key_name,
                        const ap_pair *pair);

/** Stores a density term that has a keyword, as in version 2, or its unit. Other keys are passed over. */
void ap_cdm_add_density_key(ap_cdm_object *object, const char *key, const ap_pair *pair);

void ap_cdm_set_combined_radius(ap_cdm_fields *fields, int object, const ap_pair *pair);

/** Notes a key whose value is a number, if it seems to be a radius. */
void ap_cdm_note_unread(ap_cdm_fields *fields, const char *key, const ap_pair *pair);

/** Gives the loose comments an owner, when a key follows them. `next` is the object whose OBJECT line that
 * is, or else -1. */
void ap_cdm_settle_comments(ap_cdm_fields *fields, int next);

/** At the message's end, decides whose comments those above the OBJECT lines are. */
void ap_cdm_place_comments(ap_cdm_fields *fields);

#endif
