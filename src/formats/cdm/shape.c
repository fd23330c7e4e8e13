#include "formats/cdm/shape.h"

#include <stdio.h>

#include "formats/text/ascii.h"
#include "formats/text/number.h"

void ap_refuse_message_as_text(ap_text *text, long line, const char *key) {
    ap_text_refuse(text, line, "syntax", key,
                   "%.60s holds a message as text, which is not read; give it a file of its own", key);
}

void ap_shape_add(ap_json_shape *shape, ap_cdm_reading *r, const ap_pair *pair) {
    enum { KEY_SIZE = 256, SHORTEST_MESSAGE = 100 };
    const char *key = pair->key, *value = pair->value;
    if (!shape->as_text.line && strlen(value) > SHORTEST_MESSAGE &&
        (strstr(value, "CDM_VERS") || strstr(value, "SAT1_X"))) {
        shape->as_text.line = pair->line;
        ap_copy_text(shape->as_text.key, sizeof shape->as_text.key, key);
    }
    if (key[0] != 'O' || !(ap_after(key, "OBJECT1_") || ap_after(key, "OBJECT2_"))) {
        ap_cdm_fields_add(&r->fields, pair);
        return;
    }
    char flat_key[KEY_SIZE];
    snprintf(flat_key, sizeof flat_key, "SAT%.250s", key + strlen("OBJECT"));
    ap_pair flat = *pair;
    flat.key = flat_key;
    ap_cdm_fields_add(&r->fields, &flat);
}

static bool ends_with(const char *key, const char *end) {
    size_t length = strlen(key), end_length = strlen(end);
    return length >= end_length && strcmp(key + length - end_length, end) == 0;
}

/* Whether the key is one whose comments are read, such as COMMENT or SAT1_COMMENT_HBR. */
static bool is_comment(const char *key) {
    const char *word = strstr(key, "COMMENT");
    return word && (word == key || ap_is_among(key, (size_t)(word - key), "SAT1_|SAT2_|OBJECT1_|OBJECT2_"));
}

/* A radius may also be named by a value, as in {"parameter": "HBR", "value": 10}. */
void ap_shape_add_nested(ap_json_shape *shape, ap_cdm_reading *r, bool wants_radius, const ap_pair *pair) {
    const char *key = pair->key, *value = pair->value;
    bool names_radius =
        wants_radius && !is_comment(key) && !ap_cdm_names_a_radius(key) &&
        (ap_cdm_gives_a_radius(value, NULL) ||
         ((ends_with(key, "_PARAMETER") || ends_with(key, "_NAME") || ends_with(key, "_KEY")) &&
          !ends_with(key, "OBJECT_NAME") && ap_cdm_names_a_radius(value)));
    if (names_radius && !strstr(value, "CDM_VERS"))
        ap_text_warn(r->text, pair->line, "ignored", key,
                     "%.60s: \"%.60s\" seems to give a radius, but is not read; to use it, give --hbr", key,
                     value);
    else if (ends_with(key, "_CONJUNCTION_ID") && !ap_is_absent(value))
        ap_text_warn(r->text, pair->line, "ignored", key,
                     "%.60s is not read; make CONJUNCTION_ID a key of the message itself", key);
    ap_shape_add(shape, r, pair);
}

bool ap_shape_is_known(const ap_json_shape *shape, const ap_cdm_reading *r) {
    const ap_cdm_fields *fields = &r->fields;
    const ap_cdm_object *objects = fields->objects;
    ap_text *text = r->text;
    bool has_state = objects[0].numbers[CDM_STATE].line || objects[1].numbers[CDM_STATE].line;
    if (shape->is_within && !ap_cdm_is_sound(&objects[0].numbers[CDM_STATE]) &&
        !ap_cdm_is_sound(&objects[1].numbers[CDM_STATE])) {
        ap_text_warn(text, fields->message.line, "ignored", NULL,
                     "an object within a message has keys of a message but no state, and is not read");
    } else if (shape->as_text.line && !has_state) {
        ap_refuse_message_as_text(text, shape->as_text.line, shape->as_text.key);
    } else if (!objects[0].line && !objects[1].line && !fields->is_summary && !fields->stray_line) {
        ap_text_refuse(
            text, fields->message.line, "missing-field", "OBJECT",
            "the message has no OBJECT1 in a shape that is read; JSON must have keys such as SAT1_X "
            "or OBJECT1_X, or \"OBJECT1\": {\"X\": ...}");
    } else {
        if (shape->as_text.line)
            ap_text_warn(
                text, shape->as_text.line, "ignored", shape->as_text.key,
                "%s holds a message as text, which is not read; if it is another one, give it a file of "
                "its own",
                shape->as_text.key);
        return true;
    }
    return false;
}
