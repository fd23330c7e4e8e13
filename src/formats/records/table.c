#include "formats/records/table.h"

#include <stdlib.h>

#include "formats/records/csv.h"
#include "formats/records/heading.h"
#include "formats/records/title.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"

enum { ABSENT = -1, REPEATED = -2 };
enum { NAME_SIZE = 512 }; /* no diagnostic is longer */

static const ap_fault doubtful_mark = {
    "decimal-mark", "could hold a decimal mark or a thousands separator; write it with a decimal point only"};
static const ap_fault not_a_double = {"not-a-number", "is not a number that a double can hold"};

typedef struct {
    const ap_column *columns;
    int count;
} layout;

struct ap_table {
    ap_text *text;
    ap_csv *csv;
    layout wanted;
    const ap_row *row;
    int field[AP_TABLE_COLUMNS];
    int label; /* the field that names a row */
    double factor[AP_TABLE_COLUMNS], unit[AP_QUANTITIES];
    bool mixed[AP_QUANTITIES]; /* the headings state more than one unit */
};

static int find_field(const ap_row *header, const char *names) {
    for (size_t length; *names; names += length + (names[length] == '|')) {
        length = strcspn(names, "|");
        int found = ABSENT;
        for (int i = 0; i < header->count; i++)
            if (ap_heading_is(header->fields[i], names, length))
                found = found == ABSENT ? i : REPEATED;
        if (found != ABSENT)
            return found;
    }
    return ABSENT;
}

static int count_required(const layout *wanted, const ap_row *header) {
    int count = 0;
    for (int i = 0; i < wanted->count; i++)
        count += wanted->columns[i].required &&
                 (!header || find_field(header, wanted->columns[i].names) != ABSENT);
    return count;
}

static int score_header(ap_row *row, const void *wanted) { return count_required(wanted, row); }

bool ap_table_fits(ap_text *text, const ap_column *columns, int count) {
    layout wanted = {columns, count};
    int required = count_required(&wanted, NULL);
    return ap_csv_find_header(text, score_header, &wanted, required).score == required;
}

bool ap_is_bare_list(ap_text *text) {
    size_t size;
    double number;
    const char *line = ap_skip_space(ap_text_peek(text, 1, &size));
    while (*line == '#')
        line = ap_skip_space(line + strcspn(line, "\n"));
    const char *rest = ap_scan_number(line, '.', &number);
    return rest && strchr("#\n", rest[strspn(rest, ",; \t0123456789")]);
}

const char *ap_table_heading(const ap_table *table, int column) {
    return ap_table_has(table, column) ? ap_csv_header(table->csv)->fields[table->field[column]] : "";
}

static const char *first_name(const char *names, char name[NAME_SIZE]) {
    ap_copy_text(name, NAME_SIZE, names + (*names == '='));
    name[strcspn(name, "|")] = '\0';
    return name;
}

static void find_columns(ap_table *table) {
    const ap_row *header = ap_csv_header(table->csv);
    for (int i = 0; i < AP_TABLE_COLUMNS; i++)
        table->field[i] =
            i < table->wanted.count ? find_field(header, table->wanted.columns[i].names) : ABSENT;
    int label = find_field(header, "id|name");
    table->label = label >= 0 ? label : 0;
}

static bool check_columns(ap_table *table) {
    bool sound = true;
    for (int i = 0; i < table->wanted.count; i++) {
        const ap_column *column = &table->wanted.columns[i];
        int field = table->field[i];
        if (field == REPEATED || (field == ABSENT && column->required)) {
            char name[NAME_SIZE];
            first_name(column->names, name);
            ap_text_refuse(table->text, ap_csv_header(table->csv)->line,
                           field == ABSENT ? "missing-field" : "repeated-field", name,
                           "the header has %s column %s", field == ABSENT ? "no" : "more than one", name);
            sound = false;
        }
    }
    return sound;
}

