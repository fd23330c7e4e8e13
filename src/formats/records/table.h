/* Tables whose columns are found by name, in any order and letter case. Unknown columns are ignored.
 *
 * A name may carry a unit, as in "hbr [km]" or "i (rad)". Lengths come in the unit of the first of the
 * reader's columns that states one, wherever it stands in the header. So do durations. Angles are in degrees.
 */
#ifndef AP_FORMATS_RECORDS_TABLE_H
#define AP_FORMATS_RECORDS_TABLE_H

#include "formats/text/text.h"
#include "formats/text/units.h"

typedef struct {
    const char *names; /* alternatives joined by '|', the preferred one first; "=Q" is not q */
    bool required;
    ap_quantity quantity;
} ap_column;

enum { AP_TABLE_COLUMNS = 32 };

typedef struct ap_table ap_table;

/** Whether the input has a header with every required column. Consumes no input and refuses no record. */
bool ap_table_fits(ap_text *text, const ap_column *columns, int count);

/** Whether the input is a list of numbers with no header: its first line that is not a comment starts with a
 *  number, and has no word after it. A column's name in a comment is then not taken for a header. Consumes no
 * input. */
bool ap_is_bare_list(ap_text *text);

/** Reads the header. Below, a column is an index into `columns`. NULL after a refusal. */
ap_table *ap_table_open(ap_text *text, const ap_column *columns, int count);
void ap_table_close(ap_table *table);

/** ap_table_open in two steps, for a reader that chooses among the columns that it finds. The first finds
 * them and the second checks them and their units; false after a refusal. A column that is dropped in between
 * is as if absent. One that the header repeats is absent too, and is refused unless it is dropped. */
ap_table *ap_table_start(ap_text *text, const ap_column *columns, int count);
bool ap_table_repeats(const ap_table *table, int column);
void ap_table_drop(ap_table *table, int column);
bool ap_table_settle(ap_table *table);

bool ap_table_has(const ap_table *table, int column);

/** As the file has it; empty when the table lacks the column. */
const char *ap_table_heading(const ap_table *table, int column);

/** The size in metres or seconds of the table's unit for a quantity; 0 when the header states none. */
double ap_table_unit(const ap_table *table, ap_quantity quantity);

/** Whether a column's own heading has a unit. */
bool ap_table_states_unit(const ap_table *table, int column);

/** For a column whose format fixes its unit: refuses a heading that states another, and returns false. */
bool ap_table_expect_unit(ap_table *table, int column, const char *unit);

/** For a column of squared lengths: refuses a heading whose unit is not the square of the table's, or that
 * has none among lengths in several units, and returns false. */
bool ap_table_expect_square(ap_table *table, int column);

/** For an option whose value has no unit: if the headings state several, says which one it is read in. */
void ap_table_doubt_bare_option(ap_table *table, ap_quantity quantity, const char *option);

/** Warns of each column that is not read, although its name is among `suspects`. Those are joined by '|' and
 *  matched as headings are, and each may have a '*' at either end, as in "rho|cov*|*_xy". */
void ap_table_warn_unread(ap_table *table, const char *suspects);

/** Moves to the next row; false at the end. Broken rows are refused and passed over. A row that is called
 *  "Total" or "Sum" gets a warning. */
bool ap_table_next(ap_table *table);
long ap_table_line(const ap_table *table);

/** The cell's text, valid until the next row; empty when the table lacks the column. */
const char *ap_table_text(const ap_table *table, int column);

/** The decimal mark of a cell, '.' or ','; 0 after a refusal. */
char ap_table_decimal_mark(ap_table *table, int column);

/** Reads a finite number. False after a refusal. */
bool ap_table_number(ap_table *table, int column, double *value);

/** The same, but refuses nothing. */
bool ap_table_try_number(const ap_table *table, int column, double *value);

/** ap_table_number for a length, which as it is written lies within `error` times |value| of `value`. */
bool ap_table_rounded(ap_table *table, int column, double *value, double *error);

/** Refuses the row for a cell, as a "bad-value": ap_table_refuse(table, E, "must be below 1"). */
void ap_table_refuse(ap_table *table, int column, const char *cause);

/** The same, with another code. */
void ap_table_refuse_as(ap_table *table, int column, ap_fault fault);

#endif
