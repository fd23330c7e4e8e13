#include "formats/cdm/fields.h"

#include <math.h>

#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"
#include "formats/text/units.h"

static const char *const keys[CDM_NUMBERS] = {"X",
                                              "Y",
                                              "Z",
                                              "X_DOT",
                                              "Y_DOT",
                                              "Z_DOT",
                                              "CR_R",
                                              "CT_R",
                                              "CT_T",
                                              "CN_R",
                                              "CN_T",
                                              "CN_N",
                                              "CRDOT_R",
                                              "CRDOT_T",
                                              "CRDOT_N",
                                              "CRDOT_RDOT",
                                              "CTDOT_R",
                                              "CTDOT_T",
                                              "CTDOT_N",
                                              "CTDOT_RDOT",
                                              "CTDOT_TDOT",
                                              "CNDOT_R",
                                              "CNDOT_T",
                                              "CNDOT_N",
                                              "CNDOT_RDOT",
                                              "CNDOT_TDOT",
                                              "CNDOT_NDOT",
                                              "HBR",
                                              "Operator Hard Body Radius",
                                              "Exclusion Volume Radius"};

typedef struct {
    const char *name;
    int lengths, times;
    double size;
    bool strict; /* another unit is more likely a mistake than a choice, so it is not converted */
} unit;

static const unit any_length = {"m", 1, 0, 1, false};

static const unit *unit_of(int number) {
    static const unit state[] = {{"km", 1, 0, 1e3, true}, {"km/s", 1, 1, 1e3, true}};
    static const unit covariance[] = {
        {"m**2", 2, 0, 1, true}, {"m**2/s", 2, 1, 1, true}, {"m**2/s**2", 2, 2, 1, true}};
    if (number < CDM_COVARIANCE)
        return &state[number / 3];
    if (number >= CDM_RADII)
        return &any_length;
    int row = 0, column = number - CDM_COVARIANCE;
    while (column > row)
        column -= ++row;
    return &covariance[row / 3 + column / 3];
}

const char *ap_cdm_key(int number) { return keys[number]; }
const char *ap_cdm_unit(int number) { return unit_of(number)->name; }

/* Each density term as a keyword of version 2, after COMMENT_DCP_ or COMMENT_ in Space-Track's keys, and in
 * the words of a comment. */
static const struct {
    const char *key, *words;
    int first, count;
    unit expected;
} density_terms[] = {{"DENSITY_FORECAST_UNCERTAINTY",
                      "DCP Density Forecast Uncertainty",
                      CDM_FORECAST_ERROR,
                      1,
                      {"", 0, 0, 1, true}},
                     {"DCP_SENSITIVITY_VECTOR_POSITION",
                      "DCP Sensitivity Vector RTN Pos",
                      CDM_SENSITIVITY,
                      3,
                      {"m", 1, 0, 1, true}},
                     {"DCP_SENSITIVITY_VECTOR_VELOCITY",
                      "DCP Sensitivity Vector RTN Vel",
                      CDM_SENSITIVITY + 3,
                      3,
                      {"m/s", 1, 1, 1, true}}};

enum { DENSITY_TERMS = sizeof density_terms / sizeof *density_terms };

const char *ap_cdm_density_key(int number) { return density_terms[(number + 2) / 3].words; }
const char *ap_cdm_density_unit(int number) { return density_terms[(number + 2) / 3].expected.name; }

bounded ap_cdm_exact(const ap_cdm_number *number, double usual_unit) {
    double size = number->unit != 0 ? number->unit : usual_unit;
    if (size == 1)
        return number->exact;
    /* Every unit of length is a whole number of tenths of a millimetre. */
    return bounded_mul(number->exact, size == floor(size)
                                          ? bounded_from(size)
                                          : bounded_div(bounded_from(round(1e4 * size)), bounded_from(1e4)));
}

void ap_cdm_fields_clear(ap_cdm_fields *fields) {
    memset(fields, 0, sizeof *fields);
    fields->current = -1;
}

