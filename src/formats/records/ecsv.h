/* The units of Astropy's ECSV, which stand in comments above the header of a table. */
#ifndef AP_FORMATS_RECORDS_ECSV_H
#define AP_FORMATS_RECORDS_ECSV_H

#include "formats/records/csv.h"

/** Whether the text above a header is that of ECSV. */
bool ap_is_ecsv(const char *title);

/** The bytes that ap_ecsv_add_units needs. */
size_t ap_ecsv_room(const char *title, const ap_row *header);

/** Gives each heading its unit, as in "hbr [m]". The new headings are kept in `room`. False if the title does
 *  not describe as many columns as the header has. */
bool ap_ecsv_add_units(const char *title, ap_row *header, char *room);

#endif
