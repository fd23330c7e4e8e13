#include "formats/orbits/orbit_json.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/orbits/horizons.h"
#include "formats/orbits/scales.h"
#include "formats/records/heading.h"
#include "formats/records/json.h"
#include "formats/text/ascii.h"
#include "formats/text/date.h"
#include "formats/text/number.h"

#define FRAME_KEYS "frame|*_frame|refplane|ref_plane|refsys|center|centre|central_body"

enum { SAMPLE = 1 << 16, VALUE_SIZE = 96, MOST_FIELDS = 256, MOST_ITEMS = 32 };

/* What a record may give, after the elements of stated.h. */
enum {
    EPOCH_MJD = AP_ELEMENTS,
    PASSAGE_MJD,
    EPOCH_CAL,
    PASSAGE_CAL,
    PASSAGE_YEAR, /* with its month and day in the next two */
    EPOCH_YEAR = PASSAGE_YEAR + 3,
    TIME_FORM = EPOCH_YEAR + 3,
    EQUINOX,
    PLANE,
    ID,
    FULL_NAME,
    NUMBER,
    DESIGNATION,
    KIND,
    OTHER_ELEMENTS,
    NAME,
    SLOTS
};

/* Keys, paths, and the names in JPL's and the MPC's lists of elements. The preferred one is first. */
static const char *const slot_keys[SLOTS] = {
    [AP_AXIS] = "A|SEMIMAJOR_AXIS",
    [AP_ECCENTRICITY] = "E|ECCENTRICITY",
    [AP_PERIAPSIS] = "Q|PERIHELION_DIST|PERIHELION_DISTANCE",
    [AP_APOAPSIS] = "AD|APHELION_DIST|APHELION_DISTANCE",
    [AP_INCLINATION] = "I|INCLINATION",
    [AP_NODE] = "OM|NODE|ASCENDING_NODE",
    [AP_ARGUMENT] = "W|PERI|ARGPERI|ARGUMENT_OF_PERIHELION",
    [AP_EPOCH] = "EPOCH_JD|EPOCH|ORBIT.EPOCH|EPOCH_DATA.EPOCH",
    [AP_MEAN_ANOMALY] = "MA|MEAN_ANOMALY|M",
    [AP_TRUE_ANOMALY] = "TRUE_ANOMALY",
    [AP_PASSAGE] = "TP|PERIHELION_DATE_JD|PERIHELION_DATE",
    [AP_DIAMETER] = "DIAMETER|DIAMETER_KM|DIAM_KM",
    [AP_MAGNITUDE] = "H|ABSOLUTE_MAGNITUDE|MAGNITUDE_DATA.H",
    [AP_ALBEDO] = "ALBEDO",
    [EPOCH_MJD] = "EPOCH_MJD|EPOCH.MJD",
    [PASSAGE_MJD] = "PERI_TIME|TP_MJD",
    [EPOCH_CAL] = "EPOCH_CAL|EPOCH.CAL",
    [PASSAGE_CAL] = "TP_CAL|TP.CAL",
    [PASSAGE_YEAR] = "YEAR_OF_PERIHELION",
    [PASSAGE_YEAR + 1] = "MONTH_OF_PERIHELION",
    [PASSAGE_YEAR + 2] = "DAY_OF_PERIHELION",
    [EPOCH_YEAR] = "EPOCH_YEAR",
    [EPOCH_YEAR + 1] = "EPOCH_MONTH",
    [EPOCH_YEAR + 2] = "EPOCH_DAY",
    [TIME_FORM] = "EPOCH_DATA.TIMEFORM",
    [EQUINOX] = "EQUINOX|ORBIT.EQUINOX",
    [PLANE] = "SYSTEM_DATA.REFSYS",
    [ID] = "PDES|OBJECT.DES|DESIGNATION_AND_NAME|DESIGNATION_DATA.PERMID",
    [FULL_NAME] = "FULL_NAME|OBJECT.FULLNAME",
    [NUMBER] = "NUMBER",
    [DESIGNATION] =
        "PRINCIPAL_DESIG|DESIGNATION|DESIGNATION_DATA.UNPACKED_PRIMARY_PROVISIONAL_DESIGNATION|SPKID|ID",
    [KIND] = "OBJECT_TYPE|CATEGORIZATION.OBJECT_TYPE_STR",
    [OTHER_ELEMENTS] = "CAR.COEFFICIENT_NAMES.0|KEP.COEFFICIENT_NAMES.0",
    [NAME] = "NAME|DESIGNATION_DATA.IAU_NAME|DESIGNATION_DATA.NAME"};

