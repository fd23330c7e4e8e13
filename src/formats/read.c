#include <appulse/read.h>
#include <math.h>
#include <string.h>

#include "arith/ieee.h"
#include "formats/cdm/cdm.h"
#include "formats/elements/satellite.h"
#include "formats/orbits/orbits.h"

typedef struct {
    union {
        appulse_conjunction_record_visitor conjunction;
        appulse_element_record_visitor elements;
        appulse_orbit_record_visitor orbit;
    } visit;
    appulse_diagnostic_visitor report;
    void *context;
    appulse_read_options options;
    ap_text *text; /* NULL until it is open */
    bool any_record;
    appulse_status status;
} reading;

static void stop(reading *r, appulse_status status) {
    r->status = status;
    if (r->text)
        ap_text_stop(r->text);
}

/* Decimals are converted correctly only in the default mode, which any of the caller's functions may leave.
 */
static bool check_mode(reading *r) {
    if (ap_default_rounding())
        return true;
    if (r->status != APPULSE_OK && r->status != APPULSE_INCOMPLETE)
        return false;
    stop(r, APPULSE_FAILED);
    if (r->report)
        r->report(r->context,
                  &(appulse_diagnostic){APPULSE_FAILURE, "floating-point", .text = AP_NOT_DEFAULT_ROUNDING});
    return false;
}

/* To a reader a lack of memory is one more refusal. Here it ends the reading. */
static void pass_on(void *context, const appulse_diagnostic *diagnostic) {
    reading *r = context;
    appulse_diagnostic told = *diagnostic;
    if (strcmp(told.code, "no-memory") == 0) {
        told.severity = APPULSE_FAILURE;
        stop(r, APPULSE_NO_MEMORY);
    } else if (told.severity == APPULSE_REFUSAL) {
        r->status = APPULSE_INCOMPLETE;
    }
    if (r->report)
        r->report(r->context, &told);
    check_mode(r);
}

static bool is_going(void *context) {
    reading *r = context;
    double share = r->text ? fmin(ap_text_share(r->text), 1) : 0; /* a file may grow while it is read */
    bool going = !r->options.progress || r->options.progress(r->options.context, share) == 0;
    if (!going)
        r->status = APPULSE_CANCELLED;
    return going && check_mode(r);
}

static void after_visit(reading *r, int answer) {
    r->any_record = true;
    if (answer != 0)
        stop(r, APPULSE_CANCELLED);
    check_mode(r);
}

static bool all_zero(const int *values, size_t bytes) {
    for (size_t i = 0; i < bytes / sizeof *values; i++)
        if (values[i] != 0)
            return false;
    return true;
}

static bool misuse(reading *r, const char *field, const char *text) {
    pass_on(r, &(appulse_diagnostic){APPULSE_MISUSE, "bad-option", NULL, 0, field, text});
    r->status = APPULSE_BAD_INPUT;
    return false;
}

static bool check_arguments(reading *r, const appulse_input *input, bool has_visitor) {
    const appulse_read_options *options = &r->options;
    if (!input || (!input->name && !input->data))
        return misuse(r, "input", "the input needs a name or data");
    if (!has_visitor)
        return misuse(r, "visit", "visit cannot be NULL");
    if (!all_zero(input->reserved, sizeof input->reserved) ||
        !all_zero(options->reserved, sizeof options->reserved))
        return misuse(r, "reserved", "the reserved fields must be zero");
    if (!(options->hbr >= 0 && isfinite(options->hbr)))
        return misuse(r, "hbr", "hbr must be finite and positive, or 0 to use the messages' own");
    if ((unsigned)options->extent > APPULSE_READ_ORBIT)
        return misuse(r, "extent",
                      "extent must be APPULSE_READ_BODY, APPULSE_READ_MOTION or APPULSE_READ_ORBIT");
    return true;
}

/* False when there is nothing to read; the status then says why. */
static bool begin(reading *r, const appulse_input *input, const appulse_read_options *options,
                  bool has_visitor) {
    if (options)
        r->options = *options;
    if (check_mode(r) && check_arguments(r, input, has_visitor))
        r->text = ap_text_open(input, (ap_reporter){pass_on, r, is_going});
    return r->text != NULL;
}

static appulse_status finish(reading *r) {
    ap_text_close(r->text);
    return r->status;
}

/* Whether the caller has had neither a record nor a refusal. */
static bool nothing_came(const reading *r) { return !r->any_record && r->status == APPULSE_OK; }

static void refuse_format(reading *r, const char *sentence) {
    bool empty = ap_text_looks_empty(r->text);
    if (nothing_came(r))
        ap_text_refuse(r->text, 0, empty ? "empty" : "unknown-format", NULL, "%s",
                       empty ? "the file is empty" : sentence);
}

