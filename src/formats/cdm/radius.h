/* The choice of a message's hard-body radius (docs/messages.md, "The radius"). */
#ifndef AP_FORMATS_CDM_RADIUS_H
#define AP_FORMATS_CDM_RADIUS_H

#include "formats/cdm/cdm.h"
#include "formats/cdm/reading.h"

/** Sets the message's radius and its source. False after a refusal. */
bool ap_cdm_find_radius(ap_cdm_reading *r, const ap_cdm_sizes *sizes);

/** For each message, before ap_cdm_fields_end. A radius below the last key of the one before was read as that
 * one's, and gets a warning now that it could be this one's. */
void ap_cdm_doubt_radius_between(ap_cdm_reading *r, const ap_cdm_sizes *sizes);

#endif
