/* From the fields of a message to a conjunction, or to a refusal that names the field. */
#include "formats/cdm/cdm.h"

#include <stdio.h>

#include "formats/cdm/fields.h"
#include "formats/text/ascii.h"
#include "orbit/frames.h"
#include "risk/warnings.h"

typedef struct {
    ap_text *text;
    ap_rounded hbr;
    void (*take)(void *context, const ap_cdm *message);
    void *context;
    bool rows; /* the input is CSV, where a full count of cells shows that a record is whole */
    long records;
    ap_cdm_fields fields;
} reader;

#define LARGEST_SHIFT 1e30 /* in m or m/s: a density term beyond this would overflow a covariance */

static const char *const object_names[] = {"OBJECT1 ", "OBJECT2 "};

/* Whether each object has the last key that the standard requires. */
static bool has_last_keys(const reader *r) {
    return r->fields.objects[0].numbers[CDM_RADII - 1].line &&
           r->fields.objects[1].numbers[CDM_RADII - 1].line;
}

typedef void diagnose(ap_text *text, long line, const char *code, const char *field, const char *format, ...);

/* Reports a flawed number. Returns whether it was sound. */
static bool report_flaw(reader *r, diagnose *say, const char *owner, const char *key, const char *unit,
                        const ap_cdm_number *number) {
    const char *quote = number->quote;
    if (number->flaw == CDM_NOT_A_NUMBER)
        say(r->text, number->line, "not-a-number", key, "%s%s: \"%s\" is not a number", owner, key, quote);
    else if (number->flaw == CDM_WRONG_UNIT)
        say(r->text, number->line, "wrong-unit", key, "%s%s: the unit is \"%s\", where [%s] is expected",
            owner, key, quote, unit);
    else if (number->flaw == CDM_REPEATED)
        say(r->text, number->line, "repeated-field", key, "%s%s: given again, as \"%s\", so it is in doubt",
            owner, key, quote);
    else if (number->cut_off && (r->rows || say == ap_text_warn || has_last_keys(r)))
        ap_text_warn_cut_off(r->text, number->line, key);
    else if (number->cut_off) {
        say(r->text, number->line, "cut-off", key,
            "%s%s: the input stops here, before CNDOT_NDOT, and may be cut off; if it is whole, end the line",
            owner, key);
        return false;
    }
    return number->flaw == CDM_SOUND;
}

static bool check_flaw(reader *r, const char *owner, const char *key, const char *unit,
                       const ap_cdm_number *number) {
    return report_flaw(r, ap_text_refuse, owner, key, unit, number);
}

/* Warns of what is wrong in the fields that the short-encounter probability does without. */
static void warn_of_doubts(reader *r) {
    const ap_cdm_fields *fields = &r->fields;
    for (const ap_cdm_doubt *doubt = fields->doubts; doubt < fields->doubts + fields->doubt_count; doubt++) {
        if (doubt->fault.cause)
            ap_text_warn(r->text, doubt->line, doubt->fault.code, doubt->key, "%s: %s", doubt->key,
                         doubt->fault.cause);
        else
            ap_text_warn_cut_off(r->text, doubt->line, doubt->key);
    }
    report_flaw(r, ap_text_warn, "", "MISS_DISTANCE", "m", &fields->miss);
    for (int k = 0; k < 2; k++) {
        const ap_cdm_number *numbers = fields->objects[k].numbers;
        for (int i = CDM_VELOCITY_ROWS; i < CDM_RADII; i++)
            if (!report_flaw(r, ap_text_warn, object_names[k], ap_cdm_key(i), ap_cdm_unit(i), &numbers[i]))
                break;
        for (int i = 0; i < CDM_DENSITY_NUMBERS; i++)
            if (!report_flaw(r, ap_text_warn, object_names[k], ap_cdm_density_key(i), ap_cdm_density_unit(i),
                             &fields->objects[k].density[i]))
                break;
    }
}

/* The value in metres and seconds; NaN when it is absent or flawed. */
static double value_of(const ap_cdm_number *number) {
    return ap_cdm_is_sound(number) ? number->value * (number->unit != 0 ? number->unit : 1) : NAN;
}

