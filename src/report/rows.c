#include "report/rows.h"

#include <stdlib.h>

#include "formats/text/ascii.h"
#include "formats/text/decode.h"
#include "formats/text/number.h"
#include "report/aligned.h"

_Static_assert((int)AP_NUMBER_SIZE < AP_SINK_ROOM, "a number and its comma are written in place");

struct ap_rows {
    ap_sink *sink;
    ap_format format;
    const ap_results *results;
    bool any_rows;
    ap_aligned table;
    size_t shown[AP_MOST_COLUMNS]; /* the places of that table's columns, from left to right */
};

static bool starts_formula(const char *text) {
    double number;
    char first = *ap_skip_space(text);
    bool sign = first == '+' || first == '-';
    return *text == '\t' || *text == '\r' || first == '=' || first == '@' ||
           (sign && !ap_parse_number(text, &number));
}

/* Writes the inside of a quoted string. Bytes that are not UTF-8, as in a file's name, become U+FFFD. */
static void write_escaped(ap_sink *sink, const char *text, bool json) {
    const unsigned char *at = (const unsigned char *)text;
    for (size_t left = strlen(text), length; left > 0; at += length, left -= length) {
        length = ap_utf8_length(at, left);
        if (length == 0) {
            ap_sink_text(sink, "\xef\xbf\xbd");
            length = 1;
        } else if (json && *at < ' ') {
            ap_sink_print(sink, "\\u%04x", *at);
        } else {
            if (*at == '"' || (json && *at == '\\'))
                ap_sink_text(sink, json ? "\\" : "\"");
            ap_sink_write(sink, (const char *)at, length);
            if (!json && *at == ';' &&
                starts_formula((const char *)at + 1)) /* many locales split cells there */
                ap_sink_text(sink, "'");
        }
    }
}

static void write_csv_text(ap_sink *sink, const char *text) {
    size_t length = 0;
    bool plain = true, quoted = false;
    for (; text[length]; length++) {
        plain = plain && (unsigned char)text[length] < 0x80 && text[length] != ';';
        quoted = quoted || text[length] == ',' || text[length] == '"' || (unsigned char)text[length] < ' ';
    }
    if (quoted)
        ap_sink_text(sink, "\"");
    if (starts_formula(text))
        ap_sink_text(sink, "'");
    if (plain && !quoted)
        ap_sink_write(sink, text, length);
    else
        write_escaped(sink, text, false);
    if (quoted)
        ap_sink_text(sink, "\"");
}

/* Most text is a short name that needs no quotes and cannot start a formula. Returns whether this is. */
static bool copy_simple_text(char room[AP_SINK_ROOM], const char *text, size_t *length) {
    size_t used = 0;
    for (; used < AP_SINK_ROOM - 1 && (signed char)text[used] > ',' && text[used] != ';'; used++)
        room[used] = text[used];
    *length = used;
    return !text[used] && *text != '-' && *text != '=' && *text != '@';
}

static void put_csv_cell(ap_sink *sink, const ap_cell *cell, char end) {
    char *room = ap_sink_room(sink), digits[AP_NUMBER_SIZE];
    size_t length;
    if (cell->kind == AP_CELL_NUMBER) {
        length = ap_format_number(room, cell->mantissa, cell->exponent, AP_ALL_DIGITS, cell->rounding);
    } else if (cell->kind != AP_CELL_TEXT || !copy_simple_text(room, cell->text, &length)) {
        (cell->kind == AP_CELL_TEXT ? write_csv_text : ap_sink_text)(sink, ap_cell_text(cell, 0, digits));
        room = ap_sink_room(sink);
        length = 0;
    }
    room[length] = end;
    ap_sink_fill(sink, length + 1);
}

static void put_csv(const ap_rows *rows) {
    size_t count = rows->results->table.column_count;
    for (size_t i = 0; i < count; i++)
        put_csv_cell(rows->sink, ap_results_cell(rows->results, i), i + 1 < count ? ',' : '\n');
}

