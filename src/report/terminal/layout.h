/* Which columns of a table a terminal has room for, and in what form (docs/terminal.md). */
#ifndef AP_REPORT_TERMINAL_LAYOUT_H
#define AP_REPORT_TERMINAL_LAYOUT_H

#include "report/held.h"

enum { AP_COLUMN_GAP = 2 };

#define AP_LETTERS_HEADING "warn"

typedef struct {
    size_t place, width;
    bool lettered; /* it has a letter for each warning's code */
} ap_shown_column;

typedef struct {
    bool brief; /* probabilities have fewer digits, and times no fraction of a second */
    size_t count, left_out;
    ap_shown_column columns[AP_MOST_COLUMNS];
} ap_layout;

/** Fits the held rows into `width`. The first `sort_keys` keys of their order are shown in any case. With
 *  `more_to_come`, it leaves room for rows that it has not seen. */
ap_layout ap_layout_of(const ap_results *results, const ap_held *held, size_t sort_keys, bool more_to_come,
                       size_t width);

/** A cell's text, in `room` if need be. */
const char *ap_shown_text(const ap_result_column *column, const ap_cell *cell, bool brief,
                          char room[AP_NUMBER_SIZE]);

/** Whether that text may lose its middle. A number or a time never does. */
bool ap_may_shorten(const ap_result_column *column, const char *text);

#endif
