/* The lines of TLEs as the values of a record, in JSON, CSV or XML. Services name their keys in many ways, so
 * a line is known by its text. The keys serve to find a table's header, the records in a wrapper, and names.
 */
#ifndef AP_FORMATS_ELEMENTS_TLE_CELLS_H
#define AP_FORMATS_ELEMENTS_TLE_CELLS_H

#include "formats/elements/tle.h"
#include "formats/records/pair.h"

#define AP_TLE_FIRST_KEYS "TLE_LINE1|TLE_LINE_1|TLELINE1|TLE1|TLE_1|LINE1|LINE_1|TLE1_LINE1"
#define AP_TLE_SET_KEYS "TLE|TLES|3LE|ELSET"

typedef enum {
    AP_TLE_NO_LINE,
    AP_TLE_LINE_ALONE, /* as in a TLE file */
    AP_TLE_LINE_TO_A_CELL,
    AP_TLE_SET_TO_A_CELL /* in quotes, with its line ends */
} ap_tle_cell_form;

/** How the first line of elements near the start is held, comments aside. Consumes no input. */
ap_tle_cell_form ap_tle_cells_detect(ap_text *text);

enum { AP_TLE_KEY_SIZE = 64 };

/** Whether JSON has any line elsewhere than under AP_TLE_FIRST_KEYS or beside the key `other`, as in a list
 *  of lines. If so, `list` is the key of the first list of objects, or empty. Consumes no input. */
bool ap_tle_cells_are_nested(ap_text *text, const char *other, char list[AP_TLE_KEY_SIZE]);

/** Whether JSON starts as a table by columns, and its first two lines are of one kind. Consumes no input. */
bool ap_tle_cells_are_columns(ap_text *text);

/** The lines of one record. Start from zeros, but for the `text` and `sink` of `tle`. */
typedef struct {
    ap_tle tle;
    struct {
        char columns[AP_TLE_WIDTH + 1];
        long line;
    } held[2]; /* until it is known that they are wanted */
    int count;
    bool several;                        /* sets; those before the held one have been handed on */
    char name[80], line0[80], next0[80]; /* from a key for it, for the held set, and for the one after */
    long bad_line;                       /* of a key that should hold a line and holds other text, or 0 */
    bool any_empty;                      /* such a key holds nothing */
} ap_tle_cells;

/** Looks at a pair, whose key is `key` once any path is cut from it. */
void ap_tle_cells_take(ap_tle_cells *cells, const char *key, const ap_pair *pair);

static inline bool ap_tle_cells_any(const ap_tle_cells *cells) { return cells->count > 0 || cells->bad_line; }

/** Hands on the held set. `name` may be empty; `id` is the record's own catalogue number, or NULL. */
void ap_tle_cells_finish(ap_tle_cells *cells, const char *name, const uint32_t *id);

#endif
