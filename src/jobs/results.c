#include "jobs/results.h"

#include <stdio.h>
#include <string.h>

#include "formats/text/number.h"

#include "risk/warnings.h"

void ap_results_init(ap_results *results, const char *name, const ap_result_column *declared,
                     const void *subject) {
    memset(results, 0, sizeof *results);
    results->table = (appulse_table){.name = name, .columns = results->columns};
    results->declared = declared;
    results->subject = subject;
    results->digits = results->room;
}

void ap_results_choose(ap_results *results, int first, int last) {
    for (int index = first; index <= last; index++) {
        results->chosen[results->table.column_count] = index;
        results->columns[results->table.column_count++] = &results->declared[index].about;
    }
}

const char *ap_results_heading(const ap_results *results, size_t place, char room[AP_HEADING_SIZE]) {
    const appulse_column *column = results->columns[place];
    /* Degrees are what a reader takes an angle to be in. */
    if (!results->units_in_headings || !*column->unit || strcmp(column->unit, "deg") == 0)
        return column->name;
    snprintf(room, AP_HEADING_SIZE, "%s [%s]", column->name, column->unit);
    return room;
}

const char *ap_cell_text(const ap_cell *cell, int digits, char room[AP_NUMBER_SIZE]) {
    switch (cell->kind) {
    case AP_CELL_EMPTY:
        return "";
    case AP_CELL_INTEGER: {
        char magnitude[AP_NUMBER_SIZE];
        bool negative = cell->integer < 0;
        size_t length =
            ap_format_integer(magnitude, negative ? -(uint64_t)cell->integer : (uint64_t)cell->integer);
        room[0] = '-';
        memcpy(room + negative, magnitude, length + 1);
        return room;
    }
    case AP_CELL_NUMBER:
        ap_format_number(room, cell->mantissa, cell->exponent, digits, cell->rounding);
        return room;
    default:
        return cell->text;
    }
}

void ap_add_code(char *codes, size_t size, const char *code) {
    size_t used = strlen(codes);
    snprintf(codes + used, size - used, "%s%s", used ? ";" : "", code);
}

/* The index of a chosen column among the declared ones, or -1. */
static int find_column(const ap_results *results, const char *name) {
    for (size_t place = 0; results && name && place < results->table.column_count; place++)
        if (strcmp(results->columns[place]->name, name) == 0)
            return results->chosen[place];
    return -1;
}

const char *appulse_record_text(const appulse_record *record, const char *column) {
    int index = find_column(record, column);
    return index < 0 ? NULL : ap_cell_text(&record->cells[index], AP_ALL_DIGITS, record->digits[index]);
}

static double value_of(const ap_cell *cell) {
    const int far = 4096; /* beyond this power of two, every mantissa leaves the range of a double */
    int exponent = cell->exponent < -far ? -far : cell->exponent > far ? far : (int)cell->exponent;
    double value = ldexp(cell->mantissa, exponent), kept = ldexp(value, -exponent); /* the latter is exact */
    if (cell->rounding == AP_UPWARD && kept < cell->mantissa)
        return nextafter(value, INFINITY);
    return cell->rounding == AP_DOWNWARD && kept > cell->mantissa ? nextafter(value, -INFINITY) : value;
}

double appulse_record_number(const appulse_record *record, const char *column) {
    int index = find_column(record, column);
    if (index < 0)
        return NAN;
    const ap_cell *cell = &record->cells[index];
    double written;
    if (cell->kind == AP_CELL_DIGITS)
        return ap_parse_number(cell->text, &written) ? written : NAN;
    return cell->kind == AP_CELL_INTEGER  ? (double)cell->integer
           : cell->kind == AP_CELL_NUMBER ? value_of(cell)
                                          : NAN;
}

void ap_add_risk_codes(char *codes, size_t size, unsigned warnings) {
    for (const ap_warning *w = ap_risk_warnings; warnings && w->bit; w++)
        if (warnings & w->bit)
            ap_add_code(codes, size, w->code);
}
