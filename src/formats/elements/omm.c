#include "formats/elements/omm.h"

#include <math.h>

#include "formats/elements/catalog_number.h"
#include "formats/elements/stray.h"
#include "formats/elements/tle_cells.h"
#include "formats/records/json.h"
#include "formats/records/json_record.h"
#include "formats/records/kv.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"
#include "formats/text/units.h"

/* The key that marks a record as an OMM. */
#define MARKER "MEAN_MOTION"

typedef enum { EPOCH, ID, NUMBER, ANGLE, MICROSECONDS, NAME, DESIGNATOR, CHOICE } key_kind;

typedef struct {
    const char *name;
    key_kind kind;
    bool required;
    size_t offset;       /* of a NUMBER or an ANGLE in an element set */
    const char *allowed; /* the units of a NUMBER or the values of a CHOICE, joined by '|' */
} omm_key;

#define ELEMENT(member) true, offsetof(appulse_element_set, member)

static const omm_key keys[] = {
    {"NORAD_CAT_ID", ID, true, 0, NULL},
    {"EPOCH", EPOCH, true, 0, NULL},
    {"MEAN_MOTION", NUMBER, ELEMENT(mean_motion), "rev/day|rev/d|revs/day"},
    {"ECCENTRICITY", NUMBER, ELEMENT(eccentricity), "n/a"},
    {"INCLINATION", ANGLE, ELEMENT(inclination), NULL},
    {"RA_OF_ASC_NODE", ANGLE, ELEMENT(node), NULL},
    {"ARG_OF_PERICENTER", ANGLE, ELEMENT(perigee), NULL},
    {"MEAN_ANOMALY", ANGLE, ELEMENT(mean_anomaly), NULL},
    {"BSTAR", NUMBER, ELEMENT(bstar), "1/ER|1/[ER]|ER**-1"},
    {"EPOCH_MICROSECONDS", MICROSECONDS, false, 0, NULL}, /* Space-Track's older classes split the epoch */
    {"OBJECT_NAME", NAME, false, 0, NULL},
    {"OBJECT_ID", DESIGNATOR, false, 0, NULL},
    {"MEAN_ELEMENT_THEORY", CHOICE, false, 0, "SGP4|SGP/SGP4|SDP4|SGP4/SDP4|TLE"},
    {"EPHEMERIS_TYPE", CHOICE, false, 0, "0|1|2|3|0.0|SGP4"},
    {"REF_FRAME", CHOICE, false, 0, "TEME"},
    {"TIME_SYSTEM", CHOICE, false, 0, "UTC"},
    {"CENTER_NAME", CHOICE, false, 0, "EARTH"},
};

enum { KEYS = sizeof keys / sizeof *keys };

enum { QUOTED_SIZE = 61 };

/* A complaint about a value. It waits for the record's end, since a record of TLE lines does not use it. */
typedef struct {
    const omm_key *key; /* NULL for no complaint */
    ap_fault fault;
    long line;
    char value[QUOTED_SIZE];
} complaint;

/* What lasts from record to record. */
typedef struct {
    ap_kv_syntax syntax;
    bool shows_lines, nested, warned_of_minutes, warned_of_part;
    bool is_within; /* the record lies within another, in JSON */
    bool has_outer;
    ap_satellite outer; /* the set of that other record */
    ap_satellite_sink sink;
} input;

typedef struct {
    ap_text *text;
    ap_satellite_sink sink;
    ap_satellite satellite;
    ap_time epoch;
    double microseconds;
    bool seen[KEYS], any, has_id;
    complaint refusal, other_theory, no_seconds;
    bool whole;          /* MEAN_MOTION_DOT, which follows the elements, has come */
    const char *cut_key; /* of the value in which the input stops */
    long cut_line;
    ap_tle_cells lines, deep_lines; /* the second are in a flat JSON record's lists and objects */
    bool has_elements;
    input *input;
} reader;

static bool is_among(const char *text, const char *list) {
    for (; *list; list += strcspn(list, "|"), list += *list == '|') {
        const char *rest = ap_after(list, text);
        if (rest && (*rest == '|' || !*rest))
            return true;
    }
    return false;
}

static ap_fault bad_value(const char *cause) { return (ap_fault){"bad-value", cause}; }

static ap_fault read_number(const ap_pair *pair, double *value) {
    if (!pair->mark)
        return (ap_fault){"decimal-mark", "can be read with a decimal comma or a thousands separator"};
    const char *rest = ap_scan_number(pair->value, pair->mark, value);
    return rest && !*ap_skip_space(rest) ? AP_NO_FAULT : (ap_fault){"not-a-number", "is not a number"};
}

