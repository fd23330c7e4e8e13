/* From the fields of a message to a conjunction, or to a refusal that names the field. */
#include "formats/cdm/cdm.h"

#include "formats/cdm/covariance.h"
#include "formats/cdm/radius.h"
#include "formats/cdm/shape.h"
#include "formats/records/impostor.h"
#include "formats/text/ascii.h"
#include "risk/warnings.h"

typedef struct {
    ap_cdm_sizes sizes;
    void (*take)(void *context, const ap_cdm *message);
    void *context;
    long records;
    bool is_table, is_json, refused_summary;
    ap_json_shape shape;
    ap_states_table table;
    ap_cdm_reading message;
} reader;

#define LARGEST_SHIFT 1e30 /* in m or m/s: a density term beyond this would overflow a covariance */

/* Warns of what is wrong in the fields that the short-encounter probability does without. */
static void warn_of_doubts(ap_cdm_reading *r) {
    const ap_cdm_fields *fields = &r->fields;
    for (const ap_cdm_doubt *doubt = fields->doubts; doubt < fields->doubts + fields->doubt_count; doubt++) {
        if (doubt->fault.cause)
            ap_text_warn(r->text, doubt->line, doubt->fault.code, doubt->key, "%s: %s", doubt->key,
                         doubt->fault.cause);
        else
            ap_text_warn_cut_off(r->text, doubt->line, doubt->key);
    }
    ap_cdm_doubt_flaw(r, -1, "MISS_DISTANCE", "m", &fields->miss);
    for (int k = 0; k < 2; k++) {
        ap_cdm_doubt_velocity_rows(r, k);
        for (int i = 0; i < CDM_DENSITY_NUMBERS; i++)
            if (!ap_cdm_doubt_flaw(r, k, ap_cdm_density_key(i), ap_cdm_density_unit(i)->name,
                                   &fields->objects[k].density[i]))
                break;
    }
}

/* Leaves the doubles to ap_cdm_make_inertial. */
static bool read_state(ap_cdm_reading *r, int index) {
    const ap_cdm_object *object = &r->fields.objects[index];
    if (!object->line) {
        ap_text_refuse(r->text, r->fields.message.line, "missing-field", "OBJECT",
                       "the message has no OBJECT%d", index + 1);
        return false;
    }
    if (!ap_cdm_need(r, index, CDM_STATE, 6, "state vector"))
        return false;
    ap_circumstances *told = &r->fields.message.told;
    for (int i = 0; i < 3; i++) {
        told->written.objects[index].position.at[i] = ap_cdm_exact(&object->numbers[CDM_STATE + i], 1e3);
        told->written.objects[index].velocity.at[i] = ap_cdm_exact(&object->numbers[CDM_STATE + 3 + i], 1e3);
    }
    if (ap_same(object->method.text, "DEFAULT"))
        told->warnings |= AP_WARN_COVARIANCE_DEFAULT;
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
    told->stated_miss = ap_cdm_value(&fields->miss);
    if (!ap_parse_number(message->stated_pc, &told->stated_pc) || told->stated_pc < 0)
        told->stated_pc = NAN;
    told->stated_is_maximum = names_a_maximum(message->stated_method);
}

static bool read_message(ap_cdm_reading *r, const ap_cdm_sizes *sizes) {
    if (r->fields.stray_line) {
        ap_text_refuse(r->text, r->fields.stray_line, "bad-value", "OBJECT",
                       "OBJECT must be OBJECT1 or OBJECT2, each once in a message");
        return false;
    }
    const ap_cdm_frame *frames[2];
    if (!(read_state(r, 0) && read_state(r, 1) && ap_cdm_make_inertial(r, frames) &&
          ap_cdm_read_covariance(r, 0, frames[0]) && ap_cdm_read_covariance(r, 1, frames[1]) &&
          ap_cdm_find_radius(r, sizes)))
        return false;
    read_the_rest(&r->fields, &r->fields.message);
    warn_of_doubts(r);
    return true;
}

/* A file of them has hundreds, and one refusal says all. */
static void refuse_summary(reader *r) {
    if (!r->refused_summary)
        ap_text_refuse(r->message.text, r->message.fields.message.line, "not-data", NULL,
                       "this record, and any like it below, is from Space-Track's cdm_public, a summary that "
                       "has no states or covariances; the full messages are in its class cdm, for operators");
    r->refused_summary = true;
}

