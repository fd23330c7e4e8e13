/* The parts of a mail that may hold records and cannot be read: encoded ones, quoted XML, and JSON. */
#ifndef AP_FORMATS_RECORDS_MAIL_H
#define AP_FORMATS_RECORDS_MAIL_H

#include "formats/text/text.h"

/** The length of the spaces at a line's start, and of the marks that quote it in a mail. */
static inline size_t ap_mail_indent(const char *line) {
    size_t length = 0;
    while (line[length] == ' ' || line[length] == '\t' || line[length] == '>')
        length++;
    return length;
}

/** Follows the MIME parts of a mail's source. Start from zeros. */
typedef struct {
    enum { AP_MAIL_PLAIN, AP_MAIL_HEADER, AP_MAIL_BODY, AP_MAIL_ENCODED } place;
    enum { AP_MAIL_UNENCODED, AP_MAIL_BASE64, AP_MAIL_PRINTABLE } encoding;
    bool holds_no_data; /* the part is a picture or a signature */
} ap_mail;

/** Whether ap_mail_take has any use for a line, which has no indent. It spares ordinary lines the call. */
static inline bool ap_mail_wants(const ap_mail *mail, const char *line) {
    return mail->place != AP_MAIL_PLAIN || ((line[0] | 32) == 'c' && (line[1] | 32) == 'o');
}

/** Whether a line, which ends at a line end or a NUL, is of an encoded part. */
bool ap_mail_is_encoded(const ap_mail *mail, const char *line);

/** Takes such a line, or any other, empty ones too. Returns true if it is encoded, and so to be passed over.
 *  The first one of a part that may hold records is refused. */
bool ap_mail_take(ap_mail *mail, ap_text *text, long number, const char *line);

/** For an input in which no records were found: if it is a mail with one of these parts near its start,
 *  refuses it, saying what to do, and returns true. Consumes no input. */
bool ap_refuse_mail(ap_text *text);

#endif