/* Lists that name their values. An item's index stands between the two parts of a path. */
static const struct {
    const char *name[2], *value[2];
} lists[] = {{{"ORBIT.ELEMENTS.", ".NAME"}, {"ORBIT.ELEMENTS.", ".VALUE"}},
             {{"PHYS_PAR.", ".NAME"}, {"PHYS_PAR.", ".VALUE"}},
             {{"COM.COEFFICIENT_NAMES.", ""}, {"COM.COEFFICIENT_VALUES.", ""}}};

enum { LISTS = sizeof lists / sizeof *lists };

/* A key's slot, and its place among the slot's keys, from 1. Rank 0 is for a key that is not read. */
typedef struct {
    int slot, rank;
} meaning;

typedef struct {
    meaning key;
    long line;
    char text[VALUE_SIZE];
} value;

typedef struct {
    ap_text *text;
    const ap_orbit_sink *sink;
    /* The query API names its fields once, for all rows. */
    meaning fields[MOST_FIELDS];
    int field_count;
    bool lacks_fields;
    /* Keys come in capitals, so the start of the file must show which of these it means. */
    bool capital_q, small_m;
    bool past_first; /* body; unread keys are named once */
    /* The record in hand. */
    long line;
    int cells, items_used[LISTS];
    bool refused, is_frame; /* the frame is what surrounds the records, and is none itself */
    value slots[SLOTS], items[LISTS][MOST_ITEMS];
} reading;

static bool starts_as_json(const char *start) {
    return *start == '{' || (*start == '[' && *ap_skip_space(start + 1) == '{');
}

bool ap_orbit_json_detect(ap_text *text) {
    static const char *const marks[] = {
        "\"Peri\"", "\"argument_of_perihelion\"", "\"om\"", "\"coefficient_names\"", "NASA/JPL Horizons API",
        "$$SOE"};
    size_t size;
    const char *start = ap_skip_space(ap_text_peek(text, SAMPLE, &size));
    for (size_t i = 0; starts_as_json(start) && i < sizeof marks / sizeof *marks; i++)
        if (strstr(start, marks[i]))
            return true;
    return starts_as_json(start) && strstr(start, ") Query API") && strstr(start, "\"data\"");
}

/* Whether the text has this key, in its quotes and its letter case. */
static bool has_key(const char *text, const char *key) {
    for (; (text = strstr(text, key)); text++)
        if (*ap_skip_space(text + strlen(key)) == ':')
            return true;
    return false;
}

static meaning meaning_of(const char *key) {
    size_t wanted = strlen(key);
    for (int slot = 0; slot < SLOTS; slot++) {
        int rank = 1;
        for (const char *name = slot_keys[slot]; name; rank++) {
            if (*name == *key && strncmp(name, key, wanted) == 0 && (name[wanted] == '|' || !name[wanted]))
                return (meaning){slot, rank};
            name = strchr(name, '|');
            name = name ? name + 1 : NULL;
        }
    }
    return (meaning){0, 0};
}

/* For a name that is a value in the file, and so has kept its letter case. */
static meaning meaning_of_name(const char *name) {
    char key[VALUE_SIZE];
    ap_copy_text(key, sizeof key, strcmp(name, "Q") == 0 ? "ad" : name);
    for (char *at = key; *at; at++)
        *at = ap_upper(*at);
    return meaning_of(key);
}

static const char *field_of(int slot, char name[VALUE_SIZE]) {
    if (slot < AP_ELEMENTS)
        return ap_element_name(slot);
    ap_copy_text(name, VALUE_SIZE, slot_keys[slot]);
    name[strcspn(name, "|")] = '\0';
    return name;
}

