/* The HTML page of each kind of job that has one. */
#ifndef AP_REPORT_PAGES_H
#define AP_REPORT_PAGES_H

#include <string.h>

#include "report/request.h"

typedef struct {
    /** Starts the page of the table "results". The sink stays the caller's. NULL when memory runs out. */
    void *(*open)(ap_sink *sink, const ap_request *request, const ap_results *results);
    /** Takes each record of "results" and of "cases". A total of --combine has no item. */
    void (*add)(void *page, const ap_results *results);
    /** Writes the rest. Returns whether the page shows any result. */
    bool (*write)(void *page);
    void (*free)(void *page);
} ap_page_kind;

extern const ap_page_kind ap_assess_page, ap_screen_page, ap_collide_page;

/** A cell of the record in hand, which is empty if the table has no such column. */
static inline ap_cell ap_page_cell(const ap_results *results, const char *column) {
    for (size_t place = 0; place < results->table.column_count; place++)
        if (strcmp(results->columns[place]->name, column) == 0)
            return *ap_results_cell(results, place);
    return ap_empty_cell();
}

#endif