static ap_fault read_element(const omm_key *key, const ap_pair *pair, appulse_element_set *set) {
    double value = 0, unit = 1;
    if (*pair->unit)
        unit = key->kind == ANGLE ? ap_unit_size(pair->unit, AP_ANGLE) : is_among(pair->unit, key->allowed);
    ap_fault fault =
        unit == 0 ? (ap_fault){"wrong-unit", "has a unit that does not fit"} : read_number(pair, &value);
    value *= unit;
    memcpy((char *)set + key->offset, &value, sizeof value);
    return fault;
}

static ap_fault read_value(reader *omm, const omm_key *key, const ap_pair *pair) {
    ap_satellite *satellite = &omm->satellite;
    switch (key->kind) {
    case EPOCH:
        return bad_value(ap_parse_time(pair->value, &omm->epoch));
    case ID:
        omm->has_id = ap_parse_catalog_cell(pair->value, &satellite->id);
        return omm->has_id ? AP_NO_FAULT : bad_value("is neither up to nine digits nor Alpha-5");
    case NUMBER:
    case ANGLE:
        return read_element(key, pair, &satellite->set);
    case MICROSECONDS:
        return !read_number(pair, &omm->microseconds).cause && omm->microseconds >= 0 &&
                       omm->microseconds < 1e6
                   ? AP_NO_FAULT
                   : bad_value("must be a number from 0 to 999999");
    case NAME:
        ap_copy_text(satellite->name, sizeof satellite->name, pair->value);
        return AP_NO_FAULT;
    case DESIGNATOR:
        ap_copy_text(satellite->designator, sizeof satellite->designator, pair->value);
        return AP_NO_FAULT;
    case CHOICE:
        return is_among(pair->value, key->allowed) ? AP_NO_FAULT : bad_value("is not what SGP4 takes");
    }
    return AP_NO_FAULT;
}

static void complain(complaint *c, const omm_key *key, const ap_pair *pair, ap_fault fault) {
    if (c->key)
        return;
    *c = (complaint){key, fault, pair->line, ""};
    ap_copy_text(c->value, sizeof c->value, pair->value);
}

/* Returns whether there was a complaint. */
static bool refuse(reader *omm, const complaint *c) {
    if (c->key)
        ap_text_refuse(omm->text, c->line, c->fault.code, c->key->name, "%s \"%s\": %s", c->key->name,
                       c->value, c->fault.cause);
    return c->key != NULL;
}

/* A spreadsheet saves a time as it shows it, often to the minute, in which a satellite moves 450 km. */
static bool lacks_seconds(const char *time) {
    const char *colon = strchr(time, ':');
    return colon && colon[1 + strspn(colon + 1, "0123456789")] != ':';
}

/* The first key that an OMM needs and has not had, or NULL. */
static const omm_key *missing_key(const reader *omm) {
    for (int i = 0; i < KEYS; i++)
        if (keys[i].required && !omm->seen[i])
            return &keys[i];
    return NULL;
}

/* The search is spared where the input's start shows none, but for JSON, whose records need not be alike. */
static bool may_hold_lines(const reader *omm) {
    return (omm->input->shows_lines ||
            (omm->input->syntax == AP_KV_JSON && omm->satellite.set.mean_motion == 0)) &&
           missing_key(omm);
}

static void take_pair(void *context, const ap_pair *pair) {
    reader *omm = context;
    if (!omm->satellite.line)
        omm->satellite.line = pair->line;
    const char *dot = omm->input->nested ? strrchr(pair->key, '.') : NULL, *name = dot ? dot + 1 : pair->key;
    omm->whole = omm->whole || strcmp(name, "MEAN_MOTION_DOT") == 0;
    const omm_key *key = keys;
    while (key < keys + KEYS && strcmp(key->name, name) != 0)
        key++;
    if (key == keys + KEYS && may_hold_lines(omm))
        ap_tle_cells_take(&omm->lines, name, pair);
    if (key == keys + KEYS || (key->kind == NAME ? !*pair->value : ap_is_absent(pair->value)))
        return;
    ap_fault fault = omm->seen[key - keys] ? (ap_fault){"repeated-field", "is given twice in one message"}
                                           : read_value(omm, key, pair);
    if (pair->cut_off) {
        omm->cut_key = key->name;
        omm->cut_line = pair->line;
    }
    if (!fault.cause && key->kind == EPOCH && lacks_seconds(pair->value))
        complain(&omm->no_seconds, key, pair, fault);
    if (fault.cause)
        complain(&omm->refusal, key, pair, fault);
    if (fault.cause && key->kind == CHOICE && !omm->seen[key - keys])
        complain(&omm->other_theory, key, pair, fault);
    omm->has_elements = omm->has_elements || key->kind == NUMBER || key->kind == ANGLE;
    omm->any = omm->seen[key - keys] = true;
}