static void refuse(reading *r, int slot, const char *code, const char *cause) {
    char name[VALUE_SIZE];
    const value *v = &r->slots[slot];
    if (!r->refused)
        ap_text_refuse(r->text, v->line, code, field_of(slot, name), "%s: \"%.60s\" %s", field_of(slot, name),
                       v->text, cause);
    r->refused = true;
}

static void store(reading *r, meaning key, const char *text, long line) {
    value *v = &r->slots[key.slot];
    if (!key.rank || ap_is_absent(text) || (v->key.rank && v->key.rank < key.rank))
        return;
    if (v->key.rank == key.rank && key.slot < TIME_FORM && strcmp(v->text, text) != 0)
        refuse(r, key.slot, "repeated-field", "is followed by another value for the same key");
    v->key = key, v->line = line;
    ap_copy_text(v->text, sizeof v->text, text);
    if (key.slot < TIME_FORM && strlen(text) >= sizeof v->text - 1)
        refuse(r, key.slot, "too-long", "is too long for a number");
}

/* The index in a path that is `before`, a number below `limit`, and `after`; otherwise -1. */
static int index_in(const char *path, const char *before, const char *after, int limit) {
    const char *at = ap_after(path, before);
    int index = 0;
    if (!at || !ap_is_digit(*at))
        return -1;
    while (ap_is_digit(*at) && index < limit)
        index = 10 * index + (*at++ - '0');
    return index < limit && strcmp(at, after) == 0 ? index : -1;
}

static bool take_item(reading *r, const char *path, const ap_pair *pair) {
    for (int list = 0; list < LISTS; list++) {
        int named = index_in(path, lists[list].name[0], lists[list].name[1], MOST_ITEMS);
        int index =
            named >= 0 ? named : index_in(path, lists[list].value[0], lists[list].value[1], MOST_ITEMS);
        if (index < 0)
            continue;
        while (r->items_used[list] <= index)
            r->items[list][r->items_used[list]++] = (value){0};
        value *item = &r->items[list][index];
        if (named >= 0)
            item->key = meaning_of_name(pair->value);
        else
            item->line = pair->line, ap_copy_text(item->text, sizeof item->text, pair->value);
        return true;
    }
    return false;
}

/* Horizons wraps its usual text in one string, so all that is said of it names that string's line. */
static void relay(void *context, const appulse_diagnostic *d) {
    reading *r = context;
    (d->severity == APPULSE_WARNING ? ap_text_warn : ap_text_refuse)(r->text, r->line, d->code, d->field,
                                                                     "%s", d->text);
}

static void relay_body(void *context, const ap_orbit_record *record) {
    reading *r = context;
    ap_orbit_record placed = *record;
    placed.line = r->line;
    if (!ap_text_stopped(r->text))
        r->sink->take(r->sink->context, &placed);
}

static void read_horizons(reading *r, const ap_pair *pair) {
    const appulse_input input = {
        .name = ap_text_name(r->text), .data = pair->value, .size = strlen(pair->value)};
    r->line = pair->line, r->is_frame = true;
    ap_text *inner = ap_text_open(&input, (ap_reporter){relay, r, NULL});
    if (inner)
        ap_horizons_read(inner, &(ap_orbit_sink){.need = r->sink->need, .take = relay_body, .context = r});
    ap_text_close(inner);
}

static void take_member(reading *r, const char *key, const ap_pair *pair) {
    const char *last = strrchr(key, '.');
    bool mass = r->small_m && strcmp(key, "M") == 0;
    if (!mass)
        store(r, meaning_of(r->capital_q && strcmp(key, "Q") == 0 ? "AD" : key), pair->value, pair->line);
    if (!r->past_first && (mass ? r->sink->need >= AP_NEED_MOTION : ap_heading_fits(key, FRAME_KEYS)))
        ap_text_warn(r->text, pair->line, "unread-column", key,
                     "key \"%.60s\" is not read, so it has no part in the results", mass ? "m" : key);
    if (last && !r->refused && ap_heading_fits(last + 1, "peri|om|argument_of_perihelion")) {
        ap_text_refuse(r->text, pair->line, "unknown-format", NULL,
                       "the orbits inside \"%.*s\" are not read; give them as a list of their own",
                       (int)strcspn(key, "."), key);
        r->refused = true;
    }
}

