#include "formats/text/text.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/ascii.h"
#include "formats/text/decode.h"
#include "formats/text/gzip.h"

/* The sanitizer is told where the text ends, so that it sees a reader run on into the spare room. */
#if defined(__SANITIZE_ADDRESS__) || defined(APPULSE_FUZZ)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { CHUNK = AP_GZIP_CHUNK, CHUNK_DECODED = AP_DECODE_GROWTH * CHUNK };
enum { MESSAGE_SIZE = 512 };
enum { ENDLESS_LINE = 16 * AP_TEXT_LIMIT }; /* the search for a line's end stops here */

struct ap_text {
    const char *name;
    ap_reporter reporter;
    ap_source source;
    ap_gzip *gzip; /* NULL for bytes that are not packed */
    bool started, ended, stopped, unterminated, skipped;
    bool broken;    /* the text ends before the input should, perhaps within a record */
    ap_fault fault; /* what ended it, until that is reported */
    char system_error[MESSAGE_SIZE];
    long line, refusals;
    ap_decoder decoder;
    char *data; /* unread text is data[start, end) */
    size_t start, end, capacity, raw_count;
    unsigned char *raw;
};

/* The words are those of the C locale, whichever the calling program has set. */
static void format_message(char *message, const char *format, va_list arguments) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), before = uselocale(plain);
    vsnprintf(message, MESSAGE_SIZE, format, arguments);
    uselocale(before);
    if (plain)
        freelocale(plain);
}

static void describe_error(char *message, int error) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    snprintf(message, MESSAGE_SIZE, "%s", plain ? strerror_l(error, plain) : "out of memory");
    if (plain)
        freelocale(plain);
}

static void report(ap_text *text, appulse_severity severity, long line, const char *code, const char *field,
                   const char *format, va_list arguments) {
    if (text->stopped)
        return;
    char message[MESSAGE_SIZE];
    format_message(message, format, arguments);
    text->refusals += severity == APPULSE_REFUSAL;
    text->reporter.report(text->reporter.context,
                          &(appulse_diagnostic){severity, code, text->name, line, field, message});
}

void ap_text_refuse(ap_text *text, long line, const char *code, const char *field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(text, APPULSE_REFUSAL, line, code, field, format, arguments);
    va_end(arguments);
}

void ap_text_warn(ap_text *text, long line, const char *code, const char *field, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(text, APPULSE_WARNING, line, code, field, format, arguments);
    va_end(arguments);
}

void ap_text_warn_cut_off(ap_text *text, long line, const char *field) {
    ap_text_warn(text, line, "cut-off", field,
                 "%.60s: the input stops here with no line end, so this value may be cut off", field);
}

void ap_text_stop(ap_text *text) { text->stopped = text->ended = true; }

static void report_fault(ap_text *text) {
    if (text->fault.cause)
        ap_text_refuse(text, 0, text->fault.code, NULL, "cannot read: %s", text->fault.cause);
    text->fault = AP_NO_FAULT;
}

/* Ends the input early. The text before the fault is still read, and the fault is reported when a reader
 * comes to it, so that it is not lost on a caller that only looks ahead. */
static void give_up(ap_text *text, ap_fault fault) {
    text->ended = text->broken = true;
    text->fault = fault;
    if (text->end == 0 || strcmp(fault.code, "no-memory") == 0)
        report_fault(text);
}

/* The stop keeps a reader from taking the record that it has begun for a whole one. */
static void meet_fault(ap_text *text) {
    report_fault(text);
    ap_text_stop(text);
}

static bool make_room(ap_text *text) {
    if (text->end + CHUNK_DECODED < text->capacity)
        return true;
    memmove(text->data, text->data + text->start, text->end - text->start);
    text->end -= text->start;
    text->start = 0;
    /* Twice what is needed, so that the memmove above takes amortised constant time for each byte read. */
    size_t capacity = 2 * text->end + CHUNK_DECODED + 1;
    if (capacity <= text->capacity)
        return true;
    char *data = realloc(text->data, capacity);
    if (data) {
        text->data = data;
        text->capacity = capacity;
    }
    return data != NULL;
}

