/* Element sets of Earth satellites, from TLE and 3LE files, and from OMMs or TLE lines in KVN, XML, JSON or
 * CSV. */
#ifndef AP_FORMATS_ELEMENTS_SATELLITE_H
#define AP_FORMATS_ELEMENTS_SATELLITE_H

#include "formats/elements/catalog_number.h"
#include "formats/elements/record.h"

/** Whether the input is in one of the formats. Consumes no input. */
bool ap_satellites_detect(ap_text *text);

/** Streams every good element set to `sink`, and refuses the others. A web page or a server's reply is
 *  refused too. Returns false, having consumed and reported nothing, for other text in none of the formats.
 */
bool ap_satellites_read(ap_text *text, ap_satellite_sink sink);

/* Why an input gave nothing, for a caller that needs element sets. */
#define AP_NOT_ELEMENT_SETS "this is not a TLE or 3LE file, nor an OMM in KVN, XML, JSON or CSV"
#define AP_NO_ELEMENT_SET "there is no element set here"

#endif
