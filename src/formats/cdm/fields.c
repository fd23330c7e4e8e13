#include "formats/cdm/fields.h"

#include "formats/cdm/comments.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"

// clang-format off
#define TRIANGLE(a, b, c) \
    "C" a "_" a, \
    "C" b "_" a, "C" b "_" b, \
    "C" c "_" a, "C" c "_" b, "C" c "_" c, \
    "C" a "DOT_" a, "C" a "DOT_" b, "C" a "DOT_" c, "C" a "DOT_" a "DOT", \
    "C" b "DOT_" a, "C" b "DOT_" b, "C" b "DOT_" c, "C" b "DOT_" a "DOT", "C" b "DOT_" b "DOT", \
    "C" c "DOT_" a, "C" c "DOT_" b, "C" c "DOT_" c, "C" c "DOT_" a "DOT", "C" c "DOT_" b "DOT", "C" c "DOT_" c "DOT"

static const char *const keys[CDM_NUMBERS] = {
    "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT", TRIANGLE("R", "T", "N"), TRIANGLE("X", "Y", "Z"),
    "HBR", "Operator Hard Body Radius", "Exclusion Volume Radius", "AREA_PC"};
// clang-format on

static const ap_cdm_unit metres = {"m", 1, 0, 1, true};

const char *ap_cdm_key(int number) { return keys[number]; }

const ap_cdm_unit *ap_cdm_unit_of(int number) {
    static const ap_cdm_unit state[] = {{"km", 1, 0, 1e3, true}, {"km/s", 1, 1, 1e3, true}};
    static const ap_cdm_unit squares[] = {
        {"m**2", 2, 0, 1, true}, {"m**2/s", 2, 1, 1, true}, {"m**2/s**2", 2, 2, 1, true}};
    if (number < CDM_RTN)
        return &state[number / 3];
    if (number >= CDM_HBR)
        return number == CDM_AREA ? &squares[0] : &ap_cdm_any_length;
    int row = 0, column = (number - CDM_RTN) % CDM_TERMS;
    while (column > row)
        column -= ++row;
    return &squares[row / 3 + column / 3];
}

void ap_cdm_fields_clear(ap_cdm_fields *fields) {
    memset(fields, 0, sizeof *fields);
    fields->current = fields->combined_section[0] = fields->combined_section[1] = -1;
}

static void add_doubt(ap_cdm_fields *fields, const ap_pair *pair, ap_fault fault) {
    if (fields->doubt_count == CDM_DOUBTS)
        return;
    ap_cdm_doubt *doubt = &fields->doubts[fields->doubt_count++];
    *doubt = (ap_cdm_doubt){.line = pair->line, .fault = fault};
    ap_copy_text(doubt->key, sizeof doubt->key, pair->key);
}

/* Stores a text that is reported but plays no part in the probability, so a flaw in it is only a warning. */
static void set_text(ap_cdm_fields *fields, char *text, size_t size, const ap_pair *pair) {
    char value[AP_CDM_TEXT];
    ap_copy_text(value, size, pair->value);
    if (*text && *value && strcmp(text, value) != 0)
        add_doubt(fields, pair,
                  (ap_fault){"repeated-field", "given again with another value; the first is used"});
    else if (pair->cut_off)
        add_doubt(fields, pair, AP_NO_FAULT);
    if (!*text)
        memcpy(text, value, strlen(value) + 1);
}

/* Kept as text, since it may lie below the range of a double, but in the usual spelling. */
static void set_stated_pc(ap_cdm_fields *fields, const ap_pair *pair) {
    char text[AP_CDM_WORD];
    ap_copy_text(text, sizeof text, pair->value);
    ap_make_plain(text);
    if (!text[strspn(text, "+-.,0123456789dDeE")])
        for (char *at = text; *at; at++)
            *at = (char)(*at == pair->mark ? '.' : ap_upper(*at) == 'D' ? 'E' : *at);
    ap_pair plain = *pair;
    plain.value = text;
    set_text(fields, fields->message.stated_pc, sizeof fields->message.stated_pc, &plain);
}

