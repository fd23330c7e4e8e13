#include "formats/orbits/fixed.h"

#include "formats/text/ascii.h"
#include "formats/text/number.h"

static bool continues_character(char c) { return (c & 0xc0) == 0x80; }

char *ap_fixed_cut(const ap_fixed_line *c, ap_fixed_field f, char buffer[AP_FIXED_SIZE]) {
    size_t start = f.first - 1, end = f.last < c->length ? f.last : c->length;
    while (start < end && continues_character(c->line[start]))
        start++;
    while (start < end && continues_character(c->line[end]))
        end--;
    size_t size = end > start ? end - start : 0;
    if (size)
        memcpy(buffer, c->line + start, size);
    return ap_trim(buffer, buffer + size);
}

bool ap_fixed_refuse(const ap_fixed_line *c, ap_fixed_field f, const char *code, const char *cause) {
    char buffer[AP_FIXED_SIZE];
    ap_text_refuse(c->text, ap_text_line_number(c->text), code, f.name, "%s (columns %zu to %zu): \"%s\" %s",
                   f.name, f.first, f.last, ap_fixed_cut(c, f, buffer), cause);
    return false;
}

/* A number has a space on either side, unless the line has slipped out of its columns. */
bool ap_fixed_number(const ap_fixed_line *c, ap_fixed_field f, double *value) {
    char buffer[AP_FIXED_SIZE];
    if (c->line[f.first - 2] != ' ' || (f.last < c->length && c->line[f.last] != ' '))
        return ap_fixed_refuse(c, f, "syntax", "runs over its columns");
    return ap_parse_number(ap_fixed_cut(c, f, buffer), value) ||
           ap_fixed_refuse(c, f, "not-a-number", "is not a number");
}

bool ap_fixed_reaches(const ap_fixed_line *c, ap_fixed_field f, const char *record) {
    if (c->length < f.last)
        ap_text_refuse(c->text, ap_text_line_number(c->text), "cut-off", NULL,
                       "the line ends at column %zu, but %s runs to column %zu", c->length, record, f.last);
    return c->length >= f.last;
}