/* A record often holds its own set again in another form, as an OMM holds its TLE. */
static bool repeats_outer(const input *in, const ap_satellite *satellite) {
    const appulse_element_set *a = &in->outer.set, *b = &satellite->set;
    return in->has_outer && in->outer.id == satellite->id &&
           fabs(a->epoch_day - b->epoch_day + (a->epoch_fraction - b->epoch_fraction)) < 2e-8 &&
           fabs(a->mean_motion - b->mean_motion) < 2e-8 && fabs(a->eccentricity - b->eccentricity) < 2e-7 &&
           fabs(a->inclination - b->inclination) < 2e-4 && fabs(a->node - b->node) < 2e-4 &&
           fabs(a->perigee - b->perigee) < 2e-4 && fabs(a->mean_anomaly - b->mean_anomaly) < 2e-4;
}

static void take_set(void *context, const ap_satellite *satellite) {
    input *in = context;
    if (in->is_within && repeats_outer(in, satellite))
        return;
    if (!in->is_within)
        in->outer = *satellite, in->has_outer = true;
    in->sink.take(in->sink.context, satellite);
}

static void take_nested(void *context, const ap_pair *pair) {
    reader *omm = context;
    if (!strstr(pair->key, "COMMENT"))
        ap_tle_cells_take(&omm->deep_lines, "", pair);
}

static void take_aside(void *context, const ap_pair *pair) {
    const reader *omm = context;
    size_t length;
    const char *line = ap_tle_find_line(pair->value, &length);
    if (*pair->key && line && *line == '1')
        ap_text_refuse(omm->text, pair->line, "syntax", pair->key,
                       "%.60s holds a TLE outside every record, which is not read; give it a file of its own",
                       pair->key);
}

static void start_within(void *context) { ((reader *)context)->input->is_within = true; }

/* Such as a few elements or their units, which name no other object. */
static bool is_part_of_outer(const reader *omm) {
    const input *in = omm->input;
    return in->is_within && omm->lines.count == 0 && missing_key(omm) &&
           (!omm->has_id || (in->has_outer && omm->satellite.id == in->outer.id));
}

static void warn_of_part(const reader *omm) {
    if (!omm->input->warned_of_part)
        ap_text_warn(
            omm->text, omm->satellite.line, "ignored", NULL,
            "an object within this record holds no whole element set, so it and any like it are not read");
    omm->input->warned_of_part = true;
}

/* Returns whether the record has no elements, and has been accounted for. */
static bool report_if_empty(const reader *omm) {
    const ap_satellite *satellite = &omm->satellite;
    const char *name = *satellite->name   ? satellite->name
                       : *omm->lines.name ? omm->lines.name
                                          : omm->lines.next0;
    bool lacks_lines = !omm->has_elements && omm->lines.any_empty && (*name || omm->has_id);
    if (lacks_lines && *name)
        ap_text_refuse(omm->text, satellite->line, "missing-field", NULL, "the TLE lines of \"%s\" are empty",
                       name);
    else if (lacks_lines)
        ap_text_refuse(omm->text, satellite->line, "missing-field", NULL,
                       "the TLE lines of object %u are empty", satellite->id);
    else if (!omm->any && *name)
        ap_text_warn(omm->text, satellite->line, "empty", NULL, "the record of \"%s\" holds no elements",
                     name);
    else if (!omm->any)
        ap_text_warn(omm->text, satellite->line, "empty", NULL,
                     "this message names no object and holds no elements");
    return lacks_lines || !omm->any;
}

