#include "formats/cdm/states.h"

#include <stdio.h>

#include "formats/records/title.h"
#include "formats/text/ascii.h"
#include "formats/text/units.h"

/* Columns that are a message's keys by another name. */
static const struct {
    const char *names, *key;
} synonyms[] = {
    {"ID|CONJ_ID|MESSAGE_ID", "MESSAGE_ID"}, {"EPOCH|TCA", "TCA"},
    {"PROB|PC", "COLLISION_PROBABILITY"},    {"OBJ1|ID1", "SAT1_OBJECT_DESIGNATOR"},
    {"OBJ2|ID2", "SAT2_OBJECT_DESIGNATOR"},  {"NAME1", "SAT1_OBJECT_NAME"},
    {"NAME2", "SAT2_OBJECT_NAME"},
};

static int place_among(const char *name, size_t length, const char *const *names, int count) {
    for (int i = 0; i < count; i++)
        if (ap_is_among(name, length, names[i]))
            return i;
    return -1;
}

static int state_place(const char *name, size_t length) {
    static const char *const names[] = {"X", "Y", "Z", "VX", "VY", "VZ"};
    return place_among(name, length, names, 6);
}

/* A term is named by two of R, T and N, or by two of the digits 1 to 6, in either order. */
static int term_place(const char *name) {
    const char *axes = ap_is_digit(*name) ? "123456" : "RTN";
    const char *first = strlen(name) == 2 ? strchr(axes, name[0]) : NULL;
    const char *second = first ? strchr(axes, name[1]) : NULL;
    if (!second)
        return -1;
    int row = (int)((first > second ? first : second) - axes),
        column = (int)(first - axes + second - axes) - row;
    return CDM_RTN + row * (row + 1) / 2 + column;
}

/* The place among an object's numbers of x1 or c1_11, as TraCSS names them, or of p_j2k_x or p_c_rr, as
 * Armellin does; or -1. */
static int place_of(const char *key, int *object) {
    size_t length = strlen(key);
    if ((key[0] == 'P' || key[0] == 'S') && key[1] == '_') {
        const char *state = ap_after(key + 2, "J2K_"), *term = ap_after(key + 2, "C_");
        *object = key[0] == 'S';
        return state ? state_place(state, strlen(state)) : term ? term_place(term) : -1;
    }
    if (key[0] == 'C' && (key[1] == '1' || key[1] == '2') && key[2] == '_') {
        *object = key[1] - '1';
        return term_place(key + 3);
    }
    *object = length > 1 ? key[length - 1] - '1' : -1;
    return *object == 0 || *object == 1 ? state_place(key, length - 1) : -1;
}

/* In metres or kilometres, and seconds. With no unit it is the latter, as in both published tables. */
static void set_metric(ap_states_table *table, ap_cdm_number *number, const ap_cdm_unit *standard,
                       const ap_pair *cell) {
    static const char *const in_km_names[][3] = {{"km", "km/s"}, {"km**2", "km**2/s", "km**2/s**2"}};
    double in_km = standard->lengths == 2 ? 1e6 : 1e3;
    bool in_metres = ap_compound_unit_size(cell->unit, standard->lengths, standard->times) == 1;
    ap_cdm_unit unit = {in_km_names[standard->lengths - 1][standard->times], standard->lengths,
                        standard->times, in_metres ? 1 : in_km, true};
    ap_cdm_set_number(number, &unit, cell);
    bool assumed = number->given && number->unit == 0;
    if (assumed)
        number->unit = in_km;
    table->assumed_unit |= assumed;
    if (standard->strict) { /* a state or a covariance */
        table->any_bare |= assumed;
        table->any_in_metres |= in_metres;
    }
}

/* Outside Armellin's tables, R is more likely the radial miss. */
static bool set_radius(const ap_states_table *table, ap_cdm_reading *r, const ap_pair *cell) {
    ap_cdm_number *radius = &r->fields.combined_radius;
    bool names_unit = ap_is_among(cell->key, strlen(cell->key), "HBR_M|HBR_KM");
    if (!names_unit && !ap_same(cell->key, "HBR") && !(table->is_armellins && ap_same(cell->key, "R")))
        return false;
    ap_pair named = *cell;
    named.unit = names_unit ? cell->key + strlen("HBR_") : cell->unit;
    ap_cdm_set_number(radius, &ap_cdm_any_length, &named);
    ap_cdm_set_unit(radius, &ap_cdm_any_length, cell->unit, cell->line);
    return true;
}

static bool seems_to_matter(const char *key) {
    return ap_cdm_names_a_radius(key) || ap_same(key, "R") || strstr(key, "COV") || strstr(key, "FRAME") ||
           strstr(key, "COORD") || strstr(key, "REF_SYS") || strstr(key, "UNIT") || ap_after(key, "C1_") ||
           ap_after(key, "C2_") || ap_after(key, "P_C_") || ap_after(key, "S_C_");
}

void ap_states_add(ap_states_table *table, ap_cdm_reading *r, const ap_pair *cell) {
    ap_cdm_fields *fields = &r->fields;
    const char *key = cell->key;
    size_t length = strlen(key);
    fields->message.line = fields->objects[0].line = fields->objects[1].line = cell->line;
    int object, place = place_of(key, &object);
    if (place >= 0) {
        set_metric(table, &fields->objects[object].numbers[place], ap_cdm_unit_of(place), cell);
        return;
    }
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++) {
        if (ap_is_among(key, length, synonyms[i].names)) {
            if (ap_same(synonyms[i].key, "MESSAGE_ID"))
                ap_warn_if_totals(r->text, cell->line, key, cell->value);
            ap_pair renamed = *cell;
            renamed.key = synonyms[i].key;
            ap_cdm_fields_add(fields, &renamed);
            return;
        }
    }
    if (ap_same(key, "MIN_RANGE")) {
        set_metric(table, &fields->miss, &ap_cdm_any_length, cell);
    } else if (ap_is_among(key, length, "FRAME|REF_FRAME")) {
        table->has_frames = true;
        ap_cdm_set_word(&fields->objects[0].frame, cell);
        ap_cdm_set_word(&fields->objects[1].frame, cell);
    } else if (!set_radius(table, r, cell) && table->rows == 0 && seems_to_matter(key)) {
        ap_text_warn(r->text, cell->line, "unread-column", key, "the column \"%.60s\" is not read", key);
    }
}

bool ap_states_end(ap_states_table *table, ap_cdm_reading *r) {
    ap_cdm *message = &r->fields.message;
    message->is_row = true;
    for (int k = 0; k < 2 && !table->has_frames; k++)
        r->fields.objects[k].frame = (ap_cdm_word){message->line, 0, "EME2000"};
    bool first = table->rows++ == 0;
    if (table->any_bare && table->any_in_metres) {
        if (!table->refused_units)
            ap_text_refuse(r->text, message->line, "wrong-unit", NULL,
                           "some states or covariances are in metres and others state no unit, so the rest "
                           "is not read; give each of those columns its unit");
        table->refused_units = true;
        return false;
    }
    if (first && table->assumed_unit)
        ap_text_warn(r->text, message->line, "assumed-unit", NULL,
                     "columns that state no unit are read in km, km/s and km**2");
    return true;
}
