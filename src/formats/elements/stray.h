/* Element sets that stand where a title or a name is expected, as in files that were joined or sorted. */
#ifndef AP_FORMATS_ELEMENTS_STRAY_H
#define AP_FORMATS_ELEMENTS_STRAY_H

#include "formats/text/text.h"

/** Whether a line looks like a row of elements, a damaged TLE, or a part of an OMM. It may end in '\n'. */
bool ap_is_stray_record(const char *line);

/** Refuses the first such line above the header that has one of `headings`, which are joined by '|', or above
 *  the first KVN message if that is NULL. Call it at the start of the input; it consumes none. */
void ap_refuse_strays_in_title(ap_text *text, const char *headings);

#endif
