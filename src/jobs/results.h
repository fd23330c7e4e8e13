/* A table of results: its columns, each declared once, and the cells of the record in hand.
 *
 * A job declares every column that it can have in one array, indexed by an enum of its own, and chooses
 * those that this run has. It sets the cells by the same indices, and emits the record (jobs/job.h). CSV,
 * JSON, the terminal's table, Python's arrays and the C interface all read the declaration and the cells.
 */
#ifndef AP_JOBS_RESULTS_H
#define AP_JOBS_RESULTS_H

#include <appulse/pc.h>
#include <appulse/records.h>
#include <math.h>
#include <stdbool.h>

#include "formats/text/decimal.h"

enum { AP_MOST_COLUMNS = 64, AP_HEADING_SIZE = 48 };

/* Priorities. No name is shortened to make room for a column from AP_SPARE on. */
enum { AP_SPARE = 10, AP_LAST_PRIORITY = 15 };

typedef enum { AP_NEITHER, AP_HIGHEST, AP_LEAST } ap_urgency;

typedef struct {
    appulse_column about;
    int digits;  /* significant ones, in a table for reading */
    bool detail; /* left out of a table for reading */
    bool exact;  /* its digits go beyond a double's, so JSON has them as a string */

    /* For a terminal (report/terminal/). Columns of priority 1 are always shown, and then each later priority
     * that fits, details too. Those with none come last. */
    int priority;
    ap_urgency urgent; /* which values put a row first; it needs a priority, and the earliest decides */
    int brief_digits;  /* where room is short; 0 keeps `digits` */
    bool leads;        /* comes first */
    bool is_time;      /* in ISO 8601 */
} ap_result_column;

/* Initializers of an ap_result_column. Further fields may follow by name. */
#define AP_TEXT_COLUMN(name, meaning) .about = {name, APPULSE_COLUMN_TEXT, "", meaning}
#define AP_INTEGER_COLUMN(name, meaning) .about = {name, APPULSE_COLUMN_INTEGER, "", meaning}
#define AP_NUMBER_COLUMN(name, unit, shown_digits, meaning)                                                  \
    .about = {name, APPULSE_COLUMN_NUMBER, unit, meaning}, .digits = (shown_digits)
#define AP_PROBABILITY_COLUMN(name, meaning) AP_NUMBER_COLUMN(name, "", 7, meaning), .brief_digits = 4

/* The two columns to act on, wherever they are. */
#define AP_RISK_COLUMN(meaning)                                                                              \
    AP_PROBABILITY_COLUMN("risk", meaning), .leads = true, .priority = 1, .urgent = AP_HIGHEST
#define AP_RISK_BASIS_COLUMN                                                                                 \
    AP_TEXT_COLUMN("risk_basis", "whether it is proved, estimated, sampled or worst-case"), .leads = true

typedef enum { AP_CELL_EMPTY, AP_CELL_TEXT, AP_CELL_INTEGER, AP_CELL_NUMBER, AP_CELL_DIGITS } ap_cell_kind;

typedef struct {
    ap_cell_kind kind;
    ap_rounding rounding; /* of a number, when it is printed */
    union {
        const char *text; /* also the digits of a number that is already written, in JSON's syntax */
        int64_t integer;
        double mantissa; /* finite; the number is this times 2^exponent */
    };
    int64_t exponent;
} ap_cell;

/** To the public interface, this is the record as well as its table. */
typedef struct appulse_record {
    appulse_table table;
    const ap_result_column *declared;
    bool units_in_headings;         /* so that the table can be read again, whatever its units */
    int chosen[AP_MOST_COLUMNS];    /* indices into `declared`, from left to right */
    ap_cell cells[AP_MOST_COLUMNS]; /* by index into `declared` */
    /* What lies behind the table and behind the record, for the reports. Each job's header says what. */
    const void *subject, *item;

    /* For a terminal, and its line of summary. */
    const char *set_aside; /* why the record in hand is less urgent than it looks, and goes last; or NULL */
    const char *nouns[2];  /* for one record and for several; NULL calls them rows */
    double threshold;      /* of the column "verdict" */
    bool has_own_summary;  /* the job ends with a note that serves */

    const appulse_column *columns[AP_MOST_COLUMNS];
    char (*digits)[AP_NUMBER_SIZE]; /* `room`, which appulse_record_text may write to */
    char room[AP_MOST_COLUMNS][AP_NUMBER_SIZE];
} ap_results;

