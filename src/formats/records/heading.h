/* Whether a table's heading has a name. Letter case plays no part, a space or a '-' stands for '_', and a
 * unit in brackets may follow. */
#ifndef AP_FORMATS_RECORDS_HEADING_H
#define AP_FORMATS_RECORDS_HEADING_H

#include <stdbool.h>
#include <stddef.h>

/** For the first `length` letters of `name`. After a leading '=', as in "=Q", the case must match too. */
bool ap_heading_is(const char *heading, const char *name, size_t length);

/** For any of several names, which are joined by '|' and may have a '*' at either end. */
bool ap_heading_fits(const char *heading, const char *patterns);

#endif
