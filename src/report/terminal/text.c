#include "report/terminal/text.h"

#include <string.h>

#include "formats/text/decode.h"
#include "report/printable.h"
#include "risk/risk.h"

/* The main blocks of Unicode that do not take one column. wcwidth would need the user's locale. */
static const struct {
    uint32_t first, last;
    size_t width;
} blocks[] = {
    {0x0300, 0x036f, 0},   /* combining accents */
    {0x1100, 0x115f, 2},   /* Hangul Jamo */
    {0x200b, 0x200f, 0},   /* joiners and marks of direction */
    {0x2e80, 0xa4cf, 2},   /* Chinese and Japanese */
    {0xac00, 0xd7a3, 2},   /* Hangul syllables */
    {0xf900, 0xfaff, 2},   /* compatibility ideographs */
    {0xfe00, 0xfe0f, 0},   /* variation selectors */
    {0xfe30, 0xfe6f, 2},   /* compatibility forms */
    {0xff01, 0xff60, 2},   /* full-width forms */
    {0x1f300, 0x1faff, 2}, /* pictographs */
    {0x20000, 0x3fffd, 2}, /* further ideographs */
};

typedef struct {
    size_t bytes, width;
} character;

/* What ap_make_printable replaces, it replaces byte for byte. */
static character first_character(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    size_t bytes = *at < 0x80 ? 1 : ap_utf8_length(at, strnlen(text, 4));
    if (bytes < 2 || (*at == 0xc2 && at[1] < 0xa0))
        return (character){1, 1};
    uint32_t point = *at & (0xffU >> (bytes + 1));
    for (size_t i = 1; i < bytes; i++)
        point = point << 6 | (at[i] & 0x3fU);
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        if (point >= blocks[i].first && point <= blocks[i].last)
            return (character){bytes, blocks[i].width};
    return (character){bytes, 1};
}

static size_t width_until(const char *text, const char *end) {
    size_t width = 0;
    while (text < end) {
        character next = first_character(text);
        text += next.bytes, width += next.width;
    }
    return width;
}

size_t ap_text_width(const char *text) { return width_until(text, text + strlen(text)); }

size_t ap_write_shortened(ap_sink *sink, const char *text, size_t width) {
    size_t left = ap_text_width(text), written = 0;
    bool whole = left <= width;
    size_t head = whole ? width : width / 2, tail = whole ? 0 : width - head - 1;
    for (bool cut = false; *text;) {
        character next = first_character(text);
        if (!cut && written + next.width > head) {
            ap_sink_text(sink, "~");
            written++, cut = true;
        }
        if (!cut || left <= tail) {
            char *room = memcpy(ap_sink_room(sink), text, next.bytes);
            room[next.bytes] = '\0';
            ap_make_printable(room);
            ap_sink_fill(sink, next.bytes);
            written += next.width;
        }
        text += next.bytes, left -= next.width;
    }
    return written;
}

void ap_write_spaces(ap_sink *sink, size_t count) {
    while (count-- > 0)
        ap_sink_write(sink, " ", 1);
}

void ap_write_wrapped(ap_sink *sink, const char *text, size_t indent) {
    size_t column = indent;
    while (*text) {
        const char *word = text + strspn(text, " "), *end = word + strcspn(word, " ");
        if (column > indent && column + width_until(text, end) > ap_sink_display(sink).width) {
            ap_sink_text(sink, "\n");
            ap_write_spaces(sink, indent);
            column = indent, text = word;
        }
        ap_sink_write(sink, text, (size_t)(end - text));
        column += width_until(text, end);
        text = end;
    }
}

static bool starts_with(const char *text, ap_verdict verdict) {
    const char *name = ap_verdict_name(verdict);
    return strncmp(text, name, strlen(name)) == 0;
}

ap_style ap_verdict_style(const char *text) {
    return starts_with(text, AP_ABOVE)       ? AP_ALARM
           : starts_with(text, AP_UNDECIDED) ? AP_CAUTION
                                             : AP_UNSTYLED;
}

void ap_start_style(ap_sink *sink, ap_style style) {
    /* ECMA-48: bold, bold red, and yellow */
    static const char *const codes[] = {
        [AP_UNSTYLED] = "", [AP_HEADING] = "\033[1m", [AP_ALARM] = "\033[1;31m", [AP_CAUTION] = "\033[33m"};
    if (ap_sink_display(sink).colour)
        ap_sink_text(sink, codes[style]);
}

void ap_end_style(ap_sink *sink, ap_style style) {
    if (ap_sink_display(sink).colour && style != AP_UNSTYLED)
        ap_sink_text(sink, "\033[0m");
}