/** A table with no columns chosen yet. It must not be moved afterwards. */
void ap_results_init(ap_results *results, const char *name, const ap_result_column *declared,
                     const void *subject);

/** Appends the declared columns from `first` to `last`, both included. */
void ap_results_choose(ap_results *results, int first, int last);

/** Below, `place` counts the chosen columns from the left. */
static inline const ap_result_column *ap_results_column(const ap_results *results, size_t place) {
    return &results->declared[results->chosen[place]];
}

static inline const ap_cell *ap_results_cell(const ap_results *results, size_t place) {
    return &results->cells[results->chosen[place]];
}

/** The column's name, with its unit where the table has units in its headings: "a [au]". */
const char *ap_results_heading(const ap_results *results, size_t place, char room[AP_HEADING_SIZE]);

/** A cell with at most `digits` significant digits, written in `room` if it is not text already. */
const char *ap_cell_text(const ap_cell *cell, int digits, char room[AP_NUMBER_SIZE]);

static inline bool ap_cell_is_empty(const ap_cell *cell) {
    return cell->kind == AP_CELL_EMPTY || (cell->kind == AP_CELL_TEXT && !*cell->text);
}

static inline ap_cell ap_empty_cell(void) { return (ap_cell){.kind = AP_CELL_EMPTY}; }

/* These name every field. GCC would clear the others on the stack, and reading the cell back then stalls. */
static inline ap_cell ap_text_cell(const char *text) {
    return (ap_cell){AP_CELL_TEXT, AP_NEAREST, {text}, 0};
}

static inline ap_cell ap_digits_cell(const char *digits) {
    return (ap_cell){AP_CELL_DIGITS, AP_NEAREST, {digits}, 0};
}

static inline ap_cell ap_integer_cell(int64_t value) {
    return (ap_cell){AP_CELL_INTEGER, AP_NEAREST, {.integer = value}, 0};
}

/** Empty when the mantissa is not finite. */
static inline ap_cell ap_scaled_cell(double mantissa, int64_t exponent, ap_rounding rounding) {
    return (ap_cell){isfinite(mantissa) ? AP_CELL_NUMBER : AP_CELL_EMPTY, rounding, .mantissa = mantissa,
                     .exponent = exponent};
}

static inline ap_cell ap_number_cell(double value) { return ap_scaled_cell(value, 0, AP_NEAREST); }

/** A value that equals one bound is rounded with it, so that the printed three stay in order. */
static inline ap_cell ap_probability_cell(const appulse_scaled *pc) {
    const appulse_enclosure *m = &pc->mantissa;
    ap_rounding rounding = m->lo == m->hi      ? AP_NEAREST
                           : m->value == m->hi ? AP_UPWARD
                           : m->value == m->lo ? AP_DOWNWARD
                                               : AP_NEAREST;
    return ap_scaled_cell(m->value, pc->exponent, rounding);
}

/** Three cells in a row: the value, and the lower and upper bounds, which are rounded outward. */
static inline void ap_enclosure_cells(ap_cell cells[3], const appulse_scaled *pc) {
    cells[0] = ap_probability_cell(pc);
    cells[1] = ap_scaled_cell(pc->mantissa.lo, pc->exponent, AP_DOWNWARD);
    cells[2] = ap_scaled_cell(pc->mantissa.hi, pc->exponent, AP_UPWARD);
}

/** Appends a warning's code to a list joined by ';', which has room for `size` bytes. */
void ap_add_code(char *codes, size_t size, const char *code);

/** The same for each of a risk's warnings (risk/warnings.h). */
void ap_add_risk_codes(char *codes, size_t size, unsigned warnings);

#endif
