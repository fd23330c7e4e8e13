/* Orbit mean-elements messages (OMM, CCSDS 502.0) that hold SGP4 elements, as CelesTrak and Space-Track serve
 * them. A record that lacks those elements may hold the lines of a TLE instead. */
#ifndef AP_FORMATS_ELEMENTS_OMM_H
#define AP_FORMATS_ELEMENTS_OMM_H

#include "formats/elements/record.h"
#include "formats/records/kv.h"

/** Consumes no input. */
ap_kv_syntax ap_omm_detect(ap_text *text);

void ap_omm_read(ap_text *text, ap_kv_syntax syntax, ap_satellite_sink sink);

#endif
