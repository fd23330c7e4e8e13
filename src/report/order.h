/* The order of a table's rows: that of --sort, or the one that its columns declare for a terminal. */
#ifndef AP_REPORT_ORDER_H
#define AP_REPORT_ORDER_H

#include "jobs/job.h"

/** Each key settles the ties of those before it. With no keys, the rows stay as they come. */
typedef struct {
    bool heeds_set_aside; /* records that the job has set aside follow all others */
    size_t count;
    struct {
        size_t place; /* of the column, from the left */
        bool descending;
    } keys[AP_MOST_COLUMNS];
} ap_order;

/** Reads the text of --sort: names joined by commas, each led by - to descend. A wrong name is a misuse. */
ap_order ap_order_named(ap_job *job, const ap_results *results, const char *names);

/** The most urgent rows first. */
ap_order ap_order_declared(const ap_results *results);

/** Compares two rows, whose cells run from left to right. Numbers go by value, at any exponent, and before
 *  text. Text ignores letter case, and its runs of digits go by value. Empty cells are last in either
 *  direction. */
int ap_order_compare(const ap_order *order, const ap_cell *first, const ap_cell *second);

/** Whether a text is a decimal number and nothing else. */
bool ap_is_decimal(const char *text);

#endif