static ap_fault fault_of(ap_text *text, int error) {
    switch (error) {
    case AP_GZIP_CUT_OFF:
        return (ap_fault){"cut-off",
                          "the gzip data is cut off, so the rest is missing; fetch the file again"};
    case AP_GZIP_CORRUPT:
        return (ap_fault){"syntax", "the gzip data is corrupt, so any record that came from it may be wrong; "
                                    "fetch the file again"};
    case AP_GZIP_TRAILING:
        return (ap_fault){"syntax", "other bytes follow the gzip data; give them a file of their own"};
    case ENOMEM:
        return (ap_fault){"no-memory", "out of memory"};
    default:
        describe_error(text->system_error, error);
        return (ap_fault){"cannot-read", text->system_error};
    }
}

/* Fills the raw buffer. Returns 0, or why it could not. */
static int fill(ap_text *text) {
    while (text->raw_count < CHUNK && !text->ended) {
        unsigned char *bytes = text->raw + text->raw_count;
        size_t count = 0, room = CHUNK - text->raw_count;
        int error = text->gzip ? ap_gzip_read(text->gzip, bytes, room, &count)
                               : ap_source_read(&text->source, bytes, room, &count);
        text->ended = count == 0;
        text->raw_count += count;
        if (error == AP_SOURCE_STOPPED)
            ap_text_stop(text);
        else if (error)
            return error;
    }
    return 0;
}

/* The same, for the first bytes, which show whether the input is packed. */
static int fill_first(ap_text *text) {
    int error = fill(text);
    if (error || text->stopped || !ap_is_gzip(text->raw, text->raw_count))
        return error;
    text->gzip = ap_gzip_open(&text->source, text->raw, text->raw_count);
    text->raw_count = 0;
    text->ended = false;
    return text->gzip ? fill(text) : ENOMEM;
}

/* Finds the encoding. Returns NULL, or why the input is not text. */
static const char *recognise(ap_text *text) {
    text->decoder.encoding = ap_detect_encoding(text->raw, text->raw_count);
    if (ap_is_gzip(text->raw, text->raw_count))
        return "not a text file, but compressed with gzip twice; unpack it once first, as with zcat";
    const char *kind = ap_binary_kind(text->raw, text->raw_count);
    return kind || text->decoder.encoding != AP_NOT_TEXT
               ? kind
               : "not a text file; if it is compressed, unpack it first";
}

static void decode_chunk(ap_text *text) {
    size_t used;
    text->end +=
        ap_decode(&text->decoder, text->raw, text->raw_count, text->ended, &used, text->data + text->end);
    text->raw_count -= used;
    memmove(text->raw, text->raw + used, text->raw_count);
}

static void read_more(ap_text *text) {
    ASAN_UNPOISON_MEMORY_REGION(text->data + text->end, text->capacity - text->end);
    bool first = !text->started;
    text->started = true;
    int error = !make_room(text) ? ENOMEM : first ? fill_first(text) : fill(text);
    bool usable = error != ENOMEM && error != AP_GZIP_CORRUPT;
    const char *not_text = first && usable ? recognise(text) : NULL;
    if (usable && !not_text)
        decode_chunk(text);
    text->data[text->end] = '\0';
    ASAN_POISON_MEMORY_REGION(text->data + text->end + 1, text->capacity - text->end - 1);
    if (not_text || error)
        give_up(text, not_text ? (ap_fault){"not-text", not_text} : fault_of(text, error));
    text->broken = text->broken && error != AP_GZIP_TRAILING;
}

static const char *name_of(const appulse_input *input) {
    if (!input->name)
        return "unnamed input";
    return !input->data && strcmp(input->name, "-") == 0 ? "standard input" : input->name;
}

