#include "formats/records/json.h"

#include <stdio.h>

#include "formats/records/json_record.h"
#include "formats/text/ascii.h"

enum { PATH_SIZE = 256, STATUS_SIZE = 16 };
enum { EMPTY_WRAPPER = 256 }; /* bytes; the answer to a query that matched nothing is no longer */

/* Every function here that returns bool returns false when the rest of the input cannot be read. */
typedef struct {
    ap_text *text;
    const ap_kv_sink *sink;
    const char *marker, *rows; /* one of these is NULL */
    int depth;                 /* the objects that are open around the unread text */
    bool open;                 /* a nested record has pairs, and has not been ended */
} reader;

static char next_mark(reader *r) {
    for (size_t size;;) {
        const char *data = ap_text_peek(r->text, 1, &size), *at = ap_skip_space(data);
        ap_text_skip(r->text, (size_t)(at - data));
        if (*at || size == 0)
            return *at;
    }
}

static bool expected(reader *r, const char *what) {
    long line = ap_text_line_number(r->text) + 1;
    if (next_mark(r))
        ap_text_refuse(r->text, line, "syntax", NULL, "bad JSON: expected %s; the rest is not read", what);
    else
        ap_text_refuse(r->text, line, "cut-off", NULL, "bad JSON: the file is cut off");
    return false;
}

static bool is_whole(const ap_json_value *value) {
    if (value->fault.cause)
        ap_json_refuse(value);
    return !value->fault.cause;
}

/* Reads each item of the array or object that starts the unread text. */
static bool read_items(reader *r, char closer, bool (*read_item)(reader *r)) {
    ap_text_skip(r->text, 1);
    r->depth += closer == '}';
    for (char next; (next = next_mark(r)) != closer;) {
        if (next == ',')
            ap_text_skip(r->text, 1);
        else if (!(next && next != ']' && next != '}' ? read_item(r) : expected(r, "a value")))
            return false;
    }
    ap_text_skip(r->text, 1);
    r->depth -= closer == '}';
    return true;
}

/* Passes over a member's key and its colon. */
static bool read_key(reader *r, char key[PATH_SIZE]) {
    if (next_mark(r) != '"')
        return expected(r, "a key");
    ap_json_value name = ap_json_measure(r->text, r->depth);
    bool sound = is_whole(&name) && ap_json_parse(&name);
    if (sound)
        ap_copy_text(key, PATH_SIZE, ap_json_key(name.tree->valuestring));
    ap_json_pass(&name);
    if (!sound || next_mark(r) != ':')
        return sound && expected(r, "a colon");
    ap_text_skip(r->text, 1);
    char next = next_mark(r);
    return (next && !strchr(",]}", next)) || expected(r, "a value");
}

static bool read_flat(reader *r);

/* Each plain value goes by the key of the member that is nearest to it. */
static void send_asides(reader *r, ap_json_value *value, cJSON *node, const char *key) {
    if (!cJSON_IsArray(node) && !cJSON_IsObject(node))
        ap_json_send(value, node, key, r->sink->aside, r->sink->context);
    for (cJSON *child = node->child; child; child = child->next)
        send_asides(r, value, child, child->string ? ap_json_key(child->string) : key);
}

static bool read_wrapper_member(reader *r) {
    char key[PATH_SIZE];
    if (!read_key(r, key))
        return false;
    ap_json_value value = ap_json_measure(r->text, r->depth);
    bool is_list = *value.data == '[', is_plain = !is_list && *value.data != '{';
    if (!is_plain && ap_json_depth_of(&value, r->marker) > 0)
        return is_list ? read_items(r, ']', read_flat) : read_flat(r);
    if (!is_whole(&value))
        return false;
    if (is_list && *ap_skip_space(value.data + 1) == '{')
        ap_text_warn(r->text, value.line, "ignored", key,
                     "the list \"%.60s\" holds no records, and is not read", key);
    if (ap_json_parse(&value) && r->sink->aside)
        send_asides(r, &value, value.tree, key);
    ap_json_pass(&value);
    return true;
}

static bool is_wrapper(const reader *r, const ap_json_value *value) {
    if (!value->has_inner)
        return false;
    const char *list = memchr(value->data + 1, '[', value->length - 1);
    int depth = ap_json_depth_of(value, r->marker);
    return depth > 1 || (depth == 0 && r->depth == 0 && value->length < EMPTY_WRAPPER && list &&
                         *ap_skip_space(list + 1) == ']');
}

