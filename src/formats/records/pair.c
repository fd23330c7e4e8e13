#include "formats/records/pair.h"

#include "formats/text/ascii.h"

void ap_kv_refuse_size(ap_text *text, long line) {
    ap_text_refuse(text, line, "too-long", NULL, "the message is longer than %d bytes", AP_TEXT_LIMIT);
}

/* A covariance's first key in KVN, or the header of a table of planes. */
static bool starts_covariance(const char *line) {
    return ap_is_among(line, strcspn(line, " \t="), "CR_R|CX_X|CSIG3EIGVEC3") ||
           (ap_line_holds(line, "sigma_x") && ap_line_holds(line, "sigma_y"));
}

void ap_kv_send_prose(ap_text *text, const ap_kv_sink *sink, const char *line) {
    if (sink->aside)
        sink->aside(sink->context, &(ap_pair){"", line, "", ap_text_line_number(text), '.', false});
}

bool ap_kv_refuse_foreign(ap_text *text, const char *line) {
    enum { DIGITS_OF_DATA = 30 }; /* fewer than a TLE's line has, and more than a signature's */
    size_t digits = 0, length = 0;
    for (; line[length]; length++)
        digits += ap_is_digit(line[length]);
    bool foreign = (digits >= DIGITS_OF_DATA && 2 * digits > length) || strstr(line, "_VERS") ||
                   strstr(line, "_vers") || strstr(line, "\":") || strstr(line, "SAT1_") ||
                   strstr(line, "MEAN_MOTION") || starts_covariance(line);
    if (foreign)
        ap_text_refuse(
            text, ap_text_line_number(text), "syntax", NULL,
            "\"%.60s\" looks like data in another syntax, which is not read; give it a file of its own",
            line);
    return foreign;
}

const char *ap_kv_cut_unit(char *value) {
    size_t length = strlen(value);
    char *bracket = length > 0 && value[length - 1] == ']' ? strrchr(value, '[') : NULL;
    if (!bracket)
        return "";
    const char *unit = ap_trim(bracket + 1, value + length - 1);
    ap_trim(value, bracket);
    return unit;
}