static void mark_flaw(ap_cdm_number *number, ap_cdm_flaw flaw, long line, const char *quote) {
    if (number->flaw != CDM_SOUND)
        return;
    number->flaw = flaw;
    number->line = line;
    ap_copy_text(number->quote, sizeof number->quote, quote);
}

static void set_unit(ap_cdm_number *number, const unit *expected, const char *name, long line) {
    if (!*name)
        return;
    double size = strcmp(name, expected->name) == 0
                      ? expected->size
                      : ap_compound_unit_size(name, expected->lengths, expected->times);
    if (size == 0 && ap_is_absent(name))
        return;
    if (size == 0 || (expected->strict && size != expected->size) ||
        (number->unit != 0 && number->unit != size))
        mark_flaw(number, CDM_WRONG_UNIT, line, name);
    number->unit = size;
}

/* Whether two decimals are proved not to be the same. */
static bool differ(bounded a, bounded b) {
    bounded gap = bounded_sub(a, b);
    return fabs(bounded_double(gap)) > 2 * gap.error;
}

static void set_number(ap_cdm_number *number, const unit *expected, const ap_pair *pair) {
    if (number->line == 0)
        number->line = pair->line;
    double value = NAN;
    bounded exact = bounded_from(0);
    bool proved_from = expected->lengths < 2 || expected->times == 0; /* all but the velocity covariance */
    const char *rest = !pair->mark   ? NULL
                       : proved_from ? ap_scan_bounded(pair->value, pair->mark, &value, &exact)
                                     : ap_scan_number(pair->value, pair->mark, &value);
    number->cut_off = pair->cut_off && !strchr(pair->value, ']');
    if (!rest && ap_is_absent(pair->value))
        return;
    char trailer[32];
    ap_copy_text(trailer, sizeof trailer, rest ? ap_skip_space(rest) : "");
    if (!rest || (*trailer && *trailer != '[' && !ap_is_letter(*trailer)))
        mark_flaw(number, CDM_NOT_A_NUMBER, pair->line, pair->value);
    else if (number->given && (number->value != value || differ(number->exact, exact)))
        mark_flaw(number, CDM_REPEATED, pair->line, pair->value);
    double earlier_unit = number->unit != 0 ? number->unit : expected->size;
    if (number->given)
        number->unit = 0;
    set_unit(number, expected, pair->unit, pair->line);
    set_unit(number, expected, ap_kv_cut_unit(trailer), pair->line); /* 5 [m], within a comment or a string */
    set_unit(number, expected, trailer, pair->line);                 /* 5 m */
    if (number->given && (number->unit != 0 ? number->unit : expected->size) != earlier_unit)
        mark_flaw(number, CDM_REPEATED, pair->line, pair->value);
    number->value = value;
    number->exact = exact;
    number->given = true;
}

