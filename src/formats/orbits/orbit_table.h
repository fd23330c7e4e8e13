/* Appulse's own table of orbits, with the columns a, e, i, node and peri, and those of Sorcha and OpenOrb,
 * which differ mainly in their names. */
#ifndef AP_FORMATS_ORBITS_ORBIT_TABLE_H
#define AP_FORMATS_ORBITS_ORBIT_TABLE_H

#include "formats/orbits/record.h"

/** Whether a header has the three angles. Consumes no input. */
bool ap_orbit_table_detect(ap_text *text);

void ap_orbit_table_read(ap_text *text, const ap_orbit_sink *sink);

/** Reads a, e, i, node and peri from five columns in a row, from `first` on. A refusal names `id`. */
bool ap_orbit_cells(ap_text *text, ap_table *table, int first, const char *id, appulse_orbit *orbit);

#endif