static bool read_flat(reader *r) {
    if (next_mark(r) != '{')
        return expected(r, "an object");
    ap_json_value value = ap_json_measure(r->text, r->depth);
    if (is_wrapper(r, &value))
        return read_items(r, '}', read_wrapper_member);
    if (value.length >= AP_TEXT_LIMIT && ap_json_starts_as_columns(value.data)) {
        ap_text_refuse(
            r->text, value.line, "too-long", NULL,
            "the record that starts here is longer than 1 MiB, and the rest is not read; if it is a "
            "table by columns, write it as pandas does with to_json(orient=\"records\")");
        return false;
    }
    if (!is_whole(&value))
        return false;
    if (ap_json_parse(&value))
        ap_json_send_record(&value, r->marker, r->sink);
    ap_json_pass(&value);
    return true;
}

/* `path` is the node's own. */
static void send_leaves(reader *r, ap_json_value *value, cJSON *node, char path[PATH_SIZE]) {
    r->open = true;
    if (!cJSON_IsArray(node) && !cJSON_IsObject(node))
        ap_json_send(value, node, path, r->sink->pair, r->sink->context);
    size_t length = strlen(path), room = PATH_SIZE - length;
    int index = 0;
    for (cJSON *child = node->child; child; child = child->next) {
        int added = child->string ? snprintf(path + length, room, ".%s", ap_json_key(child->string))
                                  : snprintf(path + length, room, ".%d", index++);
        if ((size_t)added < room)
            send_leaves(r, value, child, path);
    }
    path[length] = '\0';
}

static void send_member(reader *r, ap_json_value *value, cJSON *node, const char *key) {
    char path[PATH_SIZE];
    ap_copy_text(path, sizeof path, ap_skip_space(key));
    send_leaves(r, value, node, ap_json_key(path));
}

static void end_record(reader *r, bool sound) {
    if (r->open)
        r->sink->end(r->sink->context, sound);
    r->open = false;
}

/* Sends the value that starts the unread text. One that is refused takes its record with it. */
static bool send_next(reader *r, const char *key) {
    ap_json_value value = ap_json_measure(r->text, r->depth);
    if (!is_whole(&value))
        return false;
    if (ap_json_parse(&value))
        send_member(r, &value, value.tree, key);
    else
        end_record(r, false);
    ap_json_pass(&value);
    return true;
}

static bool read_row(reader *r) {
    bool going = send_next(r, r->rows);
    end_record(r, going);
    return going;
}

static bool read_nested_member(reader *r) {
    char key[PATH_SIZE];
    if (!read_key(r, key))
        return false;
    if (!ap_same(key, r->rows) || next_mark(r) != '[')
        return send_next(r, key);
    end_record(r, true);
    return read_items(r, ']', read_row);
}

static void send_nested(reader *r, ap_json_value *value) {
    cJSON *rows = NULL;
    for (cJSON *member = value->tree->child; member; member = member->next)
        if (!rows && cJSON_IsArray(member) && ap_same(ap_json_key(member->string), r->rows))
            rows = member;
        else
            send_member(r, value, member, member->string);
    end_record(r, true);
    for (cJSON *row = rows ? rows->child : NULL; row; row = row->next) {
        send_member(r, value, row, r->rows);
        end_record(r, true);
    }
}

/* The Minor Planet Center's service answers [RECORD, 200], with its HTTP status last. */
static bool pass_status(reader *r) {
    size_t size;
    const char *data = ap_text_peek(r->text, STATUS_SIZE, &size);
    bool is_status = strncmp(data, "200", 3) == 0 && *ap_skip_space(data + 3) == ']';
    if (is_status)
        ap_text_skip(r->text, 3);
    return is_status;
}

static bool read_nested(reader *r) {
    if (next_mark(r) != '{')
        return pass_status(r) || expected(r, "an object");
    ap_json_value value = ap_json_measure(r->text, r->depth);
    if ((value.fault.cause || value.length > AP_TEXT_LIMIT) && ap_json_depth_of(&value, r->rows) == 1) {
        bool going = read_items(r, '}', read_nested_member);
        end_record(r, going);
        return going;
    }
    if (!is_whole(&value))
        return false;
    if (ap_json_parse(&value))
        send_nested(r, &value);
    ap_json_pass(&value);
    return true;
}

/* Documents may follow one another. */
static void read_documents(reader *r, bool (*read_record)(reader *r)) {
    for (char next; (next = next_mark(r));)
        if (!(next == '[' ? read_items(r, ']', read_record) : read_record(r)))
            return;
}

void ap_json_read(ap_text *text, const char *marker, const ap_kv_sink *sink) {
    read_documents(&(reader){.text = text, .sink = sink, .marker = marker}, read_flat);
}

void ap_json_read_nested(ap_text *text, const char *rows, const ap_kv_sink *sink) {
    read_documents(&(reader){.text = text, .sink = sink, .rows = rows}, read_nested);
}
