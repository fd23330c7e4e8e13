#include "formats/records/json_value.h"

#include <errno.h>
#include <float.h>
#include <locale.h>

#include "formats/text/ascii.h"
#include "formats/text/decimal.h"

enum { CHUNK = 1 << 15, NUMBER_SIZE = 1024, MARKER_SIZE = 32 };

static const ap_fault cut_off = {"cut-off", "the file is cut off"};

/* From an opening quote to the closing one, or to the line end or NUL that comes first. */
static char *end_of_string(char *at, bool *holds_nul) {
    for (at++; *(at += strcspn(at, "\"\\\n")) == '\\' && at[1]; at += 2)
        *holds_nul = *holds_nul || strncmp(at + 1, "u0000", 5) == 0;
    return at + (*at == '\\');
}

static char *past_scalar(char *at) {
    bool holds_nul = false;
    if (*at != '"')
        return at + strcspn(at, ",]} \t\n");
    at = end_of_string(at, &holds_nul);
    return at + (*at == '"');
}

/* Puts a string of the same length in place of such a word, and returns its last byte. */
static char *quote_special(char *at) {
    static const char *const words[][2] = {
        {"NaN", "\" \""}, {"Infinity", "\"inf   \""}, {"-Infinity", "\"-inf   \""}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        size_t length = strlen(words[i][0]);
        if (strncmp(at, words[i][0], length) == 0)
            return (char *)memcpy(at, words[i][1], length) + length - 1;
    }
    return at;
}

static ap_fault find_end(ap_json_value *value, int outer_depth) {
    char *at = value->data;
    ap_fault fault = cut_off;
    for (int depth = 0; *at; at++) {
        if (*at == '"') {
            if (*(at = end_of_string(at, &value->holds_nul)) != '"') {
                fault = *at == '\n' ? (ap_fault){"syntax", "a string is not closed"} : cut_off;
                break;
            }
        } else if (*at == '{' || *at == '[') {
            value->has_inner = value->has_inner || depth > 0;
            if (outer_depth + ++depth > AP_JSON_DEPTH) {
                fault = (ap_fault){"syntax", "values are nested too deeply"};
                break;
            }
        } else if (*at == '}' || *at == ']') {
            depth--;
        } else if (*at == 'N' || *at == 'I' || (*at == '-' && at[1] == 'I')) {
            at = quote_special(at);
        }
        if (depth > 0)
            continue;
        at = at == value->data ? past_scalar(at) : at + 1;
        fault = *at || strchr("\"]}", at[-1]) ? AP_NO_FAULT : cut_off;
        break;
    }
    value->length = (size_t)(at - value->data);
    return fault;
}

ap_json_value ap_json_measure(ap_text *text, int depth) {
    size_t size;
    ap_json_value value = {.text = text, .data = ap_text_peek(text, CHUNK, &size)};
    value.line = value.counted_line = ap_text_line_number(text) + 1;
    value.fault = find_end(&value, depth);
    if (value.fault.cause == cut_off.cause) {
        value.data = ap_text_peek(text, AP_TEXT_LIMIT, &size);
        value.fault = find_end(&value, depth);
    }
    if (value.fault.cause == cut_off.cause && size >= AP_TEXT_LIMIT)
        value.fault = (ap_fault){"too-long", "it is longer than 1 MiB"};
    return value;
}

bool ap_json_is_path_among(const char *outer, size_t outer_length, const char *inner, size_t inner_length,
                           const char *keys) {
    char path[MARKER_SIZE];
    const char *dot = strchr(keys, '.');
    size_t length = outer_length + 1 + inner_length;
    if (!dot || length > sizeof path)
        return false;
    while (dot > keys && dot[-1] != '|')
        dot--;
    memcpy(path, outer, outer_length);
    path[outer_length] = '.';
    memcpy(path + outer_length + 1, inner, inner_length);
    return ap_is_among(path, length, dot);
}

int ap_json_depth_of(const ap_json_value *value, const char *keys) {
    struct {
        const char *name;
        size_t length;
    } last[AP_JSON_DEPTH + 1] = {0}; /* the latest key at each depth; none in a list */
    int depth = 0, least = 0;
    for (char *at = value->data, *end = at + value->length; at < end && least != 1; at++) {
        if ((*at == '{' || *at == '[') && ++depth <= AP_JSON_DEPTH && depth > 0)
            last[depth].name = NULL;
        depth -= *at == '}' || *at == ']';
        if (*at != '"')
            continue;
        const char *name = at + 1;
        at = past_scalar(at) - 1;
        if (at < name || (least && depth > least) || depth < 1 || depth > AP_JSON_DEPTH ||
            *ap_skip_space(at + 1) != ':')
            continue;
        size_t length = (size_t)(at - name);
        last[depth].name = name, last[depth].length = length;
        if (last[depth - 1].name &&
            ap_json_is_path_among(last[depth - 1].name, last[depth - 1].length, name, length, keys))
            least = depth - 1;
        else if (depth != least && ap_is_among(name, length, keys))
            least = depth;
    }
    return least;
}

void ap_json_refuse(const ap_json_value *value) {
    ap_text_refuse(value->text, value->line, value->fault.code, NULL,
                   "bad JSON in the record that starts here: %s%s", value->fault.cause,
                   value->fault.cause != cut_off.cause ? "; the rest is not read" : "");
}

static char *skip_marks(char *at) {
    while (*at && ((unsigned char)*at <= ' ' || *at == ',' || *at == ':'))
        at++;
    return at;
}

