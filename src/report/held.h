/* Copies of a table's rows, which wait in memory to be put in order. */
#ifndef AP_REPORT_HELD_H
#define AP_REPORT_HELD_H

#include "report/order.h"

enum { AP_SORT_MEBIBYTES = 1024 };

typedef struct {
    const ap_order *order;
    size_t serial, bytes;
    bool goes_last;
    ap_cell cells[]; /* from left to right; their texts follow them */
} ap_held_row;

/** Set the first four fields, and leave the others zero. It must not be moved while it has rows. */
typedef struct {
    ap_job *job;
    ap_order order;
    size_t most_rows;      /* only so many are kept, the first in the order; 0 keeps all */
    size_t most_mebibytes; /* past this, the job fails */

    ap_held_row **rows;
    size_t count, room, bytes;
    size_t added; /* kept or not */
} ap_held;

/** Takes the record in hand. */
void ap_held_add(ap_held *held, const ap_results *results);

/** Puts `rows` in order. Equal rows stay as they came. */
void ap_held_sort(ap_held *held);

/** Drops the rows. More may be added afterwards. */
void ap_held_clear(ap_held *held);

#endif