/* The size of the unit in a column's heading: 0 when there is none, and -1 after a refusal. */
static double stated_unit(ap_table *table, int column) {
    ap_quantity quantity = table->wanted.columns[column].quantity;
    const char *bracket = ap_table_has(table, column) ? strpbrk(ap_table_heading(table, column), "[(") : NULL;
    if (!bracket || (quantity == AP_PLAIN && !strchr(bracket, '%')))
        return 0;
    char name[AP_UNIT_SIZE];
    double size = ap_unit_size(ap_unit_name(bracket, name), quantity);
    if (size == 0)
        ap_text_refuse(table->text, ap_csv_header(table->csv)->line, "wrong-unit",
                       ap_table_heading(table, column), "column \"%.60s\": not a unit for that column",
                       ap_table_heading(table, column));
    return size > 0 ? size : -1;
}

/* Says so when one heading's unit is taken for columns that state none. */
static void warn_of_assumed_unit(ap_table *table, const double *stated, ap_quantity quantity) {
    int with_unit = ABSENT, without_unit = ABSENT;
    for (int i = 0; i < table->wanted.count; i++) {
        int *first = stated[i] > 0 ? &with_unit : &without_unit;
        if (*first == ABSENT && ap_table_has(table, i) && table->wanted.columns[i].quantity == quantity)
            *first = i;
    }
    if (with_unit != ABSENT && without_unit != ABSENT)
        ap_text_warn(table->text, ap_csv_header(table->csv)->line, "assumed-unit",
                     ap_table_heading(table, without_unit),
                     "columns with no unit, such as \"%.60s\", are read in that of \"%.60s\"",
                     ap_table_heading(table, without_unit), ap_table_heading(table, with_unit));
}

static void refuse_bare_heading(ap_table *table, int column) {
    const char *heading = ap_table_heading(table, column);
    ap_text_refuse(table->text, ap_csv_header(table->csv)->line, "wrong-unit", heading,
                   "column \"%.60s\" needs a unit, since the other columns leave it in doubt", heading);
}

static bool find_units(ap_table *table) {
    double stated[AP_TABLE_COLUMNS] = {0};
    bool *mixed = table->mixed;
    int count = table->wanted.count;
    table->unit[AP_ANGLE] = 1;
    for (int i = 0; i < count; i++) {
        ap_quantity quantity = table->wanted.columns[i].quantity;
        if ((stated[i] = stated_unit(table, i)) < 0)
            return false;
        if (table->unit[quantity] == 0)
            table->unit[quantity] = stated[i];
        table->factor[i] = stated[i] > 0 ? stated[i] / table->unit[quantity] : 1;
        mixed[quantity] = mixed[quantity] || table->factor[i] != 1;
    }
    for (int i = 0; i < count; i++) {
        if (ap_table_has(table, i) && stated[i] == 0 && mixed[table->wanted.columns[i].quantity]) {
            refuse_bare_heading(table, i);
            return false;
        }
    }
    warn_of_assumed_unit(table, stated, AP_LENGTH);
    warn_of_assumed_unit(table, stated, AP_DURATION);
    return true;
}

static void refuse_without_header(ap_text *text, const layout *wanted) {
    char names[AP_TABLE_COLUMNS * 16] = "";
    for (int i = 0; i < wanted->count; i++) {
        size_t length = strcspn(wanted->columns[i].names, "|"), used = strlen(names);
        if (!wanted->columns[i].required || used + length + 2 > sizeof names)
            continue;
        names[used] = ',';
        memcpy(names + used + 1, wanted->columns[i].names, length);
    }
    bool empty = ap_text_looks_empty(text);
    if (!empty || ap_text_refusals(text) == 0)
        ap_text_refuse(text, empty ? 0 : 1, empty ? "empty" : "unknown-format", NULL,
                       "%s with the columns %s",
                       empty ? "the file is empty; expected a table" : "found no header", names + 1);
}

