/* The output of JPL Horizons: a table of osculating elements, as text or CSV, or else the elements that the
 * header gives for a small body. Outputs may follow one another, and each is one body. */
#ifndef AP_FORMATS_ORBITS_HORIZONS_H
#define AP_FORMATS_ORBITS_HORIZONS_H

#include "formats/orbits/record.h"

/** Whether the input is in this format. Consumes no input. */
bool ap_horizons_detect(ap_text *text);

void ap_horizons_read(ap_text *text, const ap_orbit_sink *sink);

#endif
