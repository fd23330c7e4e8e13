#include "formats/cdm/radius.h"

#include <stdio.h>

#include "formats/text/ascii.h"
#include "orbit/frames.h"

#define SAME_RADIUS 0.01 /* the share by which two roundings of one radius may differ */

typedef enum { REFUSED = -1, NONE, LISTED, AREA, KEYWORD, OPERATOR, EXCLUSION, ANY_OBJECT } source;

static const char *const source_names[] = {[LISTED] = "radii-file",          [AREA] = "area",
                                           [KEYWORD] = "hbr-keyword",        [OPERATOR] = "operator-radius",
                                           [EXCLUSION] = "exclusion-radius", [ANY_OBJECT] = "radii-default"};

static const char effective_key[] = "COMMENT EFFECTIVE_HBR";

/* Returns 1 for a size above zero, REFUSED, or 0 for none. Space-Track writes a zero for "not set". */
static int read_size(ap_cdm_reading *r, int object, const char *key, const char *unit,
                     const ap_cdm_number *number) {
    if (!number->given && number->cut_off)
        ap_text_warn_cut_off(r->text, number->line, key);
    if (!number->given)
        return 0;
    if (!ap_cdm_accept(r, object, key, unit, number))
        return REFUSED;
    if (number->value >= 0)
        return number->value > 0;
    ap_text_refuse(r->text, number->line, "bad-value", key, "%s%s is negative", ap_cdm_owner(object), key);
    return REFUSED;
}

/* The first of the sources from `first` to `last` that has a radius for the object. */
static source find_own(ap_cdm_reading *r, const ap_cdm_sizes *sizes, int object, source first, source last,
                       bounded *radius) {
    static const int places[] = {[AREA] = CDM_AREA,
                                 [KEYWORD] = CDM_HBR,
                                 [OPERATOR] = CDM_OPERATOR_RADIUS,
                                 [EXCLUSION] = CDM_EXCLUSION_RADIUS};
    for (source from = first; from <= last; from++) {
        if (from == LISTED || from == ANY_OBJECT) {
            const char *id = from == LISTED ? r->fields.message.designators[object] : AP_ANY_OBJECT;
            const bounded *listed = ap_radii_find(sizes->listed, id);
            if (listed)
                return *radius = *listed, from;
        } else if (from != AREA || sizes->from_area) {
            int place = places[from];
            const ap_cdm_number *number = &r->fields.objects[object].numbers[place];
            int found = read_size(r, object, ap_cdm_key(place), ap_cdm_unit_of(place)->name, number);
            if (found > 0)
                *radius = from == AREA ? bounded_sqrt(bounded_div(number->exact, ap_bounded_pi()))
                                       : ap_cdm_exact(number, 1);
            if (found)
                return found > 0 ? from : REFUSED;
        }
    }
    return NONE;
}

/* What has been found for each object so far. */
typedef struct {
    source from[2];
    bounded radius[2];
} pair_of_radii;

static int count_found(const pair_of_radii *p) { return (p->from[0] > NONE) + (p->from[1] > NONE); }

/* Looks for the radii that are still lacking. False after a refusal. */
static bool look(ap_cdm_reading *r, const ap_cdm_sizes *sizes, source first, source last, pair_of_radii *p) {
    for (int k = 0; k < 2; k++)
        if (p->from[k] == NONE && (p->from[k] = find_own(r, sizes, k, first, last, &p->radius[k])) == REFUSED)
            return false;
    return true;
}

static void set_radius(ap_cdm *message, bounded radius, const char *first, const char *second) {
    message->told.written.hbr = radius;
    message->conjunction.hbr = bounded_double(radius);
    snprintf(message->hbr_source, sizeof message->hbr_source, "%s%s%s", first, second ? "+" : "",
             second ? second : "");
}

/* Takes the radius that a comment gives for both objects together. Returns as read_size does. */
static int take_combined(ap_cdm_reading *r, bool effective) {
    const ap_cdm_number *number = effective ? &r->fields.effective_radius : &r->fields.combined_radius;
    bool column = r->fields.message.is_row;
    if (column && number->given && number->unit == 0 && number->flaw == CDM_SOUND) {
        ap_text_refuse(r->text, number->line, "wrong-unit", "HBR",
                       "the column hbr needs a unit, as in \"hbr [m]\", since it could be in m or in km");
        return REFUSED;
    }
    int found = read_size(r, -1, effective ? effective_key : column ? "HBR" : "COMMENT HBR", "m", number);
    const char *name = effective ? "effective-hbr" : column ? "column" : "comment-hbr";
    if (found > 0)
        set_radius(&r->fields.message, ap_cdm_exact(number, 1), name, NULL);
    return found;
}

static void refuse_without_radius(ap_cdm_reading *r, const ap_cdm_sizes *sizes, int object) {
    const ap_cdm_object *fields = &r->fields.objects[object];
    const char *area = sizes->from_area ? ", nor an AREA_PC above 0"
                       : ap_cdm_value(&fields->numbers[CDM_AREA]) > 0
                           ? ", only AREA_PC, which --hbr area would use"
                           : "";
    ap_text_refuse(
        r->text, fields->line, "no-radius", "HBR",
        "the message has no hard-body radius for OBJECT%d%s; give the combined radius with --hbr R, "
        "or each object's with --radii FILE",
        object + 1, area);
}