ap_table *ap_table_start(ap_text *text, const ap_column *columns, int count) {
    layout wanted = {columns, count};
    ap_header_place place = ap_csv_find_header(text, score_header, &wanted, count_required(&wanted, NULL));
    if (place.score == 0) {
        refuse_without_header(text, &wanted);
        return NULL;
    }
    ap_table *table = count <= AP_TABLE_COLUMNS ? calloc(1, sizeof *table) : NULL;
    if (!table) {
        ap_text_refuse(text, 0, "no-memory", NULL, "out of memory");
        return NULL;
    }
    table->text = text;
    table->wanted = wanted;
    table->csv = ap_csv_open(text, place);
    if (!table->csv) {
        free(table);
        return NULL;
    }
    find_columns(table);
    return table;
}

void ap_table_drop(ap_table *table, int column) { table->field[column] = ABSENT; }
bool ap_table_repeats(const ap_table *table, int column) { return table->field[column] == REPEATED; }
bool ap_table_settle(ap_table *table) { return check_columns(table) && find_units(table); }

ap_table *ap_table_open(ap_text *text, const ap_column *columns, int count) {
    ap_table *table = ap_table_start(text, columns, count);
    if (!table || ap_table_settle(table))
        return table;
    ap_table_close(table);
    return NULL;
}

void ap_table_close(ap_table *table) {
    if (table)
        ap_csv_close(table->csv);
    free(table);
}

bool ap_table_has(const ap_table *table, int column) { return table->field[column] >= 0; }
double ap_table_unit(const ap_table *table, ap_quantity quantity) { return table->unit[quantity]; }
long ap_table_line(const ap_table *table) { return table->row->line; }

bool ap_table_states_unit(const ap_table *table, int column) {
    return ap_table_has(table, column) && strpbrk(ap_table_heading(table, column), "[(");
}

bool ap_table_expect_unit(ap_table *table, int column, const char *unit) {
    char name[AP_UNIT_SIZE];
    if (!ap_table_states_unit(table, column) ||
        ap_same(ap_unit_name(strpbrk(ap_table_heading(table, column), "[("), name), unit))
        return true;
    ap_text_refuse(table->text, ap_csv_header(table->csv)->line, "wrong-unit",
                   ap_table_heading(table, column), "column \"%.60s\": this format has it in [%s]",
                   ap_table_heading(table, column), unit);
    return false;
}

/* The heading that gives the table its unit, which must have one. */
static const char *leading_heading(const ap_table *table, ap_quantity quantity) {
    int i = 0;
    while (table->wanted.columns[i].quantity != quantity || !ap_table_states_unit(table, i))
        i++;
    return ap_table_heading(table, i);
}

void ap_table_doubt_bare_option(ap_table *table, ap_quantity quantity, const char *option) {
    if (table->mixed[quantity])
        ap_text_warn(table->text, ap_csv_header(table->csv)->line, "assumed-unit", option,
                     "%s has no unit and the columns have several, so it is read in that of \"%.60s\"",
                     option, leading_heading(table, quantity));
}

bool ap_table_expect_square(ap_table *table, int column) {
    if (!ap_table_states_unit(table, column)) {
        bool in_doubt = ap_table_has(table, column) && table->mixed[AP_LENGTH];
        if (in_doubt)
            refuse_bare_heading(table, column);
        return !in_doubt;
    }
    double length = table->unit[AP_LENGTH];
    char name[AP_UNIT_SIZE];
    const char *heading = ap_table_heading(table, column), *unit = ap_unit_name(strpbrk(heading, "[("), name);
    if (length > 0 && ap_compound_unit_size(unit, 2, 0) == length * length)
        return true;
    ap_text_refuse(table->text, ap_csv_header(table->csv)->line, "wrong-unit", heading,
                   "column \"%.60s\": its unit must be the square of that of %.60s", heading,
                   length > 0 ? leading_heading(table, AP_LENGTH) : "the lengths, which state none");
    return false;
}

static bool is_read(const ap_table *table, int field) {
    for (int i = 0; i < table->wanted.count; i++)
        if (table->field[i] == field)
            return true;
    return false;
}

