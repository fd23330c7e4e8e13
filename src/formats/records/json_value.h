/* One JSON value at the start of the unread text: its extent, its tree, and the pairs in it. */
#ifndef AP_FORMATS_RECORDS_JSON_VALUE_H
#define AP_FORMATS_RECORDS_JSON_VALUE_H

#include <cJSON.h>

#include "formats/records/pair.h"

enum { AP_JSON_DEPTH = 64 };

typedef struct {
    ap_text *text;
    char *data; /* valid until the text is next read */
    size_t length;
    long line;
    bool holds_nul; /* a \u0000, at which cJSON would end a string early */
    bool has_inner; /* an array or an object within it */
    ap_fault fault; /* why it does not end within AP_TEXT_LIMIT bytes; `length` is then what was seen */
    cJSON *tree;    /* from ap_json_parse */
    size_t counted; /* the lines are counted up to here, */
    long counted_line;
} ap_json_value;

/** Finds where the value ends, which lies `depth` levels down. NaN and Infinity, which Python writes though
 *  JSON has neither, become strings. Consumes no input. */
ap_json_value ap_json_measure(ap_text *text, int depth);

/** How far down the value has a key among `keys`, which are joined by '|': 1 for a member of its own, and 0
 *  for nowhere. A path such as A.B is as far down as its A. */
int ap_json_depth_of(const ap_json_value *value, const char *keys);

/** Whether the path of a member's member is among `keys`. */
bool ap_json_is_path_among(const char *outer, size_t outer_length, const char *inner, size_t inner_length,
                           const char *keys);

/** Refuses a value that has a fault. */
void ap_json_refuse(const ap_json_value *value);

/** Builds the tree of a value that has no fault. False after a refusal. */
bool ap_json_parse(ap_json_value *value);

/** Frees the tree, and passes over the value. */
void ap_json_pass(ap_json_value *value);

/** Trims a key and puts it in capitals. */
char *ap_json_key(char *key);

/** Whether a node is a short list of two or more numbers, which may be in quotes. */
bool ap_json_is_vector(const ap_json_value *value, const cJSON *node);

/** Hands a node of the tree to `take`, as a pair with that key. A vector's numbers are set apart by spaces,
 * as in KVN. Any other array or object gets a value that is no number and no date. */
void ap_json_send(ap_json_value *value, cJSON *node, const char *key,
                  void (*take)(void *context, const ap_pair *pair), void *context);

#endif
