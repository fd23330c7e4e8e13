/* Gathers a job's records column by column, and lays them out as the rows of a NumPy structured array.
 * Knows nothing of Python.
 *
 * A number is the double nearest to what the program's CSV shows, so both faces give the same bits.
 */
#ifndef CORE_COLUMNS_H
#define CORE_COLUMNS_H

#include "jobs/results.h"

/** Bytes that grow at the end. */
typedef struct {
    char *start;
    size_t used, room;
} core_bytes;

/** False when memory runs out. */
bool core_bytes_add(core_bytes *bytes, const void *more, size_t count);

typedef struct {
    char name[AP_HEADING_SIZE];
    appulse_column_type type;
    bool is_bound;    /* of a probability */
    bool are_ids;     /* declared as text, but wanted as integers, which every cell so far is */
    size_t width;     /* of the longest text, in characters */
    core_bytes cells; /* 8 bytes each, or texts that end with a NUL */
    size_t laid_out;  /* bytes of `cells` */
} core_column;

typedef struct {
    size_t rows, count;
    size_t log_pc; /* the place of the one field that is not the job's; `count` if there is none */
    size_t pc;     /* the place of the column whose logarithm that is */
    core_column columns[];
} core_table;

/** An empty table with the columns of `results`. Those named in `ids`, which ends with NULL, become integers
 *  if they hold nothing else. NULL when memory runs out. */
core_table *core_table_new(const ap_results *results, const char *const *ids);

/** Appends the record in hand. False when memory runs out, and the table can then only be freed. */
bool core_table_add(core_table *table, const ap_results *results);

enum { CORE_TYPE_SIZE = 1 + AP_NUMBER_SIZE };

/** Writes the NumPy type of a column, such as "U12", and returns its size in bytes. */
size_t core_column_type(const core_column *column, char type[CORE_TYPE_SIZE]);

/** Writes the next `count` rows, with their fields packed, and returns where they end. */
char *core_table_lay_out(core_table *table, size_t count, char *rows);

void core_table_free(core_table *table);

#endif
