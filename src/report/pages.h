/* The HTML page of each kind of job that has one. */
#ifndef AP_REPORT_PAGES_H
#define AP_REPORT_PAGES_H

#include "report/request.h"

typedef struct {
    /** Starts the page of the table "results". The sink stays the caller's. NULL when memory runs out. */
    void *(*open)(ap_sink *sink, const ap_request *request, const ap_results *results);
    /** Takes each record of "results" and of "cases" that has an item. */
    void (*add)(void *page, const ap_results *results);
    /** Writes the rest. Returns whether the page shows any result. */
    bool (*write)(void *page);
    void (*free)(void *page);
} ap_page_kind;

extern const ap_page_kind ap_assess_page, ap_screen_page, ap_collide_page;

#endif
