/* Character tests that do not depend on the locale. */
#ifndef AP_FORMATS_TEXT_ASCII_H
#define AP_FORMATS_TEXT_ASCII_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline bool ap_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool ap_is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }
static inline bool ap_is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }
static inline char ap_upper(char c) { return (char)(c >= 'a' && c <= 'z' ? c - 32 : c); }

static inline const char *ap_skip_space(const char *text) {
    while (ap_is_space(*text))
        text++;
    return text;
}

/** Cuts the spaces from both ends of [start, end), ends it with a NUL and returns its new start. */
static inline char *ap_trim(char *start, char *end) {
    while (start < end && ap_is_space(*start))
        start++;
    while (end - start >= 8 && memcmp(end - 8, "        ", 8) == 0) /* messages pad their columns */
        end -= 8;
    while (end > start && ap_is_space(end[-1]))
        end--;
    *end = '\0';
    return start;
}

static inline char ap_folded(char c) { return (char)(c == ' ' ? '_' : ap_upper(c)); }

/** What follows `prefix` in `text`, or NULL. Letter case is ignored, and a space matches '_'. */
static inline const char *ap_after(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (ap_folded(*text) != ap_folded(*prefix))
            return NULL;
    return text;
}

/** Equality in the sense of ap_after. */
static inline bool ap_same(const char *a, const char *b) {
    const char *rest = ap_after(a, b);
    return rest && !*rest;
}

/** Whether `word` stands, in that sense, anywhere in a line, which ends at a line end or a NUL. */
static inline bool ap_line_holds(const char *line, const char *word) {
    for (; *line && *line != '\n'; line++)
        if (ap_after(line, word))
            return true;
    return false;
}

/** Whether the first `length` bytes of `text` are, in that sense, one of `names`, which are joined by '|'. */
static inline bool ap_is_among(const char *text, size_t length, const char *names) {
    for (size_t size; *names; names += size + (names[size] == '|')) {
        size_t same = 0;
        size = strcspn(names, "|");
        while (size == length && same < size && ap_folded(text[same]) == ap_folded(names[same]))
            same++;
        if (size == length && same == size)
            return true;
    }
    return false;
}

/** Whether a Unicode minus or an en dash, which word processors put for one, starts here. */
static inline bool ap_is_wide_minus(const char *text) {
    return text[0] == '\xe2' &&
           ((text[1] == '\x88' && text[2] == '\x92') || (text[1] == '\x80' && text[2] == '\x93'));
}

/** Makes each such minus a '-' and each tab a space, so that bytes count columns. Returns the length. */
static inline size_t ap_make_plain(char *text) {
    char *out = text + strcspn(text, "\t\xe2");
    for (const char *at = out; *at; out++) {
        bool minus = ap_is_wide_minus(at);
        *out = (char)(minus ? '-' : *at == '\t' ? ' ' : *at);
        at += minus ? 3 : 1;
    }
    *out = '\0';
    return (size_t)(out - text);
}

/** Copies as many whole UTF-8 characters as fit in `size` bytes with the NUL. */
static inline void ap_copy_text(char *to, size_t size, const char *from) {
    size_t length = strlen(from);
    if (length >= size)
        for (length = size - 1; length > 0 && (from[length] & 0xc0) == 0x80;)
            length--;
    memcpy(to, from, length);
    to[length] = '\0';
}

#endif
