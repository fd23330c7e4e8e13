/* Tells a record from the titles and prose that a reader may pass over. */
#ifndef AP_FORMATS_RECORDS_TITLE_H
#define AP_FORMATS_RECORDS_TITLE_H

#include "formats/text/text.h"

/** Whether a line, which ends at a line end or a NUL, has at least five numbers and more numbers than runs of
 * words. A comment does not count, nor do a few whole numbers between spaces, as in a date. */
bool ap_is_row_of_numbers(const char *line);

/** Passes over the `length` bytes above a table's header, which a peek has shown. Refuses the rows of numbers
 *  among them, such as sorting a file by its lines leaves there. */
void ap_pass_title(ap_text *text, size_t length);

/** Warns of a row whose label is "Total" or "Sum", as a spreadsheet's last one often is. */
void ap_warn_if_totals(ap_text *text, long line, const char *heading, const char *label);

#endif
