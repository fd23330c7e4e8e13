/* Bodies on Kepler orbits, in any of the formats of docs/orbit-files.md. */
#ifndef AP_FORMATS_ORBITS_ORBITS_H
#define AP_FORMATS_ORBITS_ORBITS_H

#include "formats/orbits/orbit_table.h"
#include "formats/orbits/record.h"

/** Whether the input is in one of those formats. Consumes no input and refuses no record. */
bool ap_orbits_detect(ap_text *text);

/** Streams every good body to the sink, and refuses the others. */
void ap_orbits_read(ap_text *text, const ap_orbit_sink *sink);

#endif