static void on_pair(void *context, const ap_pair *pair) {
    reader *r = context;
    if (r->is_table)
        ap_states_add(&r->table, &r->message, pair);
    else if (r->is_json)
        ap_shape_add(&r->shape, &r->message, pair);
    else
        ap_cdm_fields_add(&r->message.fields, pair);
}

static void on_nested(void *context, const ap_pair *pair) {
    reader *r = context;
    ap_shape_add_nested(&r->shape, &r->message, isnan(r->sizes.combined.value), pair);
}

static void on_within(void *context) { ((reader *)context)->shape.is_within = true; }

static void on_aside(void *context, const ap_pair *pair) {
    const reader *r = context;
    ap_text *text = r->message.text;
    const char *key = pair->key, *value = pair->value;
    bool wants_radius = isnan(r->sizes.combined.value);
    if (ap_is_absent(value))
        return;
    if (*key && strstr(value, "CDM_VERS"))
        ap_refuse_message_as_text(text, pair->line, key);
    else if (ap_same(key, "CONJUNCTION_ID") || (wants_radius && ap_cdm_gives_a_radius(key, value)))
        ap_text_warn(text, pair->line, "ignored", key, "%.60s stands outside every message, and is not read",
                     key);
    else if (ap_is_among(key, strlen(key), "ERROR|ERRORS") && !ap_is_among(value, strlen(value), "false|0"))
        ap_text_warn(text, pair->line, "ignored", key,
                     "the file reports an error, \"%.60s\", so messages may be missing", value);
    else if (!*key && wants_radius && ap_cdm_gives_a_radius(value, NULL))
        ap_text_warn(text, pair->line, "ignored", NULL,
                     "\"%.60s\" seems to give a radius, but is not read; to use it, give --hbr", value);
}

static void on_end(void *context, bool sound) {
    reader *r = context;
    ap_cdm_fields *fields = &r->message.fields;
    r->records += sound;
    if (sound && !ap_text_stopped(r->message.text) &&
        (!r->is_json || ap_shape_is_known(&r->shape, &r->message)) &&
        (!r->is_table || ap_states_end(&r->table, &r->message))) {
        ap_cdm_doubt_radius_between(&r->message, &r->sizes);
        ap_cdm_fields_end(fields);
        if (fields->is_summary && !fields->objects[0].numbers[CDM_STATE].line)
            refuse_summary(r);
        else if (read_message(&r->message, &r->sizes))
            r->take(r->context, &fields->message);
    }
    ap_cdm_fields_clear(fields);
    r->shape = (ap_json_shape){0};
}

void ap_cdm_read(ap_text *text, ap_kv_syntax syntax, ap_cdm_sizes sizes,
                 void (*take)(void *context, const ap_cdm *message), void *context) {
    if (syntax != AP_KV_KVN && ap_refuse_download(text))
        return;
    reader r = {.sizes = sizes,
                .take = take,
                .context = context,
                .is_table = syntax == AP_KV_CSV && ap_kv_detect(text, AP_STATES_TELLTALE) == AP_KV_CSV,
                .is_json = syntax == AP_KV_JSON,
                .message = {.text = text, .rows = syntax == AP_KV_CSV}};
    r.table.is_armellins = r.is_table && ap_kv_detect(text, AP_ARMELLIN_TELLTALE) == AP_KV_CSV;
    ap_cdm_fields_clear(&r.message.fields);
    const char *marker = r.is_json ? AP_CDM_TELLTALE "|" AP_SHAPE_MARKERS : AP_CDM_TELLTALE;
    ap_kv_read(text, syntax, marker, &(ap_kv_sink){on_pair, on_end, &r, on_aside, on_nested, on_within});
    if (r.records > 0 || ap_text_refusals(text) > 0)
        return;
    if (syntax == AP_KV_XML)
        ap_text_refuse(text, 0, "unknown-format", NULL, "found no cdm element");
    else
        ap_text_warn(text, 0, "empty", NULL,
                     "holds no messages"); /* such as the answer to a query that matched nothing */
}
