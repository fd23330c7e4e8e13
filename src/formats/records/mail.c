#include "formats/records/mail.h"

#include "formats/text/ascii.h"

#define BASE64 "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="

enum { SAMPLE = 1 << 14 };
enum { SHORTEST_BASE64 = 20 }; /* a shorter first line may be a word, under a header that no longer holds */

static bool is_blank(const char *line) {
    line += strspn(line, " \t");
    return !*line || *line == '\n';
}

static void take_header(ap_mail *mail, const char *line) {
    if (ap_after(line, "Content-Type:"))
        mail->holds_no_data = ap_line_holds(line, "image/") || ap_line_holds(line, "-signature");
    else if (ap_after(line, "Content-Transfer-Encoding:"))
        mail->encoding = ap_line_holds(line, "base64")             ? AP_MAIL_BASE64
                         : ap_line_holds(line, "quoted-printable") ? AP_MAIL_PRINTABLE
                                                                   : AP_MAIL_UNENCODED;
    else if (is_blank(line))
        mail->place = mail->encoding == AP_MAIL_UNENCODED ? AP_MAIL_PLAIN : AP_MAIL_BODY;
}

/* A boundary, or the next mail of a mailbox. */
static bool ends_part(const char *line) {
    return strncmp(line, "--", 2) == 0 || strncmp(line, "From ", 5) == 0;
}

/* Quoted-printable leaves prose legible, so it counts from the line that starts a message. */
bool ap_mail_is_encoded(const ap_mail *mail, const char *line) {
    bool begun = mail->place == AP_MAIL_ENCODED;
    if (!begun && mail->place != AP_MAIL_BODY)
        return false;
    if (mail->encoding == AP_MAIL_PRINTABLE)
        return begun ? !ends_part(line)
                     : ap_line_holds(line, "=3D") &&
                           (ap_line_holds(line, "M_VERS") || ap_after(line, "<?xml") ||
                            ap_after(line, "<cdm") || ap_after(line, "<ndm"));
    size_t length = strspn(line, BASE64);
    return length >= (begun ? 1 : SHORTEST_BASE64) && is_blank(line + length);
}

bool ap_mail_take(ap_mail *mail, ap_text *text, long number, const char *line) {
    if (ap_mail_is_encoded(mail, line)) {
        if (mail->place == AP_MAIL_BODY && !mail->holds_no_data)
            ap_text_refuse(text, number, "syntax", NULL,
                           "the mail has an encoded attachment or text (%s), which is not read; save it from "
                           "the mail program first",
                           mail->encoding == AP_MAIL_BASE64 ? "base64" : "quoted-printable");
        mail->place = AP_MAIL_ENCODED;
        return true;
    }
    if (mail->place != AP_MAIL_HEADER && ap_after(line, "Content-"))
        *mail = (ap_mail){.place = AP_MAIL_HEADER};
    if (mail->place == AP_MAIL_HEADER)
        take_header(mail, line);
    else if (mail->encoding == AP_MAIL_PRINTABLE ? mail->place == AP_MAIL_ENCODED : !is_blank(line))
        mail->place = AP_MAIL_PLAIN;
    return false;
}

static bool starts_json(const char *line) {
    const char *key = line + strspn(line, "[{> \t\n");
    return (*line == '{' || *line == '[') && *key == '"';
}

static bool names_records(const char *json) {
    return strstr(json, "M_VERS\"") || strstr(json, "\"SAT1_") || strstr(json, "\"MEAN_MOTION\"");
}

bool ap_refuse_mail(ap_text *text) {
    size_t size;
    const char *line = ap_text_peek(text, SAMPLE, &size), *first = ap_skip_space(line), *cause = NULL;
    const char *end = line + (size < SAMPLE ? size : SAMPLE);
    bool may_be_json = *first != '{' && *first != '[' && names_records(line);
    long number = ap_text_line_number(text), refusals = ap_text_refusals(text);
    for (ap_mail mail = {0}; line < end && !cause; line += *line == '\n') {
        const char *start = line + ap_mail_indent(line);
        bool quoted = memchr(line, '>', (size_t)(start - line)) != NULL;
        line += strcspn(line, "\n");
        if (ap_mail_take(&mail, text, ++number, start))
            continue;
        if (quoted && (ap_after(start, "<?xml ") || ap_after(start, "<cdm") || ap_after(start, "<omm") ||
                       ap_after(start, "<ndm")))
            cause =
                "this is XML quoted with \">\", as in a reply; take the marks from the start of its lines";
        else if (may_be_json && starts_json(start))
            cause = "this is JSON among other text, as in a mail; give it a file of its own, with no quoting";
    }
    if (cause)
        ap_text_refuse(text, number, "syntax", NULL, "%s", cause);
    return ap_text_refusals(text) > refusals;
}
