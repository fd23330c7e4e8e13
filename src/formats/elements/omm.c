#include "formats/elements/omm.h"

#include <math.h>

#include "formats/elements/catalog_number.h"
#include "formats/records/kv.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"
#include "formats/text/units.h"

/* The column that marks a CSV file as holding OMMs. */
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

typedef struct {
    ap_text *text;
    ap_satellite_sink sink;
    ap_satellite satellite;
    ap_time epoch;
    double microseconds;
    bool seen[KEYS], any, refused;
    bool whole;          /* MEAN_MOTION_DOT, which follows the elements, has come */
    const char *cut_key; /* of the value in which the input stops */
    long cut_line;
    bool rows, warned_of_minutes; /* these last for the whole input */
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
        return ap_parse_catalog_cell(pair->value, &satellite->id)
                   ? AP_NO_FAULT
                   : bad_value("is neither up to nine digits nor Alpha-5");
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

/* A spreadsheet saves a time as it shows it, often to the minute, in which a satellite moves 450 km. */
static void check_for_seconds(reader *omm, const ap_pair *pair) {
    const char *colon = strchr(pair->value, ':');
    if (omm->warned_of_minutes || !colon || colon[1 + strspn(colon + 1, "0123456789")] == ':')
        return;
    ap_text_warn(omm->text, pair->line, "no-seconds", "EPOCH",
                 "EPOCH \"%.60s\" has no seconds; a spreadsheet may have dropped them", pair->value);
    omm->warned_of_minutes = true;
}

static void take_pair(void *context, const ap_pair *pair) {
    reader *omm = context;
    if (!omm->satellite.line)
        omm->satellite.line = pair->line;
    omm->whole = omm->whole || strcmp(pair->key, "MEAN_MOTION_DOT") == 0;
    const omm_key *key = keys;
    while (key < keys + KEYS && strcmp(key->name, pair->key) != 0)
        key++;
    if (key == keys + KEYS || omm->refused || (key->kind == NAME ? !*pair->value : ap_is_absent(pair->value)))
        return;
    ap_fault fault = omm->seen[key - keys] ? (ap_fault){"repeated-field", "is given twice in one message"}
                                           : read_value(omm, key, pair);
    if (pair->cut_off) {
        omm->cut_key = key->name;
        omm->cut_line = pair->line;
    }
    if (!fault.cause && key->kind == EPOCH)
        check_for_seconds(omm, pair);
    if (fault.cause)
        ap_text_refuse(omm->text, pair->line, fault.code, key->name, "%s \"%.60s\": %s", key->name,
                       pair->value, fault.cause);
    omm->refused = fault.cause != NULL;
    omm->any = omm->seen[key - keys] = true;
}

static void finish(reader *omm) {
    ap_satellite *satellite = &omm->satellite;
    if (!omm->any) {
        ap_text_warn(omm->text, satellite->line, "empty", NULL,
                     "this message names no object and holds no elements");
        return;
    }
    for (int i = 0; i < KEYS; i++) {
        if (keys[i].required && !omm->seen[i]) {
            ap_text_refuse(omm->text, satellite->line, "missing-field", keys[i].name, "%s is missing",
                           keys[i].name);
            return;
        }
    }
    if (omm->cut_key && !omm->whole && !omm->rows) {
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

static void end_record(void *context, bool sound) {
    reader *omm = context;
    if (sound && !omm->refused)
        finish(omm);
    *omm = (reader){
        .text = omm->text, .sink = omm->sink, .rows = omm->rows, .warned_of_minutes = omm->warned_of_minutes};
}

bool ap_omm_read(ap_text *text, ap_satellite_sink sink) {
    ap_kv_syntax syntax = ap_kv_detect(text, MARKER);
    reader omm = {.text = text, .sink = sink, .rows = syntax == AP_KV_CSV};
    ap_kv_read(text, syntax, MARKER, &(ap_kv_sink){take_pair, end_record, &omm, NULL});
    return syntax != AP_KV_NONE;
}