/* Dates order the messages of an event, so one that is in doubt is left out. */
static void set_date(ap_cdm_fields *fields, bool *came, bool *known, ap_time *time, const ap_pair *pair) {
    if (ap_is_absent(pair->value))
        return;
    ap_time read = {0, 0};
    ap_fault fault = {"bad-value", ap_parse_time(pair->value, &read)};
    if (!fault.cause && *came && (!*known || ap_time_seconds(*time, read) != 0))
        fault = (ap_fault){"repeated-field", "given again, so it is in doubt"};
    if (fault.cause || pair->cut_off)
        add_doubt(fields, pair, fault);
    *came = true;
    *known = !fault.cause;
    *time = read;
}

/* Whether `key` is `name`, or Space-Track's name_UNIT; if so, stores the value or the unit. */
static bool add_if_named(ap_cdm_number *number, const ap_cdm_unit *expected, const char *name,
                         const char *key, const ap_pair *pair) {
    size_t length = strlen(name);
    if (strncmp(key, name, length) != 0)
        return false;
    if (!key[length])
        ap_cdm_set_number(number, expected, pair);
    else if (strcmp(key + length, "_UNIT") == 0)
        ap_cdm_set_unit(number, expected, pair->value, pair->line);
    else
        return false;
    return true;
}

/* Whether the key is that of one of the object's numbers; if so, stores it. */
static bool add_number(ap_cdm_object *object, const char *key, const ap_pair *pair) {
    for (int i = key[0] == 'C' ? CDM_RTN : 0; i < CDM_NUMBERS; i++) {
        if (i == CDM_RTN && key[0] != 'C')
            i = CDM_HBR;
        if (key[0] == keys[i][0] && (key[1] == keys[i][1] || !keys[i][1]) &&
            add_if_named(&object->numbers[i], ap_cdm_unit_of(i), keys[i], key, pair))
            return true;
    }
    ap_cdm_number *last = &object->eigen[CDM_EIGEN_NUMBERS - 1];
    if (strcmp(key, "CSIG3EIGVEC3") == 0)
        ap_cdm_set_list(object->eigen, CDM_EIGEN_NUMBERS, &metres, pair);
    else if (strcmp(key, "CSIG3EIGVEC3_UNIT") == 0)
        ap_cdm_set_unit(last, &metres, pair->value, pair->line);
    else
        return false;
    return true;
}

static void set_designator(ap_cdm_fields *fields, int index, const ap_pair *pair) {
    char *designator = fields->message.designators[index];
    if (*designator && *pair->value && strcmp(designator, pair->value) != 0)
        fields->other_designator_line = pair->line;
    set_text(fields, designator, AP_CDM_TEXT, pair);
}

static void add_unread(ap_cdm_fields *fields, const char *key, const ap_pair *pair) {
    if (strstr(key, "SCALE") && strstr(key, "COV") && !ap_is_absent(pair->value))
        add_doubt(fields, pair,
                  (ap_fault){"ignored", "is not read, so the covariance is used as it is written"});
    ap_cdm_note_unread(fields, key, pair);
}

static void add_object_field(ap_cdm_fields *fields, int index, const char *key, const ap_pair *pair) {
    ap_cdm_object *object = &fields->objects[index];
    object->line = object->line ? object->line : pair->line;
    if (add_number(object, key, pair))
        return;
    if (key[0] == 'D')
        ap_cdm_add_density_key(object, key, pair);
    if (strcmp(key, "REF_FRAME") == 0)
        ap_cdm_set_word(&object->frame, pair);
    else if (strcmp(key, "COVARIANCE_METHOD") == 0 && !ap_same(object->method.text, "DEFAULT"))
        ap_cdm_set_word(&object->method, pair);
    else if (strcmp(key, "ALT_COV_REF_FRAME") == 0)
        ap_cdm_set_word(&object->covariance_frame, pair);
    else if (strcmp(key, "COV_REF_FRAME") == 0)
        ap_cdm_set_word(&object->plain_covariance_frame, pair);
    else if (strcmp(key, "ORBIT_CENTER") == 0)
        ap_cdm_set_word(&object->centre, pair);
    else if (strcmp(key, "OBJECT_DESIGNATOR") == 0)
        set_designator(fields, index, pair);
    else if (strcmp(key, "OBJECT_NAME") == 0)
        set_text(fields, fields->message.names[index], AP_CDM_TEXT, pair);
    else
        add_unread(fields, key, pair);
}

