#include "formats/orbits/fixed.h"

#include "formats/text/ascii.h"
#include "formats/text/number.h"

static bool continues_character(char c) { return (c & 0xc0) == 0x80; }

char *ap_fixed_cut(const ap_fixed_line *line, ap_fixed_field field, char buffer[AP_FIXED_SIZE]) {
    size_t start = field.first - 1, end = field.last < line->length ? field.last : line->length;
    while (start < end && continues_character(line->line[start]))
        start++;
    while (start < end && continues_character(line->line[end]))
        end--;
    size_t size = end > start ? end - start : 0;
    if (size)
        memcpy(buffer, line->line + start, size);
    return ap_trim(buffer, buffer + size);
}

bool ap_fixed_refuse(const ap_fixed_line *line, ap_fixed_field field, const char *code, const char *cause) {
    char buffer[AP_FIXED_SIZE];
    ap_text_refuse(line->text, ap_text_line_number(line->text), code, field.name,
                   "%s (columns %zu to %zu): \"%s\" %s", field.name, field.first, field.last,
                   ap_fixed_cut(line, field, buffer), cause);
    return false;
}

/* A number has a space on either side, unless the line has slipped out of its columns. */
bool ap_fixed_number(const ap_fixed_line *line, ap_fixed_field field, double *value) {
    char buffer[AP_FIXED_SIZE];
    if (line->line[field.first - 2] != ' ' || (field.last < line->length && line->line[field.last] != ' '))
        return ap_fixed_refuse(line, field, "syntax", "runs over its columns");
    return ap_parse_number(ap_fixed_cut(line, field, buffer), value) ||
           ap_fixed_refuse(line, field, "not-a-number", "is not a number");
}

bool ap_fixed_reaches(const ap_fixed_line *line, ap_fixed_field field, const char *record) {
    if (line->length < field.last)
        ap_text_refuse(line->text, ap_text_line_number(line->text), "cut-off", NULL,
                       "the line ends at column %zu, but %s runs to column %zu", line->length, record,
                       field.last);
    return line->length >= field.last;
}
