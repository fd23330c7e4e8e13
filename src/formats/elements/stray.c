#include "formats/elements/stray.h"

#include "formats/elements/tle.h"
#include "formats/text/ascii.h"

#define DIGITS "0123456789"

enum { ELEMENTS = 8 };       /* the six of the orbit, the drag term and the catalogue number */
enum { EXAMINED = 1 << 12 }; /* bytes of a line */

/* Whether a line has as many numbers as a row of elements, or four to the precision of its angles. A name
 * may be followed by a few rough ones, for the object's size and brightness. */
static bool has_row_of_numbers(const char *line) {
    const char *marks = strpbrk(line, ";\t") ? " \t;|\"'" : " \t,;|\"'"; /* a comma may be a decimal mark */
    int numbers = 0, decimals = 0, precise = 0;
    for (size_t length; *(line += strspn(line, marks)); line += length) {
        length = strcspn(line, marks);
        size_t whole = strcspn(line, ".,");
        if (strspn(line, DIGITS "+-.,eE") < length || strcspn(line, DIGITS) >= length)
            continue;
        numbers++;
        decimals += whole < length;
        precise += whole < length && strspn(line + whole + 1, DIGITS) >= 4;
    }
    return precise >= 4 || (numbers >= ELEMENTS && decimals >= 3);
}

/* As an OMM does in KVN, XML or JSON, and AMSAT's verbose form does. */
static bool states_mean_motion(const char *line) {
    for (; (line = strpbrk(line, "Mm")); line++) {
        const char *rest = ap_after(line, "MEAN_MOTION");
        if (rest && ap_after(rest, " unit"))
            rest += strcspn(rest, ">");
        if (rest && ap_is_digit(rest[strspn(rest, " \t=:>\"'+.")]))
            return true;
    }
    return false;
}

bool ap_is_stray_record(const char *line) {
    char start[EXAMINED];
    size_t length = strcspn(line, "\n");
    length = length < EXAMINED ? length : EXAMINED - 1;
    memcpy(start, line, length);
    start[length] = '\0';
    if (ap_after(start, "{\"") || ap_after(start, "[{"))
        return true;
    return strpbrk(start, ".,=:>") && (has_row_of_numbers(start) || states_mean_motion(start));
}

static bool starts_message(const char *line) {
    const char *at = line;
    while (ap_is_letter(*at) || ap_is_digit(*at) || *at == '_')
        at++;
    return at > line && at[strspn(at, " \t")] == '=';
}

/* A heading has up to one space in it, as MEAN MOTION has. */
static bool has_heading(const char *line, const char *headings) {
    static const char ends[] = "#,;\t| \"[\n";
    for (size_t length; *line && *line != '\n'; line += length + (length == 0)) {
        length = strcspn(line, ends);
        size_t of_two = line[length] == ' ' ? length + 1 + strcspn(line + length + 1, ends) : length;
        if (ap_is_among(line, length, headings) || ap_is_among(line, of_two, headings))
            return true;
    }
    return false;
}

void ap_refuse_strays_in_title(ap_text *text, const char *headings) {
    size_t size;
    const char *line = ap_text_peek(text, AP_TLE_SAMPLE, &size);
    for (long number = 1; *line; number++) {
        line += strspn(line, " \t");
        if (headings ? has_heading(line, headings) : starts_message(line))
            return;
        int length = (int)strcspn(line, "\n");
        if (*line != '#' && !ap_after(line, "COMMENT") && ap_is_stray_record(line)) {
            ap_text_refuse(
                text, number, "syntax", NULL,
                "this record stands above the %s, so it and any others there are not read: \"%.*s\"",
                headings ? "table's header" : "first message, in another format", length < 60 ? length : 60,
                line);
            return;
        }
        line += length + (line[length] == '\n');
    }
}