static void take_message(void *context, const ap_cdm *message) {
    reading *r = context;
    bool dated = message->has_tca, created = message->has_creation_date;
    appulse_conjunction_record record = {.file = ap_text_name(r->text),
                                         .line = message->line,
                                         .conjunction = message->conjunction,
                                         .hbr_source = message->hbr_source,
                                         .message_id = message->id,
                                         .conjunction_id = message->conjunction_id,
                                         .designators = {message->designators[0], message->designators[1]},
                                         .names = {message->names[0], message->names[1]},
                                         .tca_day = dated ? (double)message->tca.day : NAN,
                                         .tca_second = dated ? message->tca.second : NAN,
                                         .creation_day = created ? (double)message->creation_date.day : NAN,
                                         .creation_second = created ? message->creation_date.second : NAN,
                                         .about_earth = message->told.about_earth,
                                         .stated_miss = message->told.stated_miss,
                                         .stated_pc = message->stated_pc,
                                         .stated_method = message->stated_method};
    after_visit(r, r->visit.conjunction(r->context, &record));
}

appulse_status appulse_read_conjunctions(const appulse_input *input, const appulse_read_options *options,
                                         appulse_conjunction_record_visitor visit,
                                         appulse_diagnostic_visitor report, void *context) {
    reading r = {.visit.conjunction = visit, .report = report, .context = context};
    if (!begin(&r, input, options, visit != NULL))
        return r.status;
    ap_kv_syntax syntax = ap_kv_detect(r.text, AP_CDM_TELLTALE);
    if (syntax == AP_KV_NONE)
        refuse_format(
            &r, "this is not a conjunction message with states and covariances, in KVN, XML, JSON or CSV");
    else
        ap_cdm_read(r.text, syntax, (ap_cdm_sizes){.combined = {r.options.hbr > 0 ? r.options.hbr : NAN, 0}},
                    take_message, &r);
    return finish(&r);
}

static void take_satellite(void *context, const ap_satellite *satellite) {
    reading *r = context;
    appulse_element_record record = {.file = satellite->file,
                                     .line = satellite->line,
                                     .set = satellite->set,
                                     .number = satellite->id,
                                     .name = satellite->name,
                                     .designator = satellite->designator};
    after_visit(r, r->visit.elements(r->context, &record));
}

appulse_status appulse_read_element_sets(const appulse_input *input, const appulse_read_options *options,
                                         appulse_element_record_visitor visit,
                                         appulse_diagnostic_visitor report, void *context) {
    reading r = {.visit.elements = visit, .report = report, .context = context};
    if (!begin(&r, input, options, visit != NULL))
        return r.status;
    if (!ap_satellites_read(r.text, (ap_satellite_sink){take_satellite, &r}))
        refuse_format(&r, AP_NOT_ELEMENT_SETS);
    else if (nothing_came(&r))
        ap_text_refuse(r.text, 0, "empty", NULL, AP_NO_ELEMENT_SET);
    return finish(&r);
}

static void take_orbit(void *context, const ap_orbit_record *found) {
    reading *r = context;
    appulse_orbit_record record = {.file = ap_text_name(r->text),
                                   .line = found->line,
                                   .body = found->body,
                                   .length_unit = found->length_unit,
                                   .time_unit = found->time_unit,
                                   .id = found->id,
                                   .name = found->name,
                                   .has_epoch = found->has_epoch,
                                   .radius_estimated = found->radius_estimated};
    if (r->options.extent == APPULSE_READ_ORBIT) /* the MPC reader fills it in any case */
        record.body.mean_anomaly = 0;
    after_visit(r, r->visit.orbit(r->context, &record));
}

appulse_status appulse_read_orbits(const appulse_input *input, const appulse_read_options *options,
                                   appulse_orbit_record_visitor visit, appulse_diagnostic_visitor report,
                                   void *context) {
    static const ap_orbit_need needs[] = {[APPULSE_READ_BODY] = AP_NEED_RADIUS,
                                          [APPULSE_READ_MOTION] = AP_NEED_MOTION,
                                          [APPULSE_READ_ORBIT] = AP_NEED_ORBIT};
    reading r = {.visit.orbit = visit, .report = report, .context = context};
    if (!begin(&r, input, options, visit != NULL))
        return r.status;
    ap_orbits_read(r.text,
                   &(ap_orbit_sink){.need = needs[r.options.extent], .take = take_orbit, .context = &r});
    if (nothing_came(&r))
        ap_text_warn(r.text, 0, "empty", NULL, "the file has no bodies");
    return finish(&r);
}
