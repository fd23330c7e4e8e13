#include "columns.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/ascii.h"
#include "formats/text/decode.h"
#include "formats/text/number.h"

enum { NO_INTEGER = -1 /* an empty cell among integers */, REPLACEMENT_CHARACTER = 0xfffd };

bool core_bytes_add(core_bytes *bytes, const void *more, size_t count) {
    if (count > bytes->room - bytes->used) {
        size_t room = bytes->room + bytes->room / 2 + count + 64;
        char *start = realloc(bytes->start, room);
        if (!start)
            return false;
        bytes->start = start;
        bytes->room = room;
    }
    memcpy(bytes->start + bytes->used, more, count);
    bytes->used += count;
    return true;
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

core_table *core_table_new(const ap_results *results, const char *const *ids) {
    size_t count = results->table.column_count;
    core_table *table = calloc(1, sizeof *table + (count + 1) * sizeof(core_column));
    if (!table)
        return NULL;
    table->count = table->log_pc = count;
    bool has_pc = false;
    for (size_t place = 0; place < count; place++) {
        const ap_result_column *declared = ap_results_column(results, place);
        const char *name = declared->about.name;
        core_column *column = &table->columns[place + (place >= table->log_pc)];
        char heading[AP_HEADING_SIZE];
        ap_copy_text(column->name, sizeof column->name, ap_results_heading(results, place, heading));
        column->type = declared->exact ? APPULSE_COLUMN_TEXT : declared->about.type;
        column->is_bound = is_among(name, (const char *const[]){"pc_lo", "pc_hi", "pc_max_hi", NULL});
        column->are_ids = column->type == APPULSE_COLUMN_TEXT && is_among(name, ids);
        if (strcmp(name, "pc") == 0)
            table->pc = place, has_pc = true;
        /* The first release ended with these two, and later columns follow them. */
        if (has_pc && strcmp(name, "warnings") == 0) {
            table->log_pc = place + 1;
            table->columns[place + 1] = (core_column){.name = "log_pc", .type = APPULSE_COLUMN_NUMBER};
            table->count = count + 1;
        }
    }
    return table;
}

/* Of a number as the library prints it, which may lie outside the range of a double. */
static double nearest_double(const char *digits) {
    double value;
    if (ap_parse_number(digits, &value))
        return value;
    const char *exponent = strchr(digits, 'e');
    return !exponent ? NAN : copysign(exponent[1] == '-' ? 0 : INFINITY, *digits == '-' ? -1 : 1);
}

static double number_of(const ap_cell *cell, bool is_bound) {
    if (cell->kind == AP_CELL_EMPTY)
        return NAN;
    if (cell->kind == AP_CELL_NUMBER && cell->mantissa == 0)
        return 0;
    if (cell->kind == AP_CELL_NUMBER && cell->rounding == AP_NEAREST && cell->exponent == 0)
        return cell->mantissa; /* its digits would read back as itself */
    char room[AP_NUMBER_SIZE];
    double value = nearest_double(ap_cell_text(cell, AP_ALL_DIGITS, room));
    /* Below the normal range, the nearest double can lie on the wrong side of a bound. */
    return is_bound && value <= DBL_MIN ? nextafter(value, cell->rounding == AP_UPWARD ? 1 : 0) : value;
}

/* From the digits and the power of ten apart, so that it cannot underflow. */
static double logarithm_of(const ap_cell *cell) {
    char digits[AP_NUMBER_SIZE];
    if (cell->kind != AP_CELL_NUMBER)
        return NAN;
    ap_format_number(digits, cell->mantissa, cell->exponent, AP_ALL_DIGITS, cell->rounding);
    char *mark = strchr(digits, 'e');
    long long exponent = mark ? strtoll(mark + 1, NULL, 10) : 0;
    if (mark)
        *mark = '\0';
    return log(nearest_double(digits)) + (double)exponent * log(10);
}

/* Takes one character from UTF-8. A byte that is not valid, as in a file's name, becomes U+FFFD. */
static uint32_t take_character(const char **text) {
    const unsigned char *at = (const unsigned char *)*text;
    size_t length = *at < 0x80 ? 1 : ap_utf8_length(at, strnlen(*text, 4));
    *text += length ? length : 1;
    if (length <= 1)
        return length ? *at : REPLACEMENT_CHARACTER;
    uint32_t character = *at & 0x7fU >> length;
    for (size_t i = 1; i < length; i++)
        character = character << 6 | (at[i] & 0x3fU);
    return character;
}

static bool parse_id(const char *text, int64_t *id) {
    char *end;
    errno = 0;
    *id = *text ? strtoll(text, &end, 10) : NO_INTEGER;
    return !*text || (!*end && errno == 0);
}

static bool add_text(core_column *column, const char *text) {
    int64_t id;
    column->are_ids = column->are_ids && parse_id(text, &id);
    size_t width = 0;
    const char *end = text;
    for (; *end; width++)
        take_character(&end);
    if (width > column->width)
        column->width = width;
    return core_bytes_add(&column->cells, text, (size_t)(end - text) + 1);
}

static bool add_number(core_column *column, double number) {
    return core_bytes_add(&column->cells, &number, sizeof number);
}

static bool add_cell(core_column *column, const ap_cell *cell) {
    char room[AP_NUMBER_SIZE];
    if (column->type == APPULSE_COLUMN_TEXT)
        return add_text(column, ap_cell_text(cell, AP_ALL_DIGITS, room));
    if (column->type == APPULSE_COLUMN_NUMBER)
        return add_number(column, number_of(cell, column->is_bound));
    int64_t integer = cell->kind == AP_CELL_INTEGER ? cell->integer : NO_INTEGER;
    return core_bytes_add(&column->cells, &integer, sizeof integer);
}

bool core_table_add(core_table *table, const ap_results *results) {
    for (size_t place = 0; place < table->count; place++) {
        core_column *column = &table->columns[place];
        if (place == table->log_pc
                ? !add_number(column, logarithm_of(ap_results_cell(results, table->pc)))
                : !add_cell(column, ap_results_cell(results, place - (place > table->log_pc))))
            return false;
    }
    table->rows++;
    return true;
}

/* NumPy has no text of width 0. */
static size_t characters_in(const core_column *column) { return column->width ? column->width : 1; }

size_t core_column_type(const core_column *column, char type[CORE_TYPE_SIZE]) {
    if (column->type == APPULSE_COLUMN_TEXT && !column->are_ids) {
        type[0] = 'U';
        ap_format_integer(type + 1, characters_in(column));
        return characters_in(column) * sizeof(uint32_t);
    }
    ap_copy_text(type, CORE_TYPE_SIZE, column->type == APPULSE_COLUMN_NUMBER ? "f8" : "i8");
    return sizeof(int64_t);
}

static char *put(char *to, const void *value, size_t size) { return (char *)memcpy(to, value, size) + size; }

static char *lay_out_cell(core_column *column, char *to) {
    const char *cell = column->cells.start + column->laid_out;
    if (column->type != APPULSE_COLUMN_TEXT) {
        column->laid_out += sizeof(int64_t);
        return put(to, cell, sizeof(int64_t));
    }
    column->laid_out += strlen(cell) + 1;
    int64_t id;
    if (column->are_ids && parse_id(cell, &id))
        return put(to, &id, sizeof id);
    for (size_t left = characters_in(column); left > 0; left--) {
        uint32_t character = *cell ? take_character(&cell) : 0;
        to = put(to, &character, sizeof character);
    }
    return to;
}

char *core_table_lay_out(core_table *table, size_t count, char *rows) {
    for (size_t row = 0; row < count; row++)
        for (size_t place = 0; place < table->count; place++)
            rows = lay_out_cell(&table->columns[place], rows);
    return rows;
}

void core_table_free(core_table *table) {
    for (size_t place = 0; table && place < table->count; place++)
        free(table->columns[place].cells.start);
    free(table);
}