static void finish(reader *omm) {
    ap_satellite *satellite = &omm->satellite;
    if (omm->no_seconds.key && !omm->input->warned_of_minutes)
        ap_text_warn(omm->text, omm->no_seconds.line, "no-seconds", "EPOCH",
                     "EPOCH \"%s\" has no seconds; a spreadsheet may have dropped them",
                     omm->no_seconds.value);
    omm->input->warned_of_minutes = omm->input->warned_of_minutes || omm->no_seconds.key;
    if (report_if_empty(omm))
        return;
    const omm_key *missing = missing_key(omm);
    if (missing) {
        ap_text_refuse(omm->text, satellite->line, "missing-field", missing->name, "%s is missing",
                       missing->name);
        return;
    }
    if (omm->cut_key && !omm->whole && omm->input->syntax != AP_KV_CSV) {
        ap_text_refuse(omm->text, omm->cut_line, "cut-off", omm->cut_key,
                       "%s: the input stops here, before MEAN_MOTION_DOT, and may be cut off; if it is "
                       "whole, end the line",
                       omm->cut_key);
        return;
    }
    if (omm->cut_key)
        ap_text_warn_cut_off(omm->text, omm->cut_line, omm->cut_key);
    if (omm->epoch.second == floor(omm->epoch.second))
        omm->epoch.second += omm->microseconds / 1e6;
    satellite->set.epoch_day = (double)omm->epoch.day;
    satellite->set.epoch_fraction = omm->epoch.second / 86400;
    satellite->file = ap_text_name(omm->text);
    ap_satellite_offer(omm->text, satellite, omm->sink);
}

static reader fresh_reader(const reader *before) {
    return (reader){.text = before->text,
                    .sink = before->sink,
                    .lines = {.tle = {.text = before->text, .sink = before->sink}},
                    .deep_lines = {.tle = {.text = before->text, .sink = before->sink}},
                    .input = before->input};
}

/* A record that has both is read as an OMM, whose numbers may have more digits than a TLE's. */
static void end_record(void *context, bool sound) {
    reader *omm = context;
    if (omm->deep_lines.count > 0 && omm->lines.count == 0 && !omm->has_elements) { /* they are its own */
        memcpy(omm->deep_lines.name, omm->lines.name, sizeof omm->lines.name);
        omm->lines = omm->deep_lines;
        omm->deep_lines.count = 0;
    }
    bool of_lines = ap_tle_cells_any(&omm->lines) && missing_key(omm), is_part = is_part_of_outer(omm);
    bool readable = !is_part && !refuse(omm, of_lines ? &omm->other_theory : &omm->refusal) && sound;
    omm->input->has_outer = omm->input->has_outer && omm->input->is_within;
    if (is_part)
        warn_of_part(omm);
    else if (readable && of_lines)
        ap_tle_cells_finish(&omm->lines, omm->satellite.name, omm->has_id ? &omm->satellite.id : NULL);
    else if (readable)
        finish(omm);
    omm->input->is_within = true;
    if (omm->deep_lines.count > 0 && !omm->other_theory.key)
        ap_tle_cells_finish(&omm->deep_lines, "", NULL);
    omm->input->is_within = false;
    *omm = fresh_reader(omm);
}

/* A title may well have the words that head a column of TLE lines, so they count only where such lines are.
 */
static const char *marker_for(ap_text *text) {
    switch (ap_tle_cells_detect(text)) {
    case AP_TLE_LINE_TO_A_CELL:
        return MARKER "|" AP_TLE_FIRST_KEYS;
    case AP_TLE_SET_TO_A_CELL:
        return MARKER "|" AP_TLE_SET_KEYS;
    default:
        return MARKER;
    }
}

ap_kv_syntax ap_omm_detect(ap_text *text) { return ap_kv_detect(text, marker_for(text)); }

void ap_omm_read(ap_text *text, ap_kv_syntax syntax, ap_satellite_sink sink) {
    char list[AP_TLE_KEY_SIZE];
    bool nested = syntax == AP_KV_JSON && ap_tle_cells_are_nested(text, MARKER, list);
    bool shows_lines = ap_tle_cells_detect(text) != AP_TLE_NO_LINE;
    input in = {.syntax = syntax, .shows_lines = shows_lines, .nested = nested, .sink = sink};
    bool is_flat_json = syntax == AP_KV_JSON && !nested;
    reader omm = fresh_reader(&(reader){
        .text = text, .sink = is_flat_json ? (ap_satellite_sink){take_set, &in} : sink, .input = &in});
    const ap_kv_sink pairs = {take_pair, end_record, &omm, take_aside, take_nested, start_within};
    const char *marker = syntax == AP_KV_JSON ? MARKER "|" AP_TLE_FIRST_KEYS : marker_for(text);
    if (syntax == AP_KV_CSV || syntax == AP_KV_KVN)
        ap_refuse_strays_in_title(text, syntax == AP_KV_CSV ? marker : NULL);
    if (nested && ap_tle_cells_are_columns(text))
        ap_json_refuse_columns(text, 1);
    else if (nested)
        ap_json_read_nested(text, list, &pairs);
    else
        ap_kv_read(text, syntax, marker, &pairs);
}
