/* Bytes to clean UTF-8, whatever the encoding and line ends.
 *
 * UTF-16 is known by its byte-order mark or its zero bytes. Otherwise the input is UTF-8, and a byte that
 * is not valid there is Windows-1252. CR and CRLF become LF, a no-break space becomes a space, byte-order
 * marks go, and a NUL becomes U+FFFD.
 */
#ifndef AP_FORMATS_TEXT_DECODE_H
#define AP_FORMATS_TEXT_DECODE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { AP_UTF8, AP_UTF16_LITTLE, AP_UTF16_BIG, AP_NOT_TEXT } ap_encoding;

typedef struct {
    ap_encoding encoding;
    bool after_return;
    bool guessed; /* a byte was taken as Windows-1252 */
} ap_decoder;

enum { AP_DECODE_GROWTH = 3 }; /* bytes written for each byte read, at most */

ap_encoding ap_detect_encoding(const unsigned char *bytes, size_t count);

/** For the start of an archive, a workbook or the like, what it is and what to do with it; otherwise NULL. */
const char *ap_binary_kind(const unsigned char *bytes, size_t count);

/** Decodes into `out` and returns the length written. Unless `last`, up to three bytes of an unfinished
 *  character are left over; `*used` says how many bytes were taken. */
size_t ap_decode(ap_decoder *decoder, const unsigned char *bytes, size_t count, bool last, size_t *used,
                 char *out);

/** The length of the valid UTF-8 character at `bytes`, or 0. */
size_t ap_utf8_length(const unsigned char *bytes, size_t count);

#endif
