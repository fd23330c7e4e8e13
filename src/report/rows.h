/* Records as an aligned table, CSV or a JSON array of objects. Streams in bounded memory.
 * Text stays text: it is escaped in JSON, and led by ' in CSV where a spreadsheet would run it. */
#ifndef AP_REPORT_ROWS_H
#define AP_REPORT_ROWS_H

#include "report/held.h"
#include "report/sink.h"

typedef enum { AP_TABLE, AP_CSV, AP_JSON } ap_format;

typedef struct ap_rows ap_rows;

/** Writes the header. The sink stays the caller's. NULL for a NULL sink, and when memory runs out. */
ap_rows *ap_rows_open(ap_sink *sink, ap_format format, const ap_results *results);

/** Writes the table's record in hand. */
void ap_rows_put(ap_rows *rows);

/** Writes rows of the same table that were held. */
void ap_rows_put_held(ap_rows *rows, const ap_held *held);

/** Sends the rows so far to a stream. A table for reading holds on to those that set its widths. */
void ap_rows_flush(ap_rows *rows);

/** Ends the rows. Returns whether they should replace an older file, which they should not when there are
 *  none and an input was refused. */
bool ap_rows_end(ap_rows *rows);

/** Takes NULL too. A short table for reading that was not ended has written nothing. */
void ap_rows_free(ap_rows *rows);

#endif
