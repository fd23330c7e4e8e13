#include "formats/cdm/reading.h"

typedef void diagnose(ap_text *text, long line, const char *code, const char *field, const char *format, ...);

const char *ap_cdm_owner(int object) { return object < 0 ? "" : object == 0 ? "OBJECT1 " : "OBJECT2 "; }

/* Whether it has the last key that the standard requires of a covariance in either set of axes. */
static bool has_last_key(const ap_cdm_object *object) {
    return object->numbers[CDM_RTN + CDM_TERMS - 1].line || object->numbers[CDM_XYZ + CDM_TERMS - 1].line;
}

static bool report_flaw(ap_cdm_reading *r, diagnose *say, int object, const char *key, const char *unit,
                        const ap_cdm_number *number) {
    const char *quote = number->quote, *owner = ap_cdm_owner(object);
    const ap_cdm_object *objects = r->fields.objects;
    if (number->flaw == CDM_NOT_A_NUMBER)
        say(r->text, number->line, "not-a-number", key, "%s%s: \"%s\" is not a number", owner, key, quote);
    else if (number->flaw == CDM_WRONG_UNIT)
        say(r->text, number->line, "wrong-unit", key, "%s%s: the unit is \"%s\", where [%s] is expected",
            owner, key, quote, unit);
    else if (number->flaw == CDM_REPEATED)
        say(r->text, number->line, "repeated-field", key, "%s%s: given again, as \"%s\", so it is in doubt",
            owner, key, quote);
    else if (number->cut_off &&
             (r->rows || say == ap_text_warn || (has_last_key(&objects[0]) && has_last_key(&objects[1]))))
        ap_text_warn_cut_off(r->text, number->line, key);
    else if (number->cut_off) {
        say(r->text, number->line, "cut-off", key,
            "%s%s: the input stops here, before CNDOT_NDOT, and may be cut off; if it is whole, end the line",
            owner, key);
        return false;
    }
    return number->flaw == CDM_SOUND;
}

bool ap_cdm_accept(ap_cdm_reading *r, int object, const char *key, const char *unit,
                   const ap_cdm_number *number) {
    return report_flaw(r, ap_text_refuse, object, key, unit, number);
}

bool ap_cdm_doubt_flaw(ap_cdm_reading *r, int object, const char *key, const char *unit,
                       const ap_cdm_number *number) {
    return report_flaw(r, ap_text_warn, object, key, unit, number);
}

bool ap_cdm_need(ap_cdm_reading *r, int object, int first, int count, const char *whole) {
    const ap_cdm_object *fields = &r->fields.objects[object];
    for (int i = first; i < first + count; i++) {
        const ap_cdm_number *number = &fields->numbers[i];
        if (ap_cdm_is_sound(number) && !number->cut_off)
            continue;
        if (!ap_cdm_accept(r, object, ap_cdm_key(i), ap_cdm_unit_of(i)->name, number))
            return false;
        if (!number->given) {
            ap_text_refuse(r->text, number->line ? number->line : fields->line, "missing-field",
                           ap_cdm_key(i), "%s%s is missing, from the %s", ap_cdm_owner(object), ap_cdm_key(i),
                           whole);
            return false;
        }
    }
    return true;
}