static void set_word(ap_cdm_word *word, const ap_pair *pair) {
    char text[AP_CDM_WORD];
    ap_copy_text(text, sizeof text, pair->value);
    if (ap_is_absent(text))
        return;
    if (word->line && !ap_same(word->text, text))
        word->conflict_line = pair->line;
    word->line = pair->line;
    memcpy(word->text, text, sizeof text);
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

static void set_combined_radius(ap_cdm_fields *fields, int object, const ap_pair *pair) {
    ap_cdm_number *radius = &fields->combined_radius;
    /* An HBR comment in both objects' sections could mean each object's own radius, so it is ambiguous. */
    if (radius->given && object >= 0 && fields->combined_radius_section == 1 - object)
        mark_flaw(radius, CDM_REPEATED, pair->line, pair->value);
    fields->combined_radius_section = object;
    set_number(radius, &any_length, pair);
}

/* The value of a comment of the form "name = value", or NULL. Without the sign, a digit must follow. */
static const char *value_after(const char *comment, const char *name) {
    const char *rest = ap_after(comment, name);
    if (!rest)
        return NULL;
    rest = ap_skip_space(rest);
    return *rest == '=' || *rest == ':' ? ap_skip_space(rest + 1) : ap_is_digit(*rest) ? rest : NULL;
}

/* A term's numbers are set apart by spaces, and its unit follows the last. */
static void set_density_term(ap_cdm_object *object, int term, const ap_pair *pair) {
    ap_cdm_number *numbers = object->density + density_terms[term].first;
    ap_pair part = *pair;
    if (ap_is_absent(pair->value))
        return;
    for (int i = 0; i < density_terms[term].count; i++) {
        char word[AP_CDM_TEXT];
        size_t length = i + 1 < density_terms[term].count ? strcspn(part.value, " \t") : strlen(part.value);
        const char *rest = ap_skip_space(part.value + length);
        if (length == 0 || length >= sizeof word) {
            mark_flaw(&numbers[i], CDM_NOT_A_NUMBER, pair->line, pair->value);
            return;
        }
        ap_copy_text(word, length + 1, part.value);
        part.value = word;
        set_number(&numbers[i], &density_terms[term].expected, &part);
        part.value = rest;
    }
}

/* Whether `key` is `name` followed by _UNIT, which is how Space-Track's keys give a unit. */
static bool is_unit_of(const char *key, const char *name) {
    const char *rest = *key ? ap_after(key, name) : NULL;
    return rest && ap_same(rest, "_UNIT");
}

static void set_density_unit(ap_cdm_object *object, int term, const ap_pair *pair) {
    set_unit(&object->density[density_terms[term].first], &density_terms[term].expected, pair->value,
             pair->line);
}

static void add_density_comment(ap_cdm_object *object, const char *key_name, const ap_pair *pair) {
    for (int term = 0; term < DENSITY_TERMS; term++) {
        const char *key = density_terms[term].key, *short_name = ap_after(key_name, "DCP_");
        ap_pair inner = *pair;
        inner.value = value_after(pair->value, density_terms[term].words);
        if (!inner.value && (ap_same(key_name, key) || (short_name && ap_same(short_name, key))))
            inner.value = pair->value;
        inner.mark = '.';
        if (inner.value)
            set_density_term(object, term, &inner);
        else if (is_unit_of(key_name, key))
            set_density_unit(object, term, pair);
    }
}

/* `key_name` is what follows COMMENT_ in a Space-Track key, whose value may or may not repeat it. */
static void add_comment(ap_cdm_fields *fields, int object, const char *key_name, const ap_pair *pair) {
    if (object >= 0)
        add_density_comment(&fields->objects[object], key_name, pair);
    for (int number = CDM_RADII; number < CDM_NUMBERS; number++) {
        if (is_unit_of(key_name, keys[number]) && (number == CDM_RADII || object >= 0))
            set_unit(number == CDM_RADII ? &fields->combined_radius
                                         : &fields->objects[object].numbers[number],
                     &any_length, pair->value, pair->line);
        ap_pair inner = *pair;
        inner.value = value_after(pair->value, keys[number]);
        if (!inner.value && ap_same(key_name, keys[number]))
            inner.value = pair->value;
        if (!inner.value && pair->cut_off && ap_after(keys[number], pair->value))
            inner.value = ""; /* the input stops within the name */
        if (!inner.value)
            continue;
        char word[8]; /* "NaN [m]" is absent, as "NaN" is */
        ap_copy_text(word, sizeof word, inner.value);
        if (ap_is_absent(ap_trim(word, word + strcspn(word, " \t["))))
            inner.value = "";
        inner.mark = '.';
        if (number == CDM_RADII)
            set_combined_radius(fields, object, &inner);
        else if (object >= 0)
            set_number(&fields->objects[object].numbers[number], &any_length, &inner);
    }
}

/* Whether `key` is `name`, or Space-Track's name_UNIT; if so, stores the value or the unit. */
static bool add_if_named(ap_cdm_number *number, const unit *expected, const char *name, const char *key,
                         const ap_pair *pair) {
    size_t length = strlen(name);
    if (strncmp(key, name, length) != 0)
        return false;
    if (!key[length])
        set_number(number, expected, pair);
    else if (strcmp(key + length, "_UNIT") == 0)
        set_unit(number, expected, pair->value, pair->line);
    else
        return false;
    return true;
}

static void add_object_field(ap_cdm_fields *fields, int index, const char *key, const ap_pair *pair) {
    ap_cdm_object *object = &fields->objects[index];
    object->line = object->line ? object->line : pair->line;
    for (int i = 0; i <= CDM_RADII; i++)
        if (key[0] == keys[i][0] && (key[1] == keys[i][1] || !keys[i][1]) &&
            add_if_named(&object->numbers[i], unit_of(i), keys[i], key, pair))
            return;
    for (int term = 0; key[0] == 'D' && term < DENSITY_TERMS; term++)
        if (strcmp(key, density_terms[term].key) == 0)
            set_density_term(object, term, pair);
        else if (is_unit_of(key, density_terms[term].key))
            set_density_unit(object, term, pair);
    if (strcmp(key, "REF_FRAME") == 0)
        set_word(&object->frame, pair);
    else if (strcmp(key, "COVARIANCE_METHOD") == 0 && !ap_same(object->method.text, "DEFAULT"))
        set_word(&object->method, pair);
    else if (key[0] != 'O')
        return;
    else if (strcmp(key, "ORBIT_CENTER") == 0)
        set_word(&object->centre, pair);
    else if (strcmp(key, "OBJECT_DESIGNATOR") == 0)
        set_text(fields, fields->message.designators[index], AP_CDM_TEXT, pair);
    else if (strcmp(key, "OBJECT_NAME") == 0)
        set_text(fields, fields->message.names[index], AP_CDM_TEXT, pair);
}

static void add_header_field(ap_cdm_fields *fields, const char *key, const ap_pair *pair) {
    ap_cdm *message = &fields->message;
    if (add_if_named(&fields->miss, &any_length, "MISS_DISTANCE", key, pair))
        return;
    if (strcmp(key, "HBR") == 0)
        set_combined_radius(fields, -1, pair);
    else if (strcmp(key, "HBR_UNIT") == 0)
        set_unit(&fields->combined_radius, &any_length, pair->value, pair->line);
    else if (strcmp(key, "MESSAGE_ID") == 0)
        set_text(fields, message->id, sizeof message->id, pair);
    else if (strcmp(key, "CONJUNCTION_ID") == 0 && !ap_is_absent(pair->value))
        set_text(fields, message->conjunction_id, sizeof message->conjunction_id, pair);
    else if (strcmp(key, "TCA") == 0)
        set_date(fields, &fields->dated[0], &message->has_tca, &message->tca, pair);
    else if (strcmp(key, "CREATION_DATE") == 0)
        set_date(fields, &fields->dated[1], &message->has_creation_date, &message->creation_date, pair);
    else if (strcmp(key, "COLLISION_PROBABILITY") == 0 && !ap_is_absent(pair->value))
        set_stated_pc(fields, pair);
    else if (strcmp(key, "COLLISION_PROBABILITY_METHOD") == 0)
        set_text(fields, message->stated_method, sizeof message->stated_method, pair);
}

static void start_section(ap_cdm_fields *fields, const ap_pair *pair) {
    const char *rest = ap_after(pair->value, "OBJECT");
    rest = rest ? rest + (*rest == ' ' || *rest == '_') : "";
    int index = strcmp(rest, "1") == 0 ? 0 : strcmp(rest, "2") == 0 ? 1 : -1;
    if (index >= 0 && !fields->objects[index].line) {
        fields->current = index;
        fields->objects[index].line = pair->line;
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
    if (key[0] == 'C' && key[1] == 'O' && strncmp(key, "COMMENT", 7) == 0)
        add_comment(fields, object, key + 7 + (key[7] == '_'), pair);
    else if (object >= 0)
        add_object_field(fields, object, key, pair);
    else
        add_header_field(fields, key, pair);
}
