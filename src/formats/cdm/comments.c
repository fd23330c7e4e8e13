#include "formats/cdm/comments.h"

#include "formats/text/ascii.h"
#include "formats/text/number.h"

/* Each density term as a keyword of version 2, after COMMENT_DCP_ or COMMENT_ in Space-Track's keys, and in
 * the words of a comment. */
static const struct {
    const char *key, *words;
    int first, count;
    ap_cdm_unit expected;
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
const ap_cdm_unit *ap_cdm_density_unit(int number) { return &density_terms[(number + 2) / 3].expected; }

/* The comments that give a radius. The last two are an object's own, in the order of its numbers. */
typedef enum { COMBINED, EFFECTIVE, OPERATOR, EXCLUSION } radius_kind;

static const struct {
    const char *name;
    radius_kind kind;
} radius_names[] = {{"HBR", COMBINED},
                    {"Effective HBR", EFFECTIVE},
                    {"Effective Hard Body Radius", EFFECTIVE},
                    {"Effective Hard-Body Radius", EFFECTIVE},
                    {"Operator Hard Body Radius", OPERATOR},
                    {"Operator Hard-Body Radius", OPERATOR},
                    {"Exclusion Volume Radius", EXCLUSION}};

/* The value of a comment of the form "name = value", or NULL. Without the sign, a digit must follow. */
static const char *value_after(const char *comment, const char *name) {
    const char *rest = ap_after(comment, name);
    if (!rest)
        return NULL;
    rest = ap_skip_space(rest);
    return *rest == '=' || *rest == ':' ? ap_skip_space(rest + 1) : ap_is_digit(*rest) ? rest : NULL;
}

/* The comment's value as a pair of its own, whose `value` is NULL if it has another name. A decimal comma
 * counts only in a cell that holds nothing but the value. */
static ap_pair inner_pair(const ap_pair *pair, const char *words, bool named_by_key) {
    ap_pair inner = *pair;
    inner.value = value_after(pair->value, words);
    const char *equals = named_by_key ? strchr(pair->value, '=') : NULL;
    if (inner.value || equals || !named_by_key)
        inner.mark = '.';
    if (!inner.value && named_by_key)
        inner.value = equals ? ap_skip_space(equals + 1) : pair->value;
    return inner;
}

/* Whether `key` is `name` followed by _UNIT, which is how Space-Track's keys give a unit. */
static bool is_unit_of(const char *key, const char *name) {
    const char *rest = *key ? ap_after(key, name) : NULL;
    return rest && ap_same(rest, "_UNIT");
}

static void set_density_term(ap_cdm_object *object, int term, const ap_pair *pair) {
    ap_cdm_set_list(object->density + density_terms[term].first, density_terms[term].count,
                    &density_terms[term].expected, pair);
}

static void set_density_unit(ap_cdm_object *object, int term, const ap_pair *pair) {
    ap_cdm_set_unit(&object->density[density_terms[term].first], &density_terms[term].expected, pair->value,
                    pair->line);
}

void ap_cdm_add_density_key(ap_cdm_object *object, const char *key, const ap_pair *pair) {
    for (int term = 0; term < DENSITY_TERMS; term++)
        if (strcmp(key, density_terms[term].key) == 0)
            set_density_term(object, term, pair);
        else if (is_unit_of(key, density_terms[term].key))
            set_density_unit(object, term, pair);
}

static void add_density_comment(ap_cdm_object *object, const char *key_name, const ap_pair *pair) {
    const char *short_name = ap_after(key_name, "DCP_");
    for (int term = 0; term < DENSITY_TERMS; term++) {
        const char *key = density_terms[term].key;
        ap_pair inner = inner_pair(pair, density_terms[term].words,
                                   ap_same(key_name, key) || (short_name && ap_same(short_name, key)));
        if (inner.value)
            set_density_term(object, term, &inner);
        else if (is_unit_of(key_name, key))
            set_density_unit(object, term, pair);
    }
}

static ap_cdm_number *combined_of_kind(ap_cdm_fields *fields, radius_kind kind) {
    return kind == COMBINED ? &fields->combined_radius : &fields->effective_radius;
}

static void set_combined(ap_cdm_fields *fields, radius_kind kind, int object, const ap_pair *pair) {
    ap_cdm_number *radius = combined_of_kind(fields, kind);
    /* The comment in both objects' sections could mean each object's own radius, so it is ambiguous. */
    if (radius->given && object >= 0 && fields->combined_section[kind] == 1 - object)
        ap_cdm_mark_flaw(radius, CDM_REPEATED, pair->line, pair->value);
    if (radius->given && object == 0) { /* and so it is if this one turns out to stand above OBJECT2 */
        fields->combined_again[kind] = *pair->value != '\0';
        fields->any_loose = true;
    }
    if (fields->current == 1 && *pair->value) {
        fields->loose_combined_line = pair->line;
        fields->any_loose = true;
    }
    fields->combined_section[kind] = object;
    ap_cdm_set_number(radius, &ap_cdm_any_length, pair);
}

void ap_cdm_set_combined_radius(ap_cdm_fields *fields, int object, const ap_pair *pair) {
    set_combined(fields, COMBINED, object, pair);
}

static bool starts_hard_body(const char *at) {
    const char *rest = ap_after(at, "HARD");
    return ap_after(at, "HBR") || (rest && ap_after(rest + strspn(rest, " _-"), "BODY"));
}

/* Where the text first speaks of a size other than the screening volume's, or NULL. */
static const char *radius_word(const char *text) {
    for (const char *at = text; *at; at++) {
        char letter = ap_upper(*at);
        if (letter == 'H' && starts_hard_body(at))
            return at;
        if (((letter == 'R' && ap_after(at, "RADIUS")) || (letter == 'D' && ap_after(at, "DIAMETER"))) &&
            !ap_after(text, "SCREEN"))
            return at;
    }
    return NULL;
}

bool ap_cdm_names_a_radius(const char *name) { return radius_word(name) != NULL; }

static bool holds_a_size(const char *text) { return strpbrk(text, "123456789") != NULL; }

bool ap_cdm_gives_a_radius(const char *words, const char *value) {
    const char *word = radius_word(words);
    return word && holds_a_size(value ? value : word);
}

static void note_unread_radius(ap_cdm_fields *fields, long line, const char *key, const char *cause) {
    if (fields->unread_radius.line)
        return;
    fields->unread_radius = (ap_cdm_doubt){.line = line, .fault = {"ignored", cause}};
    ap_copy_text(fields->unread_radius.key, sizeof fields->unread_radius.key, key);
}

static void note_if_radius(ap_cdm_fields *fields, const char *words, const char *value, const ap_pair *pair) {
    if (ap_cdm_gives_a_radius(words, value))
        note_unread_radius(fields, pair->line, pair->key,
                           "seems to give a radius, but is not read; to use it, give --hbr");
}

void ap_cdm_note_unread(ap_cdm_fields *fields, const char *key, const ap_pair *pair) {
    note_if_radius(fields, key, pair->value, pair);
}

static ap_cdm_number *radius_of_kind(ap_cdm_fields *fields, int object, bool named, radius_kind kind) {
    if (kind < OPERATOR)
        return combined_of_kind(fields, kind);
    if (named)
        return &fields->objects[object].numbers[CDM_OPERATOR_RADIUS + kind - OPERATOR];
    fields->any_loose = true;
    return &fields->loose[kind - OPERATOR];
}

/* Returns whether the comment is one that gives a radius. */
static bool add_radius_comment(ap_cdm_fields *fields, int object, bool named, const char *key_name,
                               const ap_pair *pair) {
    bool known = false;
    for (size_t i = 0; i < sizeof radius_names / sizeof *radius_names; i++) {
        const char *name = radius_names[i].name;
        radius_kind kind = radius_names[i].kind;
        if (is_unit_of(key_name, name))
            ap_cdm_set_unit(radius_of_kind(fields, object, named, kind), &ap_cdm_any_length, pair->value,
                            pair->line);
        ap_pair inner = inner_pair(pair, name, *key_name && ap_same(key_name, name));
        if (!inner.value && pair->cut_off && ap_after(name, pair->value))
            inner.value = ""; /* the input stops within the name */
        if (!inner.value)
            continue;
        char word[8]; /* "NaN [m]" is absent, as "NaN" is */
        ap_copy_text(word, sizeof word, inner.value);
        if (ap_is_absent(ap_trim(word, word + strcspn(word, " \t["))))
            inner.value = "";
        if (kind < OPERATOR)
            set_combined(fields, kind, object, &inner);
        else
            ap_cdm_set_number(radius_of_kind(fields, object, named, kind), &ap_cdm_any_length, &inner);
        known = true;
    }
    return known;
}

void ap_cdm_add_comment(ap_cdm_fields *fields, int object, bool named, const char *key_name,
                        const ap_pair *pair) {
    if (object >= 0)
        add_density_comment(&fields->objects[object], key_name, pair);
    if (add_radius_comment(fields, object, named, key_name, pair))
        return;
    note_if_radius(fields, pair->value, NULL, pair);
    ap_cdm_note_unread(fields, key_name, pair);
}

void ap_cdm_settle_comments(ap_cdm_fields *fields, int next) {
    for (radius_kind kind = COMBINED; kind < OPERATOR; kind++) {
        if (fields->combined_again[kind] && next == 1)
            ap_cdm_mark_flaw(combined_of_kind(fields, kind), CDM_REPEATED, fields->objects[1].line - 1,
                             "one for each object");
        fields->combined_again[kind] = false;
    }
    for (int i = 0; i < CDM_RADIUS_COMMENTS; i++) {
        const ap_cdm_number *loose = &fields->loose[i];
        if (next >= 0)
            fields->objects[next].above[i] = *loose;
        else if (fields->current >= 0)
            ap_cdm_merge(&fields->objects[fields->current].numbers[CDM_OPERATOR_RADIUS + i], loose);
        else if (ap_cdm_value(loose) > 0)
            note_unread_radius(fields, loose->line, "COMMENT",
                               "gives an object's radius outside both objects' sections, and is not read");
    }
    memset(fields->loose, 0, sizeof fields->loose);
    fields->any_loose = false;
    fields->loose_combined_line = 0;
}

/* The standard puts a comment at the start of its section, so above the OBJECT line. But some messages end
 * each section with it, which shows in the second object having another of its own. */
void ap_cdm_place_comments(ap_cdm_fields *fields) {
    ap_cdm_object *first = &fields->objects[0], *second = &fields->objects[1];
    for (int i = 0; i < CDM_RADIUS_COMMENTS; i++) {
        int place = CDM_OPERATOR_RADIUS + i;
        ap_cdm_merge(&first->numbers[place], &first->above[i]);
        bool first_lacks = !first->numbers[place].line, trails = first_lacks && second->numbers[place].line;
        if (first_lacks && !trails && ap_cdm_value(&second->above[i]) > 0)
            note_unread_radius(fields, second->above[i].line, "COMMENT",
                               "stands between the objects; its radius is read as OBJECT2's, not OBJECT1's");
        ap_cdm_merge(&(trails ? first : second)->numbers[place], &second->above[i]);
    }
}
