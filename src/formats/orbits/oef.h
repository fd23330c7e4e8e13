/* OrbFit's orbital element files (OEF), as NEODyS, AstDyS and ESA's NEOCC serve them. */
#ifndef AP_FORMATS_ORBITS_OEF_H
#define AP_FORMATS_ORBITS_OEF_H

#include "formats/orbits/record.h"

/** Whether the input is in this format. Consumes no input. */
bool ap_oef_detect(ap_text *text);

void ap_oef_read(ap_text *text, const ap_orbit_sink *sink);

#endif
