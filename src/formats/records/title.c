#include "formats/records/title.h"

#include "formats/text/ascii.h"
#include "formats/text/number.h"

/* An orbit, a plane and a timetable each have five numbers or more. */
enum { LEAST_NUMBERS = 5, DATE_PARTS = 6 };

bool ap_is_row_of_numbers(const char *line) {
    static const char gaps[] = " \t,;|\"", ends[] = " \t,;|\"\n";
    int numbers = 0, phrases = 0;
    bool whole_and_spaced = true, after_word = false;
    if (*line == '#')
        return false;
    for (size_t length; *(line += strspn(line, gaps)) && *line != '\n'; line += length) {
        double value;
        length = strcspn(line, ends);
        bool number = ap_scan_number(line, '.', &value) == line + length;
        numbers += number, phrases += !number && !after_word;
        after_word = !number;
        if (number && (memchr(line, '.', length) || !strchr(" \n", line[length])))
            whole_and_spaced = false;
    }
    return numbers >= LEAST_NUMBERS && numbers > phrases && (!whole_and_spaced || numbers > DATE_PARTS);
}

void ap_pass_title(ap_text *text, size_t length) {
    size_t size;
    const char *start = ap_text_peek(text, 1, &size);
    long number = ap_text_line_number(text) + 1;
    for (const char *line = start, *end; (end = strchr(line, '\n')) && end < start + length; number++) {
        if (ap_is_row_of_numbers(line))
            ap_text_refuse(text, number, "syntax", NULL,
                           "this row of numbers stands above the header, and is not read; move it below, or "
                           "start it with # if it is a title");
        line = end + 1;
    }
    ap_text_skip(text, length);
}

/* Every row comes here, and nearly all leave at their first letter. */
static bool names_totals(const char *label) {
    char first = ap_upper(label[0]);
    if (first != 'T' && first != 'S' && first != 'G')
        return false;
    const char *rest = ap_after(label, first == 'T' ? "total" : first == 'S' ? "sum" : "grand total");
    rest = rest && ap_upper(*rest) == 'S' ? rest + 1 : rest;
    return rest && !rest[strspn(rest, ": ")];
}

void ap_warn_if_totals(ap_text *text, long line, const char *heading, const char *label) {
    if (names_totals(label))
        ap_text_warn(text, line, "bad-value", heading,
                     "the row \"%.60s\" is read like any other; if it holds totals, remove it", label);
}