/* cJSON keeps neither lines nor the digits of numbers, so each node gets its offset in the text, in place of
 * the integer that it has no use for. Returns what follows the node. */
static char *locate(cJSON *node, const char *data, char *at) {
    at = skip_marks(at);
    if (node->string)
        at = skip_marks(past_scalar(at));
    node->valueint = (int)(at - data);
    if (*at != '{' && *at != '[')
        return past_scalar(at);
    at++;
    for (cJSON *child = node->child; child; child = child->next)
        at = locate(child, data, at);
    at = skip_marks(at);
    return at + (*at != '\0');
}

static long line_at(ap_json_value *value, size_t offset) {
    while (offset < value->counted)
        value->counted_line -= value->data[--value->counted] == '\n';
    const char *at = value->data + value->counted, *end = value->data + offset;
    for (; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        value->counted_line++;
    value->counted = offset;
    return value->counted_line;
}

/* cJSON reads numbers in the thread's locale, which a program that calls us may have set. */
static cJSON *parse_in_c_locale(const char *data, size_t length, const char **stop) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return NULL;
    locale_t before = uselocale(plain);
    cJSON *tree = cJSON_ParseWithLengthOpts(data, length, stop, false);
    uselocale(before);
    freelocale(plain);
    return tree;
}

bool ap_json_parse(ap_json_value *value) {
    ap_text *text = value->text;
    if (value->length > AP_TEXT_LIMIT) {
        ap_kv_refuse_size(text, value->line);
        return false;
    }
    if (value->holds_nul) {
        ap_text_refuse(text, value->line, "syntax", NULL,
                       "a string in the record that starts here holds \\u0000");
        return false;
    }
    const char *stop = value->data;
    errno = 0; /* cJSON fails alike for bad syntax and for lack of memory */
    if ((value->tree = parse_in_c_locale(value->data, value->length, &stop))) {
        locate(value->tree, value->data, value->data);
        return true;
    }
    int shown = 0;
    while (shown < 30 && stop[shown] && stop[shown] != '\n')
        shown++;
    if (errno == ENOMEM)
        ap_text_refuse(text, value->line, "no-memory", NULL, "out of memory");
    else
        ap_text_refuse(text, line_at(value, (size_t)(stop - value->data)), "syntax", NULL,
                       "bad JSON near \"%.*s\"", shown, stop);
    return false;
}

void ap_json_pass(ap_json_value *value) {
    cJSON_Delete(value->tree);
    value->tree = NULL;
    ap_text_skip(value->text, value->length);
}

char *ap_json_key(char *key) {
    for (char *at = key; *at; at++)
        *at = ap_upper(*at);
    return ap_trim(key, key + strlen(key));
}

/* A whole number that its double holds gets the usual spelling, so that 25544.0 can be an id. Any other keeps
 * its digits, since proved bounds start from them. NULL when they are too many. */
static const char *spell_number(const char *written, double value, char text[NUMBER_SIZE]) {
    const char *first = written + strspn(written, "-0."), *last = first + strspn(first, ".0123456789");
    while (last > first && (last[-1] == '0' || last[-1] == '.'))
        last--;
    size_t length = strspn(written, "+-.0123456789eE");
    if (last == first ||
        (last - first <= DBL_DIG && value != 0 && value == floor(value) && fabs(value) < 1e15))
        ap_format_number(text, value, 0, AP_ALL_DIGITS, AP_NEAREST);
    else if (length < NUMBER_SIZE)
        *((char *)memcpy(text, written, length) + length) = '\0';
    else
        return NULL;
    return text;
}

/* NULL for what is no vector. */
static const char *spell_vector(const ap_json_value *value, const cJSON *node, char text[NUMBER_SIZE]) {
    if (!cJSON_IsArray(node) || !node->child || !node->child->next)
        return NULL;
    size_t used = 0;
    for (const cJSON *item = node->child; item; item = item->next) {
        char number[NUMBER_SIZE];
        const char *digits = cJSON_IsNumber(item) && isfinite(item->valuedouble)
                                 ? spell_number(value->data + item->valueint, item->valuedouble, number)
                                 : cJSON_GetStringValue(item);
        size_t length = digits ? strspn(digits, "+-.0123456789eE") : 0;
        if (length == 0 || digits[length] || used + length >= NUMBER_SIZE)
            return NULL;
        memcpy(text + used, digits, length);
        used += length;
        text[used++] = item->next ? ' ' : '\0';
    }
    return text;
}

bool ap_json_is_vector(const ap_json_value *value, const cJSON *node) {
    char text[NUMBER_SIZE];
    return spell_vector(value, node, text) != NULL;
}

void ap_json_send(ap_json_value *value, cJSON *node, const char *key,
                  void (*take)(void *context, const ap_pair *pair), void *context) {
    char number[NUMBER_SIZE];
    ap_pair pair = {key, "", "", line_at(value, (size_t)node->valueint), '.', false};
    if (cJSON_IsString(node))
        pair.value = ap_trim(node->valuestring, node->valuestring + strlen(node->valuestring));
    else if (cJSON_IsNumber(node) && isfinite(node->valuedouble)
                 ? spell_number(value->data + node->valueint, node->valuedouble, number)
                 : spell_vector(value, node, number))
        pair.value = number;
    else if (!cJSON_IsNull(node))
        pair.value = cJSON_IsTrue(node) ? "true" : cJSON_IsFalse(node) ? "false" : "(not a plain value)";
    take(context, &pair);
}
