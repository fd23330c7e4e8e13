/* Files of two-line element sets, each with or without a line for its name (3LE), and the text around them.
 */
#ifndef AP_FORMATS_ELEMENTS_TLE_FILE_H
#define AP_FORMATS_ELEMENTS_TLE_FILE_H

#include "formats/elements/record.h"

/** Whether a line of elements comes near the start, on a line of its own. Consumes no input. */
bool ap_tle_file_detect(ap_text *text);

/** Also reads lines of elements that are quoted, or stand among other cells. */
void ap_tle_file_read(ap_text *text, ap_satellite_sink sink);

#endif