/* Leaves the doubles of the state to make_inertial. */
static bool read_object(reader *r, int index, ap_cdm *message) {
    const ap_cdm_object *object = &r->fields.objects[index];
    if (!object->line) {
        ap_text_refuse(r->text, r->fields.message.line, "missing-field", "OBJECT",
                       "the message has no OBJECT%d", index + 1);
        return false;
    }
    for (int i = 0; i < CDM_VELOCITY_ROWS; i++) {
        const ap_cdm_number *number = &object->numbers[i];
        if (!check_flaw(r, object_names[index], ap_cdm_key(i), ap_cdm_unit(i), number))
            return false;
        if (!number->given) {
            ap_text_refuse(r->text, number->line ? number->line : object->line, "missing-field",
                           ap_cdm_key(i), "%s%s is missing, from the %s", object_names[index], ap_cdm_key(i),
                           i < CDM_COVARIANCE ? "state vector" : "RTN covariance");
            return false;
        }
    }
    ap_written_object *written = &message->told.written.objects[index];
    for (int i = 0; i < 3; i++) {
        written->position.at[i] = ap_cdm_exact(&object->numbers[CDM_STATE + i], 1e3);
        written->velocity.at[i] = ap_cdm_exact(&object->numbers[CDM_STATE + 3 + i], 1e3);
    }
    double(*covariance)[6] = message->conjunction.objects[index].covariance;
    const ap_cdm_number *entry = &object->numbers[CDM_COVARIANCE];
    for (int row = 0; row < 6; row++) {
        for (int column = 0; column <= row; column++, entry++) {
            covariance[row][column] = covariance[column][row] = value_of(entry);
            if (row < 3)
                written->covariance[row].at[column] = written->covariance[column].at[row] = entry->exact;
        }
    }
    message->told.states_units[index] = object->numbers[CDM_COVARIANCE].unit != 0;
    if (ap_same(object->method.text, "DEFAULT"))
        message->told.warnings |= AP_WARN_COVARIANCE_DEFAULT;
    return true;
}

/* The position's terms are needed, and the velocity's are used if all are there. */
static bool read_density(const ap_cdm_number *numbers, ap_bounded_vec3 *position_shift, double shift[6]) {
    const ap_cdm_number *error = &numbers[CDM_FORECAST_ERROR], *sensitivity = &numbers[CDM_SENSITIVITY];
    bool known[2] = {ap_cdm_is_sound(error) && error->value >= 0, true};
    for (int i = 0; i < 6; i++)
        known[i / 3] = known[i / 3] && ap_cdm_is_sound(&sensitivity[i]) &&
                       fabs(error->value * sensitivity[i].value) < LARGEST_SHIFT;
    if (!known[0])
        return false;
    for (int i = 0; i < 6; i++)
        shift[i] = known[i / 3] ? error->value * sensitivity[i].value : NAN;
    for (int i = 0; i < 3; i++)
        position_shift->at[i] = bounded_mul(error->exact, sensitivity[i].exact);
    return true;
}

typedef enum { UNKNOWN_FRAME, EME2000, GCRF, OTHER_INERTIAL, EARTH_FIXED } frame_kind;

/* Frames of date, such as TEME and TOD, count as inertial: they turn too slowly to matter within an
 * encounter. */
static frame_kind classify_frame(const char *name) {
    static const struct {
        const char *name;
        frame_kind kind;
    } frames[] = {
        {"EME2000", EME2000},    {"J2000", EME2000},      {"MEME2000", EME2000},    {"GCRF", GCRF},
        {"GCRS", GCRF},          {"ICRF", GCRF},          {"TEME", OTHER_INERTIAL}, {"TOD", OTHER_INERTIAL},
        {"MOD", OTHER_INERTIAL}, {"ECI", OTHER_INERTIAL}, {"MCI", OTHER_INERTIAL},  {"ECEF", EARTH_FIXED},
        {"ECF", EARTH_FIXED},    {"EFG", EARTH_FIXED},    {"GTOD", EARTH_FIXED},    {"PEF", EARTH_FIXED},
        {"TDR", EARTH_FIXED},    {"ITRS", EARTH_FIXED},   {"WGS84", EARTH_FIXED}};
    if (ap_after(name, "ITRF")) /* with any realisation, such as ITRF-97 or ITRF2014 */
        return EARTH_FIXED;
    for (size_t i = 0; i < sizeof frames / sizeof *frames; i++)
        if (ap_same(name, frames[i].name))
            return frames[i].kind;
    return UNKNOWN_FRAME;
}

