/* The choice of a message's hard-body radius (docs/messages.md, "The radius"). */
#ifndef AP_FORMATS_CDM_RADIUS_H
#define AP_FORMATS_CDM_RADIUS_H

#include "formats/cdm/cdm.h"
#include "formats/cdm/reading.h"

/** Sets the message's radius and its source. False after a refusal. */
bool ap_cdm_find_radius(ap_cdm_reading *r, const ap_cdm_sizes *sizes);

#endif