void ap_table_warn_unread(ap_table *table, const char *suspects) {
    const ap_row *header = ap_csv_header(table->csv);
    for (int i = 0; i < header->count; i++)
        if (!is_read(table, i) && ap_heading_fits(header->fields[i], suspects))
            ap_text_warn(table->text, header->line, "unread-column", header->fields[i],
                         "column \"%.60s\" is not read, so it has no part in the results", header->fields[i]);
}

static void warn_of_cut_cell(ap_table *table) {
    for (int i = 0; i < table->wanted.count; i++) {
        if (table->field[i] == table->row->count - 1) {
            ap_text_warn_cut_off(table->text, table->row->line, ap_table_heading(table, i));
            return;
        }
    }
}

bool ap_table_next(ap_table *table) {
    table->row = ap_csv_next(table->csv);
    if (table->row && table->row->cut_off)
        warn_of_cut_cell(table);
    if (table->row)
        ap_warn_if_totals(table->text, table->row->line, ap_csv_header(table->csv)->fields[table->label],
                          table->row->fields[table->label]);
    return table->row != NULL;
}

const char *ap_table_text(const ap_table *table, int column) {
    return ap_table_has(table, column) ? table->row->fields[table->field[column]] : "";
}

void ap_table_refuse_as(ap_table *table, int column, ap_fault fault) {
    if (ap_csv_end_at_header(table->csv))
        return;
    const char *names = table->wanted.columns[column].names;
    char name[NAME_SIZE];
    first_name(ap_table_has(table, column) ? ap_table_heading(table, column) : names, name);
    ap_text_refuse(table->text, table->row->line, fault.code, name, "%s: \"%.60s\" %s", name,
                   ap_table_text(table, column), fault.cause);
}

void ap_table_refuse(ap_table *table, int column, const char *cause) {
    ap_table_refuse_as(table, column, (ap_fault){"bad-value", cause});
}

char ap_table_decimal_mark(ap_table *table, int column) {
    char mark = ap_csv_decimal_mark(table->csv, ap_table_text(table, column));
    if (!mark)
        ap_table_refuse_as(table, column, doubtful_mark);
    return mark;
}

/* `error` may be NULL. */
static ap_fault read_number(const ap_table *table, int column, double *value, double *error) {
    const char *cell = ap_table_text(table, column);
    char mark = ap_csv_decimal_mark(table->csv, cell);
    if (!mark)
        return doubtful_mark;
    const char *rest = error ? ap_scan_rounded(cell, mark, value, error) : ap_scan_number(cell, mark, value);
    if (!rest)
        return *cell ? not_a_double : (ap_fault){"missing-field", "is empty"};
    double factor = table->factor[column];
    if (*rest) {
        ap_quantity quantity = table->wanted.columns[column].quantity;
        double size = ap_unit_size(ap_skip_space(rest), quantity);
        if (size == 0)
            return (ap_fault){"not-a-number", "is not a number"};
        if (table->unit[quantity] == 0)
            return (ap_fault){
                "wrong-unit",
                "has a unit, but the header states none to convert it to, as \"name [km]\" would"};
        factor = size / table->unit[quantity];
    }
    double converted = *value * factor;
    bool lost = converted - converted != 0 || (converted == 0 && *value != 0);
    /* Both units and their ratio are rounded, and then the product. No two units have the same double. */
    if (error && factor != 1 && *value != 0)
        *error = ap_both_errors(ap_both_errors(*error, 3 * UNIT_ROUNDOFF), ap_rounding_error(converted));
    *value = converted;
    return lost ? not_a_double : AP_NO_FAULT;
}

bool ap_table_number(ap_table *table, int column, double *value) {
    return ap_table_rounded(table, column, value, NULL);
}

bool ap_table_try_number(const ap_table *table, int column, double *value) {
    return !read_number(table, column, value, NULL).cause;
}

bool ap_table_rounded(ap_table *table, int column, double *value, double *error) {
    ap_fault fault = read_number(table, column, value, error);
    if (fault.cause)
        ap_table_refuse_as(table, column, fault);
    return !fault.cause;
}