static frame_kind read_frame(reader *r, int index) {
    const ap_cdm_object *object = &r->fields.objects[index];
    const char *owner = object_names[index];
    frame_kind kind = classify_frame(object->frame.text);
    if (object->frame.conflict_line)
        ap_text_refuse(r->text, object->frame.conflict_line, "repeated-field", "REF_FRAME",
                       "%sREF_FRAME: given again, so it is in doubt", owner);
    else if (object->centre.conflict_line)
        ap_text_refuse(r->text, object->centre.conflict_line, "repeated-field", "ORBIT_CENTER",
                       "%sORBIT_CENTER: given again, so it is in doubt", owner);
    else if (!object->frame.line)
        ap_text_refuse(r->text, object->line, "missing-field", "REF_FRAME", "%sREF_FRAME is missing", owner);
    else if (kind == UNKNOWN_FRAME)
        ap_text_refuse(r->text, object->frame.line, "wrong-frame", "REF_FRAME",
                       "%sREF_FRAME: \"%s\" is not a known frame, such as EME2000, GCRF or ITRF", owner,
                       object->frame.text);
    else
        return kind;
    return UNKNOWN_FRAME;
}

static const char *centre_of(const ap_cdm_object *object) {
    return object->centre.line ? object->centre.text : ap_same(object->frame.text, "MCI") ? "MARS" : "EARTH";
}

static bool make_inertial(reader *r, ap_cdm *message) {
    const ap_cdm_object *objects = r->fields.objects;
    frame_kind kinds[2] = {read_frame(r, 0), UNKNOWN_FRAME};
    if (kinds[0] == UNKNOWN_FRAME || (kinds[1] = read_frame(r, 1)) == UNKNOWN_FRAME)
        return false;
    bool convertible = kinds[0] <= GCRF && kinds[1] <= GCRF;
    bool both_itrf = ap_after(objects[0].frame.text, "ITRF") && ap_after(objects[1].frame.text, "ITRF");
    bool same_frame = convertible || both_itrf || ap_same(objects[0].frame.text, objects[1].frame.text);
    if (!same_frame || !ap_same(centre_of(&objects[0]), centre_of(&objects[1]))) {
        ap_text_refuse(
            r->text, objects[1].frame.line, "wrong-frame", same_frame ? "ORBIT_CENTER" : "REF_FRAME",
            "REF_FRAME and ORBIT_CENTER must be the same for both objects, "
            "but are %s at %s and %s at %s",
            objects[0].frame.text, centre_of(&objects[0]), objects[1].frame.text, centre_of(&objects[1]));
        return false;
    }
    ap_circumstances *told = &message->told;
    bool mars_frame = ap_same(objects[0].frame.text, "MCI");
    told->about_earth = ap_same(centre_of(&objects[0]), "EARTH");
    told->unsound_frame = told->about_earth ? mars_frame : kinds[0] == EARTH_FIXED;
    told->warnings |= mars_frame || !told->about_earth ? AP_WARN_NOT_EARTH : 0U;
    for (int i = 0; i < 2; i++) {
        ap_written_object *object = &told->written.objects[i];
        if (kinds[i] == EARTH_FIXED)
            object->velocity = ap_inertial_velocity(&object->position, &object->velocity);
        if (kinds[i] == GCRF && kinds[1 - i] == EME2000) {
            object->position = ap_gcrf_to_eme2000(&object->position);
            object->velocity = ap_gcrf_to_eme2000(&object->velocity);
        }
        ap_bounded_store(message->conjunction.objects[i].position, &object->position);
        ap_bounded_store(message->conjunction.objects[i].velocity, &object->velocity);
    }
    return true;
}

/* Adds a radius to the message's, and returns it as written: 0 when it is absent or zero, which Space-Track
 * writes for "not set"; NaN after a refusal. */
static double read_radius(reader *r, const char *owner, const char *key, const ap_cdm_number *number) {
    if (!number->given && number->cut_off)
        ap_text_warn_cut_off(r->text, number->line, key);
    if (!number->given)
        return 0;
    if (!check_flaw(r, owner, key, "m", number))
        return NAN;
    bounded *sum = &r->fields.message.told.written.hbr;
    if (number->value > 0)
        *sum = bounded_add(*sum, ap_cdm_exact(number, 1));
    if (number->value >= 0)
        return number->value;
    ap_text_refuse(r->text, number->line, "bad-value", key, "%s%s is negative", owner, key);
    return NAN;
}

