/* The input is cut into objects here, so that memory stays bounded; cJSON reads each. */
#include "formats/records/json.h"

#include <cJSON.h>
#include <errno.h>
#include <float.h>
#include <locale.h>

#include "formats/text/ascii.h"
#include "formats/text/decimal.h"

enum { CHUNK = 1 << 15, DEPTH_LIMIT = 64, NUMBER_SIZE = 1024 };

static const char cut_off[] = "the file is cut off";

/* A walk through the text of an object, for what cJSON does not keep: lines, and the digits of numbers. */
typedef struct {
    const char *at;
    long line;
    int depth;
    bool holds_nul;    /* a \u0000, at which cJSON would end a string early */
    const char *fault; /* why the object does not end within the text */
} walk;

/* Moves past the colon of the object's next member. False at a fault, and after passing the object's end. */
static bool next_member(walk *w) {
    for (const char *at = w->at; *at; at++) {
        if (*at == '"') {
            for (at++; *(at += strcspn(at, "\"\\\n")) == '\\' && at[1]; at += 2)
                w->holds_nul = w->holds_nul || strncmp(at + 1, "u0000", 5) == 0;
            if (*at != '"') {
                w->fault = *at == '\n' ? "a string is not closed" : cut_off;
                return false;
            }
        } else if (*at == '\n') {
            w->line++;
        } else if ((*at == '{' || *at == '[') && ++w->depth > DEPTH_LIMIT) {
            w->fault = "values are nested too deeply";
            return false;
        } else if ((*at == ':' && w->depth == 1) || ((*at == '}' || *at == ']') && --w->depth == 0)) {
            w->at = at + 1;
            return *at == ':';
        }
    }
    w->fault = cut_off;
    return false;
}

/* The extent of an object. */
typedef struct {
    long line;
    size_t length;
    bool holds_nul;
} extent;

/* Measures the object at `data`. Returns NULL, or why it does not end within the text. */
static const char *measure(const char *data, long line, extent *object) {
    walk w = {.at = data};
    while (next_member(&w))
        continue;
    *object = (extent){line, (size_t)(w.at - data), w.holds_nul};
    return w.fault;
}

/* A whole number that its double holds gets the usual spelling, so that 25544.0 can be an id. Any other keeps
 * its digits, since proved bounds start from them. NULL when they are too many. */
static const char *spell_number(const char *written, double value, char text[NUMBER_SIZE]) {
    written += strcspn(written, "-0123456789");
    const char *first = written + strspn(written, "-0."), *last = first + strspn(first, ".0123456789");
    while (last > first && (last[-1] == '0' || last[-1] == '.'))
        last--;
    size_t length = strspn(written, "+-.0123456789eE");
    if (last == first ||
        (last - first <= DBL_DIG && value != 0 && value == floor(value) && fabs(value) < 1e15))
        ap_format_number(text, value, 0, AP_ALL_DIGITS, AP_NEAREST);
    else if (length < NUMBER_SIZE)
        ap_copy_text(text, length + 1, written);
    else
        return NULL;
    return text;
}

static void send_members(const cJSON *record, const char *data, const extent *object,
                         const ap_kv_sink *sink) {
    walk w = {.at = data, .line = object->line};
    for (cJSON *member = record->child; member && next_member(&w); member = member->next) {
        char number[NUMBER_SIZE];
        ap_pair pair = {member->string, "", "", w.line, '.', false};
        pair.key = ap_trim(member->string, member->string + strlen(member->string));
        for (char *at = member->string; *at; at++)
            *at = ap_upper(*at);
        if (cJSON_IsString(member)) {
            pair.value = ap_trim(member->valuestring, member->valuestring + strlen(member->valuestring));
        } else if (cJSON_IsNumber(member) && isfinite(member->valuedouble) &&
                   spell_number(w.at, member->valuedouble, number)) {
            pair.value = number;
        } else if (!cJSON_IsNull(member)) {
            pair.value = cJSON_IsTrue(member)    ? "true"
                         : cJSON_IsFalse(member) ? "false"
                                                 : "(not a plain value)";
        }
        sink->pair(sink->context, &pair);
    }
    sink->end(sink->context, true);
}

/* cJSON reads numbers in the thread's locale, which a program that calls us may have set. */
static cJSON *parse_in_c_locale(const char *data, size_t length, const char **stop) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return NULL;
    locale_t before = uselocale(plain);
    cJSON *record = cJSON_ParseWithLengthOpts(data, length, stop, false);
    uselocale(before);
    freelocale(plain);
    return record;
}

static void parse_object(ap_text *text, const char *data, const extent *object, const ap_kv_sink *sink) {
    const char *stop = data;
    errno = 0; /* cJSON fails alike for bad syntax and for lack of memory */
    cJSON *record = parse_in_c_locale(data, object->length, &stop);
    if (record) {
        send_members(record, data, object, sink);
        cJSON_Delete(record);
        return;
    }
    long line = ap_text_line_number(text) + 1;
    if (errno == ENOMEM) {
        ap_text_refuse(text, line, "no-memory", NULL, "out of memory");
        return;
    }
    for (const char *at = data; at < stop; at++)
        line += *at == '\n';
    int shown = 0;
    while (shown < 30 && stop[shown] && stop[shown] != '\n')
        shown++;
    ap_text_refuse(text, line, "syntax", NULL, "bad JSON near \"%.*s\"", shown, stop);
}

/* Reads the object that starts the unread text. False when its end, and so the next one, is not found. */
static bool read_object(ap_text *text, const ap_kv_sink *sink) {
    extent object;
    size_t size;
    long line = ap_text_line_number(text) + 1;
    const char *data = ap_text_peek(text, CHUNK, &size), *cause = measure(data, line, &object);
    if (cause) {
        data = ap_text_peek(text, AP_TEXT_LIMIT, &size);
        cause = measure(data, line, &object);
    }
    if (cause) {
        bool too_long = cause == cut_off && size >= AP_TEXT_LIMIT;
        ap_text_refuse(text, line,
                       too_long           ? "too-long"
                       : cause == cut_off ? "cut-off"
                                          : "syntax",
                       NULL, "bad JSON in the record that starts here: %s%s",
                       too_long ? "it is longer than 1 MiB" : cause,
                       cause != cut_off || too_long ? "; the rest is not read" : "");
        return false;
    }
    if (object.length > AP_TEXT_LIMIT)
        ap_kv_refuse_size(text, line);
    else if (object.holds_nul)
        ap_text_refuse(text, line, "syntax", NULL, "a string in the record that starts here holds \\u0000");
    else
        parse_object(text, data, &object, sink);
    ap_text_skip(text, object.length);
    return true;
}

void ap_json_read(ap_text *text, const ap_kv_sink *sink) {
    bool in_array = false;
    size_t size;
    for (char next; (next = *ap_text_peek(text, 1, &size));) {
        if (next == '{') {
            if (!read_object(text, sink))
                return;
            continue;
        }
        if (next == (in_array ? ']' : '[')) {
            in_array = !in_array;
        } else if (!ap_is_space(next) && !(next == ',' && in_array)) {
            ap_text_refuse(text, ap_text_line_number(text) + 1, "syntax", NULL,
                           "bad JSON: expected an object; the rest is not read");
            return;
        }
        ap_text_skip(text, 1);
    }
    if (in_array)
        ap_text_refuse(text, ap_text_line_number(text) + 1, "cut-off", NULL, "bad JSON: the file is cut off");
}
