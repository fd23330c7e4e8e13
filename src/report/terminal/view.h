/* A table as a terminal shows it: fitted to the width, with the most urgent rows first and marked, and with a
 * line of summary (docs/terminal.md). */
#ifndef AP_REPORT_TERMINAL_VIEW_H
#define AP_REPORT_TERMINAL_VIEW_H

#include "report/order.h"
#include "report/sink.h"

typedef struct ap_view ap_view;

/** The sink has a display, and stays the caller's. `asked` is the order of --sort, which may have no keys.
 * NULL when memory runs out. */
ap_view *ap_view_open(ap_sink *sink, const ap_results *results, const ap_order *asked);

/** Takes the table's record in hand. */
void ap_view_put(ap_view *view);

/** Writes the rows that are still held, and what explains them. The table is not used after this. Returns the
 *  start of the summary, which lasts as long as the view; it is empty if there is to be none. */
const char *ap_view_end(ap_view *view);

void ap_view_write_summary(const ap_view *view, size_t refusals);

/** Takes NULL too. */
void ap_view_free(ap_view *view);

#endif
