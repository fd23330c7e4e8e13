/* A text input, unpacked if it is gzip, decoded (formats/text/decode.h) and streamed in bounded memory. Every
 * reader starts here, and reports through it, so that each diagnostic names the file and the line. */
#ifndef AP_FORMATS_TEXT_TEXT_H
#define AP_FORMATS_TEXT_TEXT_H

#include <appulse/input.h>
#include <stdbool.h>
#include <stddef.h>

#include "formats/text/source.h"

/** The longest line, table row or message, in bytes. */
enum { AP_TEXT_LIMIT = 1 << 20 };

/** Where diagnostics go, and whom to ask whether to go on. */
typedef struct {
    appulse_diagnostic_visitor report;
    void *context;
    /** May be NULL. Asked before each chunk is read, after a signal, and every 0.1 s while a pipe or a
     *  terminal has nothing to give. When it returns false the text is stopped, as by ap_text_stop. */
    bool (*going)(void *context);
} ap_reporter;

/** What is wrong with a value: a code of docs/diagnostics.md, and the words. No `cause` means no fault. */
typedef struct {
    const char *code, *cause;
} ap_fault;

#define AP_NO_FAULT ((ap_fault){NULL, NULL})

typedef struct ap_text ap_text;

/** Opens a file, standard input or bytes in memory. `input->name` and `input->data` must outlive the result,
 *  but `input` need not. NULL after a refusal, or when `going` ends the wait for the file. */
ap_text *ap_text_open(const appulse_input *input, ap_reporter reporter);
void ap_text_close(ap_text *text);

/** Shows the input's bytes to `witness`. Call it before anything is read. */
void ap_text_witness(ap_text *text, ap_witness witness);

const char *ap_text_name(const ap_text *text);

/** Whether the bytes are gzip. It is known after a peek. */
bool ap_text_is_packed(const ap_text *text);

/** Ends the input here. No reader hands over another record, and nothing more is reported. A text also
 *  stops by itself when a reader comes to a fault in its bytes, which is then refused. */
void ap_text_stop(ap_text *text);
bool ap_text_stopped(const ap_text *text);

/** The next line without its end, which the caller may change; valid until the next read. NULL at the
 *  end. A line over the limit is refused and skipped. `length` may be NULL. */
char *ap_text_line(ap_text *text, size_t *length);

/** The number of the line last returned, from 1; so the unread text starts on the one after. */
long ap_text_line_number(const ap_text *text);

/** Whether the input stopped within the line last returned, as a cut-off file does. */
bool ap_text_unterminated(const ap_text *text);

/** Warns that the input stops in a value that is used. Editors save whole files that way too, so it is a
 *  cause for refusal only when the record also lacks something that its format requires. */
void ap_text_warn_cut_off(ap_text *text, long line, const char *field);

/** The unread text, ended by a NUL: at least `want` <= AP_TEXT_LIMIT bytes, unless the input ends first. */
char *ap_text_peek(ap_text *text, size_t want, size_t *length);

/** Whether a peek shows nothing but white space. */
bool ap_text_looks_empty(ap_text *text);

/** Passes over `length` bytes that a peek has shown. */
void ap_text_skip(ap_text *text, size_t length);

/** The share of a regular file or of memory that has been read; 0 for a pipe. */
double ap_text_share(const ap_text *text);

/** `line` is 0 when the whole file is meant, `code` is one of docs/diagnostics.md, and `field` may be NULL.
 */
void ap_text_refuse(ap_text *text, long line, const char *code, const char *field, const char *format, ...)
    __attribute__((format(printf, 5, 6)));
void ap_text_warn(ap_text *text, long line, const char *code, const char *field, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/** How many refusals have been reported for this input. */
long ap_text_refusals(const ap_text *text);

#endif