static void add_header_field(ap_cdm_fields *fields, const char *key, const ap_pair *pair) {
    ap_cdm *message = &fields->message;
    if (add_if_named(&fields->miss, &ap_cdm_any_length, "MISS_DISTANCE", key, pair) ||
        add_if_named(&fields->effective_radius, &ap_cdm_any_length, "EFFECTIVE_HBR", key, pair))
        return;
    if (strcmp(key, "HBR") == 0)
        ap_cdm_set_combined_radius(fields, -1, pair);
    else if (strcmp(key, "HBR_UNIT") == 0)
        ap_cdm_set_unit(&fields->combined_radius, &ap_cdm_any_length, pair->value, pair->line);
    else if (strcmp(key, "MESSAGE_ID") == 0)
        set_text(fields, message->id, sizeof message->id, pair);
    else if (strcmp(key, "CONJUNCTION_ID") == 0 && !ap_is_absent(pair->value) &&
             !ap_is_among(pair->value, strlen(pair->value), "UNKNOWN|TBD|NA"))
        set_text(fields, message->conjunction_id, sizeof message->conjunction_id, pair);
    else if (strcmp(key, "TCA") == 0)
        set_date(fields, &fields->dated[0], &message->has_tca, &message->tca, pair);
    else if (strcmp(key, "CREATION_DATE") == 0)
        set_date(fields, &fields->dated[1], &message->has_creation_date, &message->creation_date, pair);
    else if (strcmp(key, "COLLISION_PROBABILITY") == 0 && !ap_is_absent(pair->value))
        set_stated_pc(fields, pair);
    else if (strcmp(key, "COLLISION_PROBABILITY_METHOD") == 0)
        set_text(fields, message->stated_method, sizeof message->stated_method, pair);
    else if (strcmp(key, "MIN_RNG") == 0)
        fields->is_summary = true;
    else
        add_unread(fields, key, pair);
}

static void start_section(ap_cdm_fields *fields, const ap_pair *pair) {
    const char *rest = ap_after(pair->value, "OBJECT");
    rest = rest ? rest + (*rest == ' ' || *rest == '_') : "";
    int index = strcmp(rest, "1") == 0 ? 0 : strcmp(rest, "2") == 0 ? 1 : -1;
    if (index >= 0 && !fields->objects[index].line) {
        fields->objects[index].line = pair->line;
        if (fields->any_loose)
            ap_cdm_settle_comments(fields, index);
        fields->current = index;
    } else if (!fields->stray_line) {
        fields->stray_line = pair->line;
    }
}

void ap_cdm_fields_add(ap_cdm_fields *fields, const ap_pair *pair) {
    if (!fields->message.line)
        fields->message.line = pair->line;
    const char *key = pair->key;
    int object = fields->current;
    if (key[0] == 'S' && strncmp(key, "SAT", 3) == 0 && (key[3] == '1' || key[3] == '2') && key[4] == '_') {
        object = key[3] - '1';
        key += 5;
    } else if (key[0] == 'O' && strcmp(key, "OBJECT") == 0) {
        start_section(fields, pair);
        return;
    }
    if (key[0] == 'C' && key[1] == 'O' && strncmp(key, "COMMENT", 7) == 0) {
        ap_cdm_add_comment(fields, object, key != pair->key, key + 7 + (key[7] == '_'), pair);
        return;
    }
    if (fields->any_loose)
        ap_cdm_settle_comments(fields, -1);
    if (object >= 0)
        add_object_field(fields, object, key, pair);
    else
        add_header_field(fields, key, pair);
}

void ap_cdm_fields_end(ap_cdm_fields *fields) {
    if (fields->any_loose)
        ap_cdm_settle_comments(fields, -1);
    ap_cdm_place_comments(fields);
}