ap_text *ap_text_open(const appulse_input *input, ap_reporter reporter) {
    ap_text opened = {.name = name_of(input),
                      .reporter = reporter,
                      .source = {.going = reporter.going, .context = reporter.context}};
    int error = ap_source_open(&opened.source, input);
    if (error == AP_SOURCE_STOPPED)
        return NULL;
    if (error) {
        char message[MESSAGE_SIZE];
        describe_error(message, error);
        ap_text_refuse(&opened, 0, "cannot-open", NULL, "cannot open: %s", message);
        return NULL;
    }
    opened.capacity = CHUNK + CHUNK_DECODED;
    ap_text *text = malloc(sizeof *text + CHUNK);
    opened.data = malloc(opened.capacity);
    if (!text || !opened.data) {
        ap_text_refuse(&opened, 0, "no-memory", NULL, "out of memory");
        free(text);
        free(opened.data);
        ap_source_close(&opened.source, false);
        return NULL;
    }
    opened.data[0] = '\0';
    opened.raw = (unsigned char *)(text + 1);
    *text = opened;
    return text;
}

void ap_text_close(ap_text *text) {
    if (!text)
        return;
    bool used = text->line > 0 || text->skipped;
    if (used || text->refusals > 0)
        report_fault(text);
    if (text->decoder.guessed && text->line > 0) /* not for a file that was only looked at */
        ap_text_warn(text, 0, "encoding", NULL,
                     "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
    ap_gzip_close(text->gzip);
    ap_source_close(&text->source, used);
    free(text->data);
    free(text);
}

void ap_text_witness(ap_text *text, ap_witness witness) { text->source.witness = witness; }

const char *ap_text_name(const ap_text *text) { return text->name; }
long ap_text_line_number(const ap_text *text) { return text->line; }
bool ap_text_unterminated(const ap_text *text) { return text->unterminated; }
long ap_text_refusals(const ap_text *text) { return text->refusals; }
bool ap_text_is_packed(const ap_text *text) { return text->gzip != NULL; }
bool ap_text_stopped(const ap_text *text) { return text->stopped; }

double ap_text_share(const ap_text *text) {
    return text->source.size > 0 ? (double)text->source.taken / (double)text->source.size : 0;
}

char *ap_text_peek(ap_text *text, size_t want, size_t *length) {
    while (text->end - text->start < want && !text->ended)
        read_more(text);
    *length = text->end - text->start;
    return text->data + text->start;
}

bool ap_text_looks_empty(ap_text *text) {
    size_t size;
    return !*ap_skip_space(ap_text_peek(text, 1, &size));
}

void ap_text_skip(ap_text *text, size_t length) {
    const char *at = text->data + text->start, *end = at + length;
    for (; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        text->line++;
    text->start += length;
    text->skipped = true;
    if (text->broken && text->start == text->end)
        meet_fault(text);
}

/* The end of the line that starts the unread text. A line over the limit is discarded as it is read. */
static char *find_line_end(ap_text *text, bool *too_long) {
    for (size_t searched = 0, dropped = 0;; read_more(text)) {
        size_t held = text->end - text->start;
        char *end =
            searched < held ? memchr(text->data + text->start + searched, '\n', held - searched) : NULL;
        if (end || text->ended)
            return end ? end : text->data + text->end;
        searched = held;
        if (held > AP_TEXT_LIMIT) {
            *too_long = true;
            text->start = text->end;
            searched = 0;
            if ((dropped += held) > ENDLESS_LINE) {
                give_up(text, (ap_fault){"too-long", "no line end in 16 MiB; the rest is not read"});
                return text->data + text->end;
            }
        }
    }
}

char *ap_text_line(ap_text *text, size_t *length) {
    for (;;) {
        bool too_long = false;
        char *end = find_line_end(text, &too_long), *line = text->data + text->start;
        if (text->broken && *end != '\n')
            meet_fault(text);
        if (text->stopped || (!too_long && text->start == text->end))
            return NULL;
        text->line++;
        text->unterminated = *end != '\n';
        text->start = (size_t)(end - text->data) + !text->unterminated;
        if (too_long || end - line > AP_TEXT_LIMIT) {
            ap_text_refuse(text, text->line, "too-long", NULL, "the line is longer than %d bytes",
                           AP_TEXT_LIMIT);
            continue;
        }
        *end = '\0';
        if (length)
            *length = (size_t)(end - line);
        return line;
    }
}