static void put_json(const ap_rows *rows) {
    ap_sink *sink = rows->sink;
    for (size_t i = 0; i < rows->results->table.column_count; i++) {
        const ap_cell *cell = ap_results_cell(rows->results, i);
        char heading[AP_HEADING_SIZE], digits[AP_NUMBER_SIZE];
        ap_sink_text(sink, i > 0 ? ", \"" : rows->any_rows ? ",\n{\"" : "[\n{\"");
        ap_sink_text(sink, ap_results_heading(rows->results, i, heading));
        const char *text = cell->kind == AP_CELL_EMPTY ? "null" : ap_cell_text(cell, AP_ALL_DIGITS, digits);
        if (cell->kind == AP_CELL_TEXT ||
            (cell->kind != AP_CELL_EMPTY && ap_results_column(rows->results, i)->exact)) {
            ap_sink_text(sink, "\": \"");
            write_escaped(sink, text, true);
            ap_sink_text(sink, "\"");
        } else {
            ap_sink_text(sink, "\": ");
            ap_sink_text(sink, text);
        }
    }
    ap_sink_text(sink, "}");
}

static void put_aligned(ap_rows *rows) {
    for (int i = 0; i < rows->table.count; i++) {
        size_t place = rows->shown[i];
        char digits[AP_NUMBER_SIZE];
        ap_aligned_put(&rows->table, ap_cell_text(ap_results_cell(rows->results, place),
                                                  ap_results_column(rows->results, place)->digits, digits));
    }
}

static void start_aligned(ap_rows *rows) {
    for (size_t i = 0; i < rows->results->table.column_count; i++)
        if (!ap_results_column(rows->results, i)->detail)
            rows->shown[rows->table.count++] = i;
    char room[AP_HEADING_SIZE];
    for (int i = 0; i < rows->table.count; i++)
        ap_aligned_put(&rows->table, ap_results_heading(rows->results, rows->shown[i], room));
}

ap_rows *ap_rows_open(ap_sink *sink, ap_format format, const ap_results *results) {
    ap_rows *rows = sink ? ap_job_allocate(ap_sink_job(sink), 1, sizeof *rows) : NULL;
    if (!rows)
        return NULL;
    *rows = (ap_rows){sink, format, results, .table.sink = sink};
    if (format == AP_TABLE)
        start_aligned(rows);
    size_t count = results->table.column_count;
    char room[AP_HEADING_SIZE];
    for (size_t i = 0; format == AP_CSV && i < count; i++)
        ap_sink_print(sink, "%s%c", ap_results_heading(results, i, room), i + 1 < count ? ',' : '\n');
    return rows;
}

void ap_rows_put(ap_rows *rows) {
    if (rows->format == AP_CSV)
        put_csv(rows);
    else if (rows->format == AP_JSON)
        put_json(rows);
    else
        put_aligned(rows);
    rows->any_rows = true;
}

void ap_rows_put_held(ap_rows *rows, const ap_held *held) {
    const ap_results *results = rows->results;
    ap_results copy = *results;
    rows->results = &copy;
    for (size_t i = 0; i < held->count && ap_job_going(held->job); i++) {
        for (size_t place = 0; place < copy.table.column_count; place++)
            copy.cells[copy.chosen[place]] = held->rows[i]->cells[place];
        ap_rows_put(rows);
    }
    rows->results = results;
}

void ap_rows_flush(ap_rows *rows) {
    if (rows->any_rows)
        ap_sink_flush(rows->sink);
}

bool ap_rows_end(ap_rows *rows) {
    bool keep = rows->any_rows || !ap_sink_job(rows->sink)->refused;
    if (rows->format == AP_JSON)
        ap_sink_text(rows->sink, rows->any_rows ? "\n]\n" : "[]\n");
    if (rows->format == AP_TABLE && keep)
        ap_aligned_write(&rows->table);
    return keep;
}

void ap_rows_free(ap_rows *rows) {
    if (rows)
        ap_aligned_free(&rows->table);
    free(rows);
}
