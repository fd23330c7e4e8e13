#include "formats/cdm/radii.h"

#include <stdlib.h>

#include "formats/cdm/record.h"
#include "formats/records/heading.h"
#include "formats/records/impostor.h"
#include "formats/records/table.h"
#include "formats/text/ascii.h"
#include "formats/text/number.h"

enum { ID, RADIUS, COLUMNS };

typedef struct {
    char id[AP_CDM_WORD];
    long line;
    bounded radius;
} entry;

struct ap_radii {
    entry *entries; /* sorted by id */
    size_t count, room;
};

static int by_id(const void *a, const void *b) {
    return strcmp(((const entry *)a)->id, ((const entry *)b)->id);
}

static void make_key(char key[AP_CDM_WORD], const char *designator) {
    ap_copy_text(key, AP_CDM_WORD, ap_bare_designator(designator));
    char *rest = key + strspn(key, "0123456789");
    if (rest > key && strcmp(rest, ".0") == 0) /* as pandas writes a column of numbers that has a gap */
        *rest = '\0';
    for (; *key; key++)
        *key = ap_upper(*key);
}

/* The size of the radii's unit, which is in the heading's brackets or its name; 0 after a refusal. */
static double find_unit(ap_table *table) {
    const char *heading = ap_table_heading(table, RADIUS);
    const char *named = ap_heading_fits(heading, "*_km")  ? "km"
                        : ap_heading_fits(heading, "*_m") ? "m"
                                                          : NULL;
    if (named)
        return ap_table_expect_unit(table, RADIUS, named) ? ap_unit_size(named, AP_LENGTH) : 0;
    return ap_table_states_unit(table, RADIUS) ? ap_table_unit(table, AP_LENGTH) : 1;
}

static bool read_entry(ap_table *table, double unit, entry *e) {
    const char *id = ap_table_text(table, ID);
    double value, error;
    if (!*id || strlen(id) + 1 >= AP_CDM_WORD) {
        ap_table_refuse(table, ID, "must be a designator of 1 to 46 bytes");
        return false;
    }
    if (!ap_table_rounded(table, RADIUS, &value, &error))
        return false;
    double metres = value * unit;
    if (!(metres > 0 && isfinite(metres))) {
        ap_table_refuse(table, RADIUS, "must be above 0");
        return false;
    }
    if (metres != value) /* the unit's size is rounded, and then the product */
        error = ap_both_errors(ap_both_errors(error, UNIT_ROUNDOFF), ap_rounding_error(metres));
    make_key(e->id, id);
    e->line = ap_table_line(table);
    e->radius = error > 0 ? bounded_within(wide_from(metres), error) : bounded_from(metres);
    return true;
}

static bool make_room(ap_radii *radii) {
    if (radii->count < radii->room)
        return true;
    size_t room = 2 * radii->room + 16;
    entry *entries = realloc(radii->entries, room * sizeof *entries);
    if (entries)
        radii->entries = entries, radii->room = room;
    return entries != NULL;
}

static void refuse_repeats(ap_text *text, const ap_radii *radii) {
    for (const entry *e = radii->entries + 1; e < radii->entries + radii->count; e++) {
        long first = e->line < e[-1].line ? e->line : e[-1].line, later = e->line + e[-1].line - first;
        if (by_id(e, e - 1) == 0 && bounded_double(e->radius) != bounded_double(e[-1].radius))
            ap_text_refuse(text, later, "repeated-field", "id", "%s has another radius on line %ld", e->id,
                           first);
    }
}

ap_radii *ap_radii_read(ap_text *text) {
    static const ap_column columns[COLUMNS] = {
        [ID] = {"norad_cat_id|norad_id|norad|object_designator|designator|id", true, AP_PLAIN},
        [RADIUS] = {"radius|hbr|radius_m|hbr_m|radius_km|hbr_km", true, AP_LENGTH}};
    ap_table *table = ap_refuse_impostor(text) ? NULL : ap_table_open(text, columns, COLUMNS);
    if (!table)
        return NULL;
    ap_table_warn_unread(table, "*unit*|*radius*|*hbr*");
    ap_radii *radii = calloc(1, sizeof *radii);
    bool has_room = radii != NULL;
    double unit = find_unit(table);
    while (has_room && unit > 0 && ap_table_next(table) && (has_room = make_room(radii)))
        radii->count += read_entry(table, unit, &radii->entries[radii->count]);
    ap_table_close(table);
    if (!has_room) {
        ap_text_refuse(text, 0, "no-memory", NULL, "out of memory");
    } else if (radii->count > 0) {
        qsort(radii->entries, radii->count, sizeof *radii->entries, by_id);
        refuse_repeats(text, radii);
    } else if (ap_text_refusals(text) == 0) {
        ap_text_refuse(text, 0, "empty", NULL, "the table has no radii");
    }
    if (has_room && ap_text_refusals(text) == 0 && !ap_text_stopped(text))
        return radii;
    ap_radii_free(radii);
    return NULL;
}

void ap_radii_free(ap_radii *radii) {
    if (radii)
        free(radii->entries);
    free(radii);
}

const bounded *ap_radii_find(const ap_radii *radii, const char *designator) {
    if (!radii)
        return NULL;
    entry wanted;
    make_key(wanted.id, designator);
    const entry *found = bsearch(&wanted, radii->entries, radii->count, sizeof wanted, by_id);
    return found ? &found->radius : NULL;
}
