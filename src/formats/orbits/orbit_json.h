/* Orbits in JSON: the lookup and query APIs of JPL's Small-Body Database, the Horizons API, and the Minor
 * Planet Center's extended files, mpc_orb files and web service. */
#ifndef AP_FORMATS_ORBITS_ORBIT_JSON_H
#define AP_FORMATS_ORBITS_ORBIT_JSON_H

#include "formats/orbits/record.h"

/** Whether the input is in this format. Consumes no input. */
bool ap_orbit_json_detect(ap_text *text);

void ap_orbit_json_read(ap_text *text, const ap_orbit_sink *sink);

#endif
