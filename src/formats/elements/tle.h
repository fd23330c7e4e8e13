/* The fixed columns of two-line element sets (TLE), wherever their lines come from. */
#ifndef AP_FORMATS_ELEMENTS_TLE_H
#define AP_FORMATS_ELEMENTS_TLE_H

#include "formats/elements/record.h"

enum { AP_TLE_WIDTH = 69 };
enum { AP_TLE_SAMPLE = 1 << 14 }; /* bytes, within which an input must show its first line of elements */

/** 1 or 2 for a line of elements, whole or not, and 0 for any other, such as the name "1 KUNS". */
int ap_tle_line_kind(const char *line, size_t length);

/** The first line of elements that stands, with every column in its place, among other text; or NULL. */
const char *ap_tle_find_line(const char *text, size_t *length);

/** Takes the name from a line for it, which may start with "0 ". */
void ap_tle_name(ap_satellite *satellite, const char *line);

/** Makes sets of lines. Start from zeros, but for `text` and `sink`. */
typedef struct {
    ap_text *text;
    ap_satellite_sink sink;
    ap_satellite satellite; /* the caller may name it before line 1 */
    enum { AP_TLE_NO_FIRST, AP_TLE_GOOD_FIRST, AP_TLE_REFUSED_FIRST } waiting;
} ap_tle;

/** Takes a line of kind 1 or 2, whose bytes are its columns. `number` is its line in the input. */
void ap_tle_take_line(ap_tle *tle, const char *line, size_t length, long number);

/** Forgets the name, and refuses a line 1 that still waits for its line 2. */
void ap_tle_start_over(ap_tle *tle);

#endif
