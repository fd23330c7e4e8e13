/* Fields in fixed columns. */
#ifndef AP_FORMATS_ORBITS_FIXED_H
#define AP_FORMATS_ORBITS_FIXED_H

#include "formats/text/text.h"

enum { AP_FIXED_SIZE = 64 }; /* more than the widest field */

typedef struct {
    const char *name;
    size_t first, last; /* columns, counted from 1 */
} ap_fixed_field;

/** The line that `text` returned last. */
typedef struct {
    ap_text *text;
    const char *line;
    size_t length;
} ap_fixed_line;

/** The field without its spaces, written into `buffer`. */
char *ap_fixed_cut(const ap_fixed_line *line, ap_fixed_field field, char buffer[AP_FIXED_SIZE]);

/** Refuses the line for a field, and returns false. */
bool ap_fixed_refuse(const ap_fixed_line *line, ap_fixed_field field, const char *code, const char *cause);

/** Reads a number that starts after column 1 and within the line. False after a refusal. */
bool ap_fixed_number(const ap_fixed_line *line, ap_fixed_field field, double *value);

/** Whether the line reaches the end of a field. If not, refuses it as a cut-off `record`. */
bool ap_fixed_reaches(const ap_fixed_line *line, ap_fixed_field field, const char *record);

#endif
