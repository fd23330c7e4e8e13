#include "formats/elements/tle_file.h"

#include "formats/elements/stray.h"
#include "formats/elements/tle_cells.h"
#include "formats/records/impostor.h"
#include "formats/records/mail.h"
#include "formats/text/ascii.h"

#define CELL_MARKS " \t,;|\"'" /* what may part a line of elements from other cells */

enum { LONGEST_NAME = 30, LEAST_WORDS = 5 }; /* a longer line of that many words is prose */

typedef struct {
    ap_tle tle;
    long name_line;      /* of a line that is a name if elements follow it, or 0 */
    bool name_is_prose;  /* it does not look like one */
    long prose_line;     /* the first of some prose that has not been accounted for, or 0 */
    bool in_title;       /* lines without elements are expected: above the first set, or after a bulletin */
    bool refused_others; /* since the last line of elements */
} reader;

bool ap_tle_file_detect(ap_text *text) {
    size_t size;
    for (const char *line = ap_text_peek(text, AP_TLE_SAMPLE, &size); *(line = ap_skip_space(line));) {
        size_t length = strcspn(line, "\n");
        if (ap_tle_line_kind(line, length) && memchr(line, '.', length))
            return true;
        line += length;
    }
    return false;
}

static bool is_prose(const char *line) {
    if (strspn(line, "-_=*") >= 3) /* a rule */
        return true;
    int words = 0;
    const char *at = line;
    for (; *at; at++)
        words += ap_is_letter(*at) && (at == line || at[-1] == ' ');
    return words >= LEAST_WORDS && at - line > LONGEST_NAME;
}

/* The end of a packet-radio or teletype bulletin, of a list, of a mail's body, of Markdown's code, or of a
 * DOS file. */
static bool ends_bulletin(const char *line) {
    static const char ends[] = "/EX|NNNN|END|ENDTLE|EOF|--|```|\x1a";
    return ap_is_among(line, strlen(line), ends) || ap_after(line, "END OF ");
}

/* No elements follow the last line. That is a loss, unless the line is part of a title or of prose. */
static void settle_name(reader *r) {
    if (r->name_line && !r->in_title && !r->prose_line && !r->refused_others) {
        if (r->name_is_prose)
            r->prose_line = r->name_line;
        else
            ap_text_refuse(r->tle.text, r->name_line, "missing-field", NULL, "no element set follows \"%s\"",
                           r->tle.satellite.name);
    }
    r->name_line = 0;
    ap_tle_start_over(&r->tle);
}

static void settle_prose(reader *r) {
    if (r->prose_line)
        ap_text_warn(r->tle.text, r->prose_line, "ignored", NULL,
                     "the text that starts here holds no element set, and is passed over");
    r->prose_line = 0;
}

static void take_element_line(reader *r, const char *line, size_t length) {
    settle_prose(r);
    r->name_line = 0;
    r->in_title = r->refused_others = false;
    ap_tle_take_line(&r->tle, line, length, ap_text_line_number(r->tle.text));
}

/* Refuses a line that stands for objects, and would otherwise pass for a title or a name. */
static bool refuse_other_line(reader *r, const char *line) {
    ap_text *text = r->tle.text;
    long number = ap_text_line_number(text);
    bool is_reply = ap_is_server_reply(line), ends_page = r->in_title && strstr(line, "</html>");
    if (!is_reply && !ends_page && !ap_is_stray_record(line))
        return false;
    if (is_reply || ends_page)
        ap_text_refuse(text, number, "not-data", NULL,
                       "%s stands among the element sets, so a download has failed: \"%.80s\"",
                       is_reply ? "a server's reply" : "a web page", line);
    else if (!r->refused_others)
        ap_text_refuse(text, number, "syntax", NULL,
                       "this is a damaged TLE or a record in another format, so it and any others before the "
                       "next TLE are not read; give each format its own file: \"%.60s\"",
                       line);
    r->refused_others = true;
    return true;
}

/* Cuts the quotes and delimiters from around a cell. */
static char *bare_cell(char *start, char *end) {
    while (start < end && strchr(CELL_MARKS ">", *start))
        start++;
    while (end > start && strchr(CELL_MARKS, end[-1]))
        end--;
    *end = '\0';
    return start;
}

static void take_text_line(reader *r, const char *line) {
    settle_name(r);
    if (refuse_other_line(r, line))
        return;
    if (ends_bulletin(line)) {
        r->in_title = true;
        r->prose_line = 0;
    }
    ap_tle_name(&r->tle.satellite, line);
    r->name_line = ap_text_line_number(r->tle.text);
    r->name_is_prose = is_prose(line);
}

/* The set's name is a lone cell before it in the row, or else the line above, less its own quotes. A line
 * above a whole row is no name, but a heading or another row. */
static void name_set_in_cells(reader *r, const char *line, const char *first, bool is_row) {
    ap_satellite *satellite = &r->tle.satellite;
    char cell[sizeof satellite->name] = "";
    if (is_row || r->tle.waiting != AP_TLE_NO_FIRST)
        settle_name(r);
    if ((size_t)(first - line) < sizeof cell)
        memcpy(cell, line, (size_t)(first - line));
    const char *name = bare_cell(cell, cell + strlen(cell));
    if (!is_row || !*name) {
        memcpy(cell, satellite->name, sizeof cell);
        name = bare_cell(cell, cell + strlen(cell));
    }
    ap_tle_name(satellite, is_row && strpbrk(name, ",;|\t\"") ? "" : name);
}

/* Whether a line 1 opens a quoted cell that goes on below, in a table's row. That shows in a cell before it,
 * or in a header above. */
static bool opens_cell(const reader *r, const char *line, const char *first) {
    const char *above = r->tle.satellite.name;
    return first > line && first[-1] == '"' && !strchr(first, '"') &&
           (strcspn(line, ",;|\t") < (size_t)(first - line) ||
            (r->in_title && (strpbrk(above, ",;|\t") || ap_is_among(above, strlen(above), AP_TLE_SET_KEYS))));
}

/* Takes the lines of elements that stand among other text. Returns whether there are any. */
static bool take_cells(reader *r, const char *line) {
    size_t length, next_length;
    const char *cell = ap_tle_find_line(line, &length);
    if (!cell)
        return false;
    if (*cell == '1')
        name_set_in_cells(r, line, cell,
                          ap_tle_find_line(cell + length, &next_length) || opens_cell(r, line, cell));
    for (; cell; cell = ap_tle_find_line(cell + length, &length))
        take_element_line(r, cell, length);
    return true;
}

static void take_line(reader *r, char *line, size_t length) {
    size_t second_length;
    bool is_alone = length <= AP_TLE_WIDTH || !ap_tle_find_line(line + 1, &second_length);
    if (is_alone && ap_tle_line_kind(line, length))
        take_element_line(r, line, ap_make_plain(line));
    else if (*line && *line != '#' && !take_cells(r, line))
        take_text_line(r, line);
}

void ap_tle_file_read(ap_text *text, ap_satellite_sink sink) {
    reader r = {.tle = {.text = text, .sink = sink}, .in_title = true};
    ap_mail mail = {0};
    size_t length;
    for (char *line; (line = ap_text_line(text, &length));) {
        line = ap_trim(line, line + length);
        if (!ap_mail_wants(&mail, line) || !ap_mail_take(&mail, text, ap_text_line_number(text), line))
            take_line(&r, line, strlen(line));
    }
    settle_name(&r);
    settle_prose(&r);
}