/* The options come first. Where they size one object, the other's own radius comes before a combined one. */
static bool choose(ap_cdm_reading *r, const ap_cdm_sizes *sizes, bool *both_by_option) {
    ap_cdm *message = &r->fields.message;
    pair_of_radii p = {{NONE, NONE}, {bounded_from(0), bounded_from(0)}};
    if (!look(r, sizes, LISTED, AREA, &p))
        return false;
    bool by_option = count_found(&p) > 0;
    *both_by_option = count_found(&p) == 2;
    int combined = by_option ? 0 : take_combined(r, false);
    if (!combined && !look(r, sizes, KEYWORD, OPERATOR, &p))
        return false;
    if (!combined && !by_option && count_found(&p) < 2)
        combined = take_combined(r, true);
    if (!combined && !look(r, sizes, EXCLUSION, ANY_OBJECT, &p))
        return false;
    if (!combined && by_option && count_found(&p) < 2) {
        combined = take_combined(r, false);
        combined = combined ? combined : take_combined(r, true);
        if (combined > 0)
            ap_text_warn(r->text, message->line, "ignored", "HBR",
                         "OBJECT%d has no radius of its own, so the message's combined one is used for both",
                         p.from[0] == NONE ? 1 : 2);
    }
    message->told.own_radius = combined || (!by_option && p.from[0] != ANY_OBJECT && p.from[1] != ANY_OBJECT);
    if (combined)
        return combined > 0;
    if (count_found(&p) < 2) {
        refuse_without_radius(r, sizes, p.from[0] != NONE);
        return false;
    }
    set_radius(message, bounded_add(p.radius[0], p.radius[1]), source_names[p.from[0]],
               p.from[0] == p.from[1] ? NULL : source_names[p.from[1]]);
    return true;
}

/* A combined radius that leaves no room for the objects' own may be one object's. */
static void warn_of_larger_parts(ap_cdm_reading *r) {
    const ap_cdm *message = &r->fields.message;
    double used = message->conjunction.hbr, own[2];
    for (int k = 0; k < 2; k++)
        own[k] = fmax(0, ap_cdm_value(&r->fields.objects[k].numbers[CDM_HBR]));
    double sum = own[0] + own[1];
    if (own[0] > 0 && own[1] > 0 ? sum > (1 + SAME_RADIUS) * used : sum >= used)
        ap_text_warn(r->text, r->fields.objects[own[1] > own[0]].numbers[CDM_HBR].line, "inconsistent", "HBR",
                     "the key HBR gives %g m, but %g m from %s is used for both objects together; to choose, "
                     "give --hbr",
                     sum, used, message->hbr_source);
}

void ap_cdm_doubt_radius_between(ap_cdm_reading *r, const ap_cdm_sizes *sizes) {
    if (r->trailing_radius_line && isnan(sizes->combined.value))
        ap_text_warn(
            r->text, r->trailing_radius_line, "inconsistent", "COMMENT",
            "this radius stands between two messages, and is read as that of the one above; if it is "
            "for the one below, move it under CCSDS_CDM_VERS");
    r->trailing_radius_line = r->fields.loose_combined_line;
}

static void warn_of_other_radii(ap_cdm_reading *r, const ap_cdm_sizes *sizes) {
    const ap_cdm *message = &r->fields.message;
    double used = message->conjunction.hbr, effective = ap_cdm_value(&r->fields.effective_radius);
    if (effective > 0 && fabs(effective - used) > SAME_RADIUS * used)
        ap_text_warn(r->text, r->fields.effective_radius.line, "inconsistent", effective_key,
                     "%s is %g m, but %g m from %s is used; to choose, give --hbr", effective_key, effective,
                     used, message->hbr_source);
    warn_of_larger_parts(r);
    if (sizes->listed && !ap_radii_find(sizes->listed, message->designators[0]) &&
        !ap_radii_find(sizes->listed, message->designators[1]))
        ap_text_warn(r->text, message->line, "ignored", "OBJECT_DESIGNATOR",
                     "neither object is in the table of --radii, so %g m from %s is used", used,
                     message->hbr_source);
}

bool ap_cdm_find_radius(ap_cdm_reading *r, const ap_cdm_sizes *sizes) {
    ap_cdm *message = &r->fields.message;
    ap_rounded hbr = sizes->combined;
    if (!isnan(hbr.value)) {
        double error = hbr.error > 0 ? bounded_raise(hbr.error * hbr.value) : 0;
        set_radius(message, (bounded){wide_from(hbr.value), error}, "option", NULL);
        return true;
    }
    if (sizes->listed && r->fields.other_designator_line) {
        ap_text_refuse(
            r->text, r->fields.other_designator_line, "repeated-field", "OBJECT_DESIGNATOR",
            "OBJECT_DESIGNATOR: given again with another value, so its row in --radii is in doubt");
        return false;
    }
    bool both_by_option;
    if (!choose(r, sizes, &both_by_option))
        return false;
    if (!(message->conjunction.hbr > 0 && isfinite(message->conjunction.hbr))) {
        ap_text_refuse(r->text, message->line, "not-a-number", "HBR",
                       "the radius is beyond the range of a double");
        return false;
    }
    if (message->told.own_radius)
        warn_of_other_radii(r, sizes);
    const ap_cdm_doubt *unread = &r->fields.unread_radius;
    if (unread->line && !both_by_option)
        ap_text_warn(r->text, unread->line, "ignored", unread->key, "%s %s", unread->key,
                     unread->fault.cause);
    return true;
}
