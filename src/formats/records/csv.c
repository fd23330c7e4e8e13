#include "formats/records/csv.h"

#include <stdlib.h>

#include "formats/records/ecsv.h"
#include "formats/records/title.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"
#include "formats/text/units.h"

enum { SAMPLE = 1 << 16, TITLE_LINES = 100, QUOTED_LINES = 100 };
/* A row is another header when 3 of its first 16 fields are names of columns, and a row of units when 3 are
 * units. */
enum { PROBED_FIELDS = 16, LEAST_MATCHES = 3 };

struct ap_csv {
    ap_text *text;
    char delimiter;
    bool saw_comma, saw_point; /* as decimal marks, beyond doubt */
    bool quotes;               /* the current row has one */
    bool commented;            /* the header follows a # */
    bool ended;
    char *header_text, *with_units, *joined;
    ap_row header, row;
};

static const char no_memory[] = "out of memory";

static const char *code_of(const char *cause) { return cause == no_memory ? "no-memory" : "syntax"; }

/* Unquotes in place the field whose opening quote is at `at`. Returns what follows the closing one. */
static char *unquote(char *at, char **end) {
    char *out = at++;
    for (; *at; at++) {
        if (*at == '"' && *++at != '"') {
            *end = out;
            return at;
        }
        *out++ = *at;
    }
    return NULL;
}

