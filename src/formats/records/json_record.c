#include "formats/records/json_record.h"

#include <stdio.h>

#include "formats/text/ascii.h"

enum { PATH_SIZE = 256 };

typedef struct {
    ap_json_value *value;
    const char *marker;
    const ap_kv_sink *sink;
} sender;

static bool has_marker_as_member(const sender *s, const cJSON *object) {
    for (const cJSON *member = object->child; member; member = member->next)
        if (ap_is_among(member->string, strlen(member->string), s->marker))
            return true;
    return false;
}

static bool is_record(const sender *s, const cJSON *node) {
    if (!cJSON_IsObject(node))
        return false;
    for (const cJSON *member = node->child; member; member = member->next)
        for (const cJSON *in = cJSON_IsObject(member) ? member->child : NULL; in; in = in->next)
            if (ap_json_is_path_among(member->string, strlen(member->string), in->string, strlen(in->string),
                                      s->marker))
                return true;
    return has_marker_as_member(s, node);
}

/* Sends what a list or an object holds, apart from records. `path` is the node's own. */
static void send_contents(const sender *s, cJSON *node, const char *path) {
    if (is_record(s, node) || ap_json_is_vector(s->value, node))
        return;
    for (cJSON *child = node->child; child; child = child->next) {
        char longer[PATH_SIZE];
        if (child->string)
            snprintf(longer, sizeof longer, "%.120s_%.120s", path, ap_json_key(child->string));
        ap_json_send(s->value, child, child->string ? longer : path, s->sink->nested, s->sink->context);
        if (child->child)
            send_contents(s, child, child->string ? longer : path);
    }
}

/* Returns whether any member has contents. */
static bool send_members(const sender *s, cJSON *record) {
    bool any = false;
    for (cJSON *member = record->child; member; member = member->next) {
        const char *key = ap_json_key(member->string);
        ap_json_send(s->value, member, key, s->sink->pair, s->sink->context);
        if (member->child && s->sink->nested)
            send_contents(s, member, key);
        any = any || member->child;
    }
    s->sink->end(s->sink->context, true);
    return any;
}

static void send_records_within(const sender *s, const cJSON *node) {
    for (cJSON *child = node->child; child; child = child->next) {
        if (is_record(s, child)) {
            if (s->sink->within)
                s->sink->within(s->sink->context);
            send_members(s, child);
        }
        send_records_within(s, child);
    }
}

static bool is_by_columns(const sender *s, const cJSON *object) {
    for (const cJSON *member = object->child; member; member = member->next)
        if (!member->child || member->child->child)
            return false;
    return object->child && object->child->next && has_marker_as_member(s, object);
}

void ap_json_send_record(ap_json_value *value, const char *marker, const ap_kv_sink *sink) {
    const sender s = {value, marker, sink};
    if (is_by_columns(&s, value->tree))
        ap_json_refuse_columns(value->text, value->line);
    else if (send_members(&s, value->tree))
        send_records_within(&s, value->tree);
}

/* What follows {"key": or NULL. */
static const char *first_value(const char *at) {
    if (*at != '{' || *(at = ap_skip_space(at + 1)) != '"' || !(at = strchr(at + 1, '"')))
        return NULL;
    at = ap_skip_space(at + 1);
    return *at == ':' ? ap_skip_space(at + 1) : NULL;
}

bool ap_json_starts_as_columns(const char *json) {
    const char *column = first_value(ap_skip_space(json));
    const char *cell = !column ? NULL : *column == '[' ? ap_skip_space(column + 1) : first_value(column);
    return cell && !strchr("[]{", *cell);
}

void ap_json_refuse_columns(ap_text *text, long line) {
    ap_text_refuse(text, line, "syntax", NULL,
                   "this JSON holds a table column by column, which is not read; write an object for each "
                   "row, as pandas does with to_json(orient=\"records\")");
}