static void take_pair(void *context, const ap_pair *pair) {
    reading *r = context;
    const char *unwrapped = ap_after(pair->key, "MPC_ORB."), *path = unwrapped ? unwrapped : pair->key;
    int index;
    r->line = r->line ? r->line : pair->line;
    if ((index = index_in(path, "DATA.", "", MOST_FIELDS)) >= 0) {
        r->cells = index + 1;
        if (index < r->field_count)
            store(r, r->fields[index], pair->value, pair->line);
    } else if ((index = index_in(path, "FIELDS.", "", MOST_FIELDS)) >= 0) {
        r->fields[index] = meaning_of_name(pair->value);
        r->field_count = index + 1, r->is_frame = true;
    } else if (strcmp(path, "RESULT") == 0) {
        read_horizons(r, pair);
    } else if (strcmp(path, "ERROR") == 0 && *pair->value) {
        ap_text_refuse(r->text, pair->line, "not-data", NULL, "the server gave an error: %.200s",
                       pair->value);
        r->refused = true;
    } else if (!take_item(r, path, pair)) {
        const char *member = ap_after(path, "DATA.");
        take_member(r, member ? member : path, pair);
        r->is_frame = r->is_frame || strcmp(path, "COUNT") == 0 || ap_after(path, "SIGNATURE.");
    }
}

static const char *text_of(const reading *r, int slot) {
    return r->slots[slot].key.rank ? r->slots[slot].text : "";
}

static const char *either(const reading *r, int first, int second) {
    return text_of(r, *text_of(r, first) ? first : second);
}

static void state_slot(reading *r, int slot, ap_written *element) {
    const char *text = text_of(r, slot);
    double number;
    if (ap_parse_number(text, &number))
        *element = ap_written_as(number, text);
    else if ((slot == AP_EPOCH || slot == AP_PASSAGE) && !ap_parse_julian_date(text, &number))
        *element = (ap_written){number, 0.005, true};
    else if (*text)
        refuse(r, slot, "not-a-number", "is not a number");
}

/* A time that is not given as a Julian date may be given as a modified one, by its year, month and day, or as
 * a date. */
static void state_time(reading *r, int modified, int year, int date, ap_written *time) {
    ap_written parts[3] = {0};
    if (time->given)
        return;
    state_slot(r, modified, time);
    time->value += AP_MJD_ORIGIN;
    for (int i = 0; i < 3 && !time->given; i++)
        state_slot(r, year + i, &parts[i]);
    if (parts[0].given &&
        !(time->given = ap_julian_date(parts[0].value, parts[1].value, parts[2].value, &time->value)))
        refuse(r, year, "bad-value", "makes no date with its month and day");
    if (!time->given && *text_of(r, date) && !ap_parse_calendar(text_of(r, date), time))
        refuse(r, date, "bad-value", "is not a date such as 2023-09-13.25 or 20230913.25");
}

static void state_all(reading *r, ap_stated *stated) {
    const char *form = text_of(r, TIME_FORM), *plane = text_of(r, PLANE), *kind = text_of(r, KIND);
    /* A comet's H is the brightness of its coma, and says nothing of its size. */
    bool comet =
        *text_of(r, PASSAGE_YEAR) || (*kind && strchr("CPDX", *kind) && !kind[1]) || ap_after(kind, "Comet");
    for (int i = 0; i < AP_ELEMENTS; i++)
        if (ap_element_needed(i, r->sink->need) && !(comet && i == AP_MAGNITUDE))
            state_slot(r, i, &stated->of[i]);
    if (ap_same(form, "MJD") || (!*form && r->slots[PASSAGE_MJD].key.rank == 1))
        stated->of[AP_EPOCH].value += AP_MJD_ORIGIN;
    else if (*form && !ap_same(form, "JD"))
        refuse(r, TIME_FORM, "wrong-unit", "is neither JD nor MJD");
    state_time(r, EPOCH_MJD, EPOCH_YEAR, EPOCH_CAL, &stated->of[AP_EPOCH]);
    if (r->sink->need >= AP_NEED_MOTION)
        state_time(r, PASSAGE_MJD, PASSAGE_YEAR, PASSAGE_CAL, &stated->of[AP_PASSAGE]);
    stated->equatorial = ap_same(plane, "Equatorial");
    if (*plane && !stated->equatorial && !ap_same(plane, "Ecliptic"))
        refuse(r, PLANE, "wrong-frame", "is neither the ecliptic nor the equator");
    if (*text_of(r, EQUINOX) && !strstr(text_of(r, EQUINOX), "2000"))
        refuse(r, EQUINOX, "wrong-frame", "is not J2000");
}