static char *skip_padding(char *at, char delimiter) {
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

/* Most characters have a higher code than both delimiters, so one comparison rules them out. */
static char *field_end(char *at, char delimiter, char other) {
    for (;; at++) {
        while ((unsigned char)*at > (unsigned char)delimiter)
            at++;
        if (*at == delimiter || *at == other || !*at)
            return at;
    }
}

/* Splits a row in place. Returns NULL, or what is wrong. */
static const char *split_row(char *at, char delimiter, ap_row *row) {
    char other = (char)(delimiter == ' ' ? '\t' : delimiter);
    for (row->count = 0; row->count < AP_CSV_FIELDS;) {
        char *start = at = skip_padding(at, delimiter), *end;
        if (*at == '"') {
            if (!(at = unquote(at, &end)))
                return "a quote is not closed";
            at = delimiter == ' ' ? at : skip_padding(at, delimiter);
            if (*at && *at != delimiter && *at != other)
                return "text follows a closing quote";
        } else {
            end = at = field_end(at, delimiter, other);
        }
        bool last = !*at++;
        bool padded = end > start && ((unsigned char)*start <= ' ' || (unsigned char)end[-1] <= ' ');
        *end = '\0';
        row->fields[row->count++] = padded ? ap_trim(start, end) : start;
        if (last)
            return NULL;
    }
    return "the row has too many fields";
}

typedef struct {
    ap_header_score score;
    const void *context;
    int enough;
    char *copy;
    ap_row *row;
} header_search;

/* The score of a line under its best delimiter. */
static ap_header_place score_line(const header_search *search, const char *line, size_t length) {
    ap_header_place best = {0};
    for (const char *delimiter = ",;\t| "; *delimiter && best.score < search->enough; delimiter++) {
        memcpy(search->copy, line, length);
        search->copy[length] = '\0';
        int found = split_row(search->copy, *delimiter, search->row)
                        ? 0
                        : search->score(search->row, search->context);
        if (found > best.score)
            best = (ap_header_place){found, *delimiter, 0};
    }
    return best;
}

ap_header_place ap_csv_find_header(ap_text *text, ap_header_score score, const void *context, int enough) {
    ap_header_place best = {0};
    size_t size;
    const char *sample = ap_text_peek(text, SAMPLE, &size), *line = sample;
    header_search search = {score, context, enough, malloc(size + 1), malloc(sizeof(ap_row))};
    if (!search.copy || !search.row)
        ap_text_refuse(text, 0, "no-memory", NULL, "%s", no_memory);
    for (int titles = 0; search.copy && search.row && *line && titles < TITLE_LINES;) {
        size_t length = strcspn(line, "\n"), mark = *line == '#';
        bool filled = !mark && strspn(line, ",;\t| ") < length, settled = best.score >= enough;
        ap_header_place found = {0};
        if (filled || (mark && !settled))
            found = score_line(&search, line + mark, length - mark);
        if (settled && filled && found.score < enough)
            break;
        found.offset = (size_t)(line - sample) + mark;
        if (found.score > best.score || found.score >= enough)
            best = found;
        titles += filled;
        line += length + (line[length] == '\n');
    }
    free(search.copy);
    free(search.row);
    return best;
}

/* Whether the mark at `at` might group thousands: 1 to 3 digits before, not led by 0, and 3 after. */
static bool might_group(const char *start, const char *at) {
    const char *first = at;
    while (first > start && ap_is_digit(first[-1]))
        first--;
    size_t after = strspn(at + 1, "0123456789");
    return at > first && at - first <= 3 && *first != '0' && after == 3 && !ap_is_letter(at[4]);
}

/* Looks through the first rows for cells that show which decimal mark the file uses. */
static void learn_decimal_mark(ap_csv *csv) {
    size_t size;
    const char *cell = ap_text_peek(csv->text, SAMPLE, &size), ends[] = {csv->delimiter, '\n', '\0'};
    for (size_t length; *cell; cell += length + (cell[length] != '\0')) {
        length = strcspn(cell, ends);
        const char *mark = length ? cell + strspn(cell, " ") : cell;
        mark += strspn(mark, "\"+-0123456789");
        if (mark >= cell + length || (*mark != ',' && *mark != '.') || !ap_is_digit(mark[1]))
            continue;
        const char *rest = mark + 1 + strspn(mark + 1, "\"+-eEdD0123456789");
        if (rest + strspn(rest, " ") >= cell + length && !might_group(cell, mark))
            *(*mark == ',' ? &csv->saw_comma : &csv->saw_point) = true;
    }
}

char ap_csv_decimal_mark(const ap_csv *csv, const char *field) {
    if (csv->delimiter == ',' && !csv->quotes)
        return '.';
    const char *mark = field;
    while (*mark && *mark != ',' && *mark != '.')
        mark++;
    if (*mark == ',') {
        bool expected = (csv->saw_comma || csv->delimiter == ';') && !csv->saw_point;
        return expected || !might_group(field, mark) ? ',' : 0;
    }
    return *mark && csv->saw_comma && might_group(field, mark) ? 0 : '.';
}

/* Whether runs of tabs align the columns, and mark no empty cells: the header, which starts the unread text,
 * and the first rows then have as many words as each other, but not as many tabs. */
static bool is_aligned_by_tabs(ap_text *text) {
    size_t size, first_words = 0, first_tabs = 0;
    const char *at = ap_text_peek(text, SAMPLE, &size);
    bool uneven = false;
    for (int row = 0; *at && row < TITLE_LINES; row++, at += *at == '\n') {
        size_t words = 0, tabs = 0;
        for (bool in_cell = false; *at && *at != '\n'; at++) {
            tabs += *at == '\t', in_cell = in_cell && *at != '\t';
            if (in_cell && *at != ' ' && at[-1] == ' ') /* a cell holds a space */
                return false;
            if (!in_cell && !ap_is_space(*at))
                words++, in_cell = true;
        }
        if (row == 0)
            first_words = words, first_tabs = tabs;
        if (words && words != first_words && tabs == first_tabs) /* a cell is empty */
            return false;
        uneven = uneven || (words == first_words && tabs != first_tabs);
    }
    return uneven;
}

/* Returns NULL, or what is wrong. `ecsv` is the title, if that has the units. */
static const char *split_header(ap_csv *csv, char delimiter, const char *ecsv) {
    ap_row *header = &csv->header;
    const char *cause = split_row(csv->header_text, delimiter, header);
    while (!cause && header->count > 1 && !*header->fields[header->count - 1])
        header->count--;
    if (cause || !ecsv)
        return cause;
    if (!(csv->with_units = malloc(ap_ecsv_room(ecsv, header))))
        return no_memory;
    return ap_ecsv_add_units(ecsv, header, csv->with_units) ? NULL
                                                            : "the ECSV comments describe other columns";
}

ap_csv *ap_csv_open(ap_text *text, ap_header_place place) {
    size_t size;
    const char *title = ap_text_peek(text, 1, &size);
    bool commented = place.offset > 0 && title[place.offset - 1] == '#', is_ecsv = ap_is_ecsv(title);
    char *ecsv = is_ecsv ? strndup(title, place.offset) : NULL;
    ap_pass_title(text, place.offset);
    if (place.delimiter == '\t' && is_aligned_by_tabs(text))
        place.delimiter = ' ';
    const char *line = ap_text_line(text, NULL), *cause = no_memory;
    ap_csv *csv = calloc(1, sizeof *csv);
    if (csv && line && (ecsv || !is_ecsv) && (csv->header_text = strdup(line)))
        cause = split_header(csv, place.delimiter, ecsv);
    free(ecsv);
    if (cause) {
        ap_text_refuse(text, ap_text_line_number(text), code_of(cause), NULL, "cannot read the header: %s",
                       cause);
        ap_csv_close(csv);
        return NULL;
    }
    csv->header.line = ap_text_line_number(text);
    csv->text = text;
    csv->commented = commented;
    csv->delimiter = place.delimiter;
    if (csv->delimiter != ',')
        learn_decimal_mark(csv);
    return csv;
}

void ap_csv_close(ap_csv *csv) {
    if (csv) {
        free(csv->header_text);
        free(csv->with_units);
        free(csv->joined);
    }
    free(csv);
}

ap_row *ap_csv_header(ap_csv *csv) { return &csv->header; }

/* Follows the quotes of one line. Returns whether it ends inside a quoted field. */
static bool ends_quoted(const char *at, char delimiter, bool quoted) {
    for (bool field_start = !quoted; *at && *at != '\n'; at++) {
        if (quoted && *at == '"')
            quoted = at[1] == '"' && at++;
        else if (!quoted && field_start && *at == '"')
            quoted = true;
        field_start = !quoted && (*at == delimiter || (field_start && ap_is_space(*at)));
    }
    return quoted;
}

static bool ends_in_value(const char *line, size_t length) {
    return length > 0 && line[length - 1] != '"' && !ap_is_space(line[length - 1]);
}

/* Splits a row whose quoted field runs on over later lines. If that fails, those lines stay unread, so a
 * stray quote costs one row only. */
static const char *split_long_row(ap_csv *csv, const char *line, size_t length) {
    free(csv->joined);
    if (!(csv->joined = malloc(length + SAMPLE + 2)))
        return no_memory;
    memcpy(csv->joined, line, length);
    csv->joined[length] = '\n';
    size_t size, taken = 0;
    const char *ahead = ap_text_peek(csv->text, SAMPLE + 1, &size);
    bool quoted = true;
    for (int i = 0; quoted && i < QUOTED_LINES && taken < size; i++) {
        quoted = ends_quoted(ahead + taken, csv->delimiter, true);
        taken += strcspn(ahead + taken, "\n") + 1;
    }
    if (quoted || taken > SAMPLE)
        return "a quote is not closed";
    memcpy(csv->joined + length + 1, ahead, taken - 1);
    csv->joined[length + taken] = '\0';
    csv->row.cut_off = taken > size && ends_in_value(ahead, size);
    const char *cause = split_row(csv->joined, csv->delimiter, &csv->row);
    if (!cause)
        ap_text_skip(csv->text, taken < size ? taken : size);
    return cause;
}

static bool repeats_header(const ap_csv *csv) {
    for (int i = 0; i < csv->header.count; i++)
        if (i >= csv->row.count || !ap_same(csv->row.fields[i], csv->header.fields[i]))
            return false;
    return true;
}

/* Whether two headings agree up to their units. */
static bool same_name(const char *a, const char *b) {
    if (!ap_is_letter(*a))
        return false;
    while (*a && *a != '[' && *a != '(' && ap_upper(*a) == ap_upper(*b))
        a++, b++;
    return strchr("[(", *ap_skip_space(a)) && strchr("[(", *ap_skip_space(b));
}

static bool has_number(const ap_row *row) {
    double number;
    for (int i = 0; i < row->count; i++) {
        const char *rest = ap_scan_number(row->fields[i], ',', &number);
        if (rest && !*rest)
            return true;
    }
    return false;
}

static bool is_other_header(const ap_csv *csv) {
    int names = 0;
    for (int i = 0; i < csv->row.count && i < PROBED_FIELDS; i++) {
        int k = 0;
        while (k < csv->header.count && !same_name(csv->row.fields[i], csv->header.fields[k]))
            k++;
        names += k < csv->header.count;
    }
    return names >= LEAST_MATCHES || names >= csv->header.count;
}

static bool is_row_of_units(const ap_row *row) {
    int units = 0;
    for (int i = 0; i < row->count; i++) {
        char buffer[AP_UNIT_SIZE];
        const char *name = ap_unit_name(row->fields[i], buffer);
        for (ap_quantity quantity = AP_LENGTH; *name && quantity < AP_QUANTITIES; quantity++)
            units += ap_unit_size(name, quantity) > 0;
    }
    return units >= LEAST_MATCHES;
}

bool ap_csv_end_at_header(ap_csv *csv) {
    if (has_number(&csv->row))
        return false;
    if (is_other_header(csv))
        ap_text_refuse(csv->text, csv->row.line, "second-header", NULL,
                       "this header differs from that of line %ld, so the rest is not read; give each table "
                       "its own file",
                       csv->header.line);
    else if (csv->row.count >= csv->header.count && is_row_of_units(&csv->row))
        ap_text_refuse(csv->text, csv->row.line, "wrong-unit", NULL,
                       "a row of units is not read, nor are the rows under it; put each unit in its heading, "
                       "as in \"name [km]\"");
    else
        return false;
    return csv->ended = true;
}

/* Under a header that is written as a comment, a later comment may be a header too. */
static bool is_commented_header(ap_csv *csv) {
    ap_row *row = &csv->row;
    char *first = row->fields[0];
    bool apart = !first[1] && row->count > 1 && csv->delimiter == ' ';
    if (apart)
        memmove(row->fields, row->fields + 1, (size_t)--row->count * sizeof *row->fields);
    else
        row->fields[0] = (char *)ap_skip_space(first + 1);
    bool header = repeats_header(csv) || (row->count == csv->header.count && ap_csv_end_at_header(csv));
    row->fields[0] = first;
    return header;
}

const ap_row *ap_csv_next(ap_csv *csv) {
    ap_row *row = &csv->row;
    size_t length;
    for (char *line; !csv->ended && (line = ap_text_line(csv->text, &length));) {
        row->line = ap_text_line_number(csv->text);
        row->cut_off = ap_text_unterminated(csv->text) && ends_in_value(line, length);
        csv->quotes = memchr(line, '"', length) != NULL;
        bool runs_on = csv->quotes && ends_quoted(line, csv->delimiter, false);
        /* A row that starts with # is a comment, unless it has the shape of the others, as "#12,..." has. */
        bool hash = *line == '#', comment = hash && (runs_on || !line[1] || ap_is_space(line[1]));
        if (comment && !(csv->commented && !runs_on))
            continue;
        const char *cause =
            runs_on ? split_long_row(csv, line, length) : split_row(line, csv->delimiter, row);
        if (hash && csv->commented && !cause && is_commented_header(csv))
            continue;
        if (comment)
            continue;
        if (cause) {
            ap_text_refuse(csv->text, row->line, code_of(cause), NULL, "%s", cause);
            continue;
        }
        int filled = row->count;
        while (filled > 0 && !*row->fields[filled - 1])
            filled--;
        bool fits = row->count >= csv->header.count && filled <= csv->header.count;
        if (filled == 0 || (hash && !fits) || repeats_header(csv))
            continue;
        if (fits)
            return ap_text_stopped(csv->text) ? NULL : row;
        if (!ap_csv_end_at_header(csv))
            ap_text_refuse(csv->text, row->line, row->cut_off ? "cut-off" : "syntax", NULL,
                           "the row has %d fields where the header has %d%s", row->count, csv->header.count,
                           row->cut_off ? "; the file may be cut off" : "");
    }
    return NULL;
}
