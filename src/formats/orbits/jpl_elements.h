/* JPL's ELEMENTS.NUMBR, ELEMENTS.UNNUM and ELEMENTS.COMET: fixed columns under a header and a ruler. */
#ifndef AP_FORMATS_ORBITS_JPL_ELEMENTS_H
#define AP_FORMATS_ORBITS_JPL_ELEMENTS_H

#include "formats/orbits/record.h"

/** Whether the input is in this format. Consumes no input. */
bool ap_jpl_elements_detect(ap_text *text);

void ap_jpl_elements_read(ap_text *text, const ap_orbit_sink *sink);

#endif