/* The MPC writes the number 433 as (433), and that of the comet 1P as 1 with a P apart. */
static const char *id_of(const reading *r, char id[2 * VALUE_SIZE]) {
    const char *number = text_of(r, NUMBER), *kind = text_of(r, KIND);
    if (*text_of(r, ID) || *text_of(r, FULL_NAME))
        return either(r, ID, FULL_NAME);
    if (!*number)
        return either(r, DESIGNATION, NAME);
    number += *number == '(';
    snprintf(id, 2 * (size_t)VALUE_SIZE, "%.*s%s", (int)strcspn(number, ")"), number,
             strlen(kind) == 1 && *kind != 'M' ? kind : "");
    return id;
}

static void finish(reading *r) {
    for (int list = 0; list < LISTS; list++)
        for (const value *item = r->items[list]; item < r->items[list] + r->items_used[list]; item++)
            store(r, item->key, item->text, item->line);
    if (r->cells && !r->field_count) {
        if (!r->lacks_fields)
            ap_text_refuse(
                r->text, r->line, "missing-field", "fields",
                "the rows of \"data\" need a list \"fields\", which in a file over 1 MiB must come first");
        r->lacks_fields = true;
        return;
    }
    if (r->cells && r->cells != r->field_count) {
        ap_text_refuse(r->text, r->line, "syntax", NULL, "the row has %d values for %d fields", r->cells,
                       r->field_count);
        return;
    }
    if (r->is_frame && !*text_of(r, AP_ECCENTRICITY) && !*text_of(r, AP_ARGUMENT) && !*text_of(r, ID))
        return;
    r->past_first = true;
    ap_stated stated = {0};
    char buffer[2 * VALUE_SIZE];
    const char *id = id_of(r, buffer);
    if (*text_of(r, OTHER_ELEMENTS) && !*text_of(r, AP_ECCENTRICITY)) {
        ap_text_refuse(r->text, r->line, "missing-field", "COM",
                       "%.60s: the record lacks the cometary elements, COM; CAR and KEP are not read",
                       *id ? id : "mpc_orb");
        return;
    }
    state_all(r, &stated);
    if (r->refused)
        return;
    ap_unify_scales(r->text, r->line, *id ? id : "the record", true, &stated);
    ap_stated_deliver(r->text, &stated, id, either(r, NAME, FULL_NAME), r->line, r->sink);
}

static void end_record(void *context, bool sound) {
    reading *r = context;
    if (sound && !r->refused)
        finish(r);
    for (int slot = 0; slot < SLOTS; slot++)
        r->slots[slot].key.rank = 0;
    memset(r->items_used, 0, sizeof r->items_used);
    r->line = r->cells = 0;
    r->refused = r->is_frame = false;
}

void ap_orbit_json_read(ap_text *text, const ap_orbit_sink *sink) {
    size_t size;
    reading *r = calloc(1, sizeof *r);
    if (!r) {
        ap_text_refuse(text, 0, "no-memory", NULL, "out of memory");
        return;
    }
    r->text = text, r->sink = sink;
    const char *sample = ap_text_peek(text, SAMPLE, &size);
    r->capital_q = has_key(sample, "\"Q\"") && !has_key(sample, "\"q\"") && !has_key(sample, "\"E\"");
    r->small_m = has_key(sample, "\"m\"") && !has_key(sample, "\"M\"");
    const char *rows = strstr(sample, "\"mpc_orb\"") ? "mpc_orb" : "data";
    ap_json_read_nested(text, rows, &(ap_kv_sink){.pair = take_pair, .end = end_record, .context = r});
    free(r);
}
