/* Tables from the catalogues of small bodies: CSV exports of the JPL Small-Body Database, and what astroquery
 * saves from Horizons and the MPC. The user picks the fields, so most have an alternative. */
#ifndef AP_FORMATS_ORBITS_CATALOGUE_TABLE_H
#define AP_FORMATS_ORBITS_CATALOGUE_TABLE_H

#include "formats/orbits/record.h"

/** Whether a header has JPL's own e, i, om and w, or any of the names for those. They consume no input. */
bool ap_jpl_table_detect(ap_text *text);
bool ap_catalogue_table_detect(ap_text *text);

void ap_catalogue_table_read(ap_text *text, const ap_orbit_sink *sink);

#endif