static bool sum_object_radii(reader *r, ap_cdm *message) {
    static const char *const sources[] = {"hbr-keyword", "operator-radius", "exclusion-radius"};
    const char *used[2];
    for (int k = 0; k < 2; k++) {
        const ap_cdm_object *object = &r->fields.objects[k];
        double radius = 0;
        for (int i = CDM_RADII; i < CDM_NUMBERS && radius == 0; i++) {
            radius = read_radius(r, object_names[k], ap_cdm_key(i), &object->numbers[i]);
            used[k] = sources[i - CDM_RADII];
        }
        if (radius == 0)
            ap_text_refuse(r->text, object->line, "no-radius", "HBR",
                           "the message has no hard-body radius for OBJECT%d; give the combined "
                           "radius with --hbr",
                           k + 1);
        if (!(radius > 0))
            return false;
    }
    bool alike = used[0] == used[1];
    snprintf(message->hbr_source, sizeof message->hbr_source, "%s%s%s", used[0], alike ? "" : "+",
             alike ? "" : used[1]);
    return true;
}

static bool find_radius(reader *r, ap_cdm *message) {
    ap_circumstances *told = &message->told;
    told->own_radius = isnan(r->hbr.value);
    double combined = r->hbr.value;
    if (told->own_radius)
        combined = read_radius(r, "", "COMMENT HBR", &r->fields.combined_radius);
    else
        told->written.hbr =
            (bounded){wide_from(combined), r->hbr.error > 0 ? bounded_raise(r->hbr.error * combined) : 0};
    ap_copy_text(message->hbr_source, sizeof message->hbr_source,
                 told->own_radius ? "comment-hbr" : "option");
    if (isnan(combined) || (told->own_radius && combined == 0 && !sum_object_radii(r, message)))
        return false;
    message->conjunction.hbr = bounded_double(told->written.hbr);
    return true;
}

static bool names_a_maximum(const char *method) {
    for (; *method; method++)
        if (ap_after(method, "MAX"))
            return true;
    return false;
}

/* What the message says that is not needed for a probability. */
static void read_the_rest(const ap_cdm_fields *fields, ap_cdm *message) {
    ap_circumstances *told = &message->told;
    told->has_density = true;
    for (int k = 0; k < 2; k++)
        told->has_density = told->has_density &&
                            read_density(fields->objects[k].density, &told->written.objects[k].density_shift,
                                         told->density.shift[k]);
    told->stated_miss = value_of(&fields->miss);
    if (!ap_parse_number(message->stated_pc, &told->stated_pc) || told->stated_pc < 0)
        told->stated_pc = NAN;
    told->stated_is_maximum = names_a_maximum(message->stated_method);
}

static void on_pair(void *context, const ap_pair *pair) {
    ap_cdm_fields_add(&((reader *)context)->fields, pair);
}

static void on_end(void *context, bool sound) {
    reader *r = context;
    ap_cdm *message = &r->fields.message;
    r->records++;
    sound = sound && !ap_text_stopped(r->text);
    if (sound && r->fields.stray_line) {
        ap_text_refuse(r->text, r->fields.stray_line, "bad-value", "OBJECT",
                       "OBJECT must be OBJECT1 or OBJECT2, each once in a message");
    } else if (sound && read_object(r, 0, message) && read_object(r, 1, message) &&
               make_inertial(r, message) && find_radius(r, message)) {
        read_the_rest(&r->fields, message);
        warn_of_doubts(r);
        r->take(r->context, message);
    }
    ap_cdm_fields_clear(&r->fields);
}

void ap_cdm_read(ap_text *text, ap_kv_syntax syntax, ap_rounded hbr,
                 void (*take)(void *context, const ap_cdm *message), void *context) {
    reader r = {.text = text, .hbr = hbr, .take = take, .context = context, .rows = syntax == AP_KV_CSV};
    ap_cdm_fields_clear(&r.fields);
    ap_kv_read(text, syntax, AP_CDM_TELLTALE, &(ap_kv_sink){.pair = on_pair, .end = on_end, .context = &r});
    if (r.records > 0 || ap_text_refusals(text) > 0)
        return;
    if (syntax == AP_KV_XML)
        ap_text_refuse(text, 0, "unknown-format", NULL, "found no cdm element");
    else
        ap_text_warn(text, 0, "empty", NULL,
                     "holds no messages"); /* such as the answer to a query that matched nothing */
}
