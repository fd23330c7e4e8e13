/* Text on a terminal: the columns that it takes, and how it is shortened, wrapped and coloured. */
#ifndef AP_REPORT_TERMINAL_TEXT_H
#define AP_REPORT_TERMINAL_TEXT_H

#include "report/sink.h"

/** The columns that a text takes once it is made printable. East Asian characters take two. */
size_t ap_text_width(const char *text);

/** Writes a text made printable. If it is wider than `width`, a ~ takes the place of its middle. Returns the
 *  columns taken. */
size_t ap_write_shortened(ap_sink *sink, const char *text, size_t width);

void ap_write_spaces(ap_sink *sink, size_t count);

/** Writes a printable text from the column `indent`, where the cursor is, and goes on at that column of
 * further lines. It breaks only at spaces, so that no number is cut. The last line is not ended. */
void ap_write_wrapped(ap_sink *sink, const char *text, size_t indent);

typedef enum { AP_UNSTYLED, AP_HEADING, AP_ALARM, AP_CAUTION } ap_style;

/** That of a text which starts with a verdict. */
ap_style ap_verdict_style(const char *text);

/** These write nothing where the sink's display has no colour. */
void ap_start_style(ap_sink *sink, ap_style style);
void ap_end_style(ap_sink *sink, ap_style style);

#endif
