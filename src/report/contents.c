#include "report/contents.h"

#include "formats/cdm/cdm.h"
#include "formats/elements/satellite.h"
#include "formats/orbits/orbits.h"
#include "formats/text/ascii.h"
#include "jobs/assess/inputs.h"

enum { SAMPLE = 1 << 12 };

/* A reading that ends at the first record or the first refusal. */
typedef struct {
    ap_text *text;
    bool found, refused;
} glance;

static void note_refusal(void *context, const appulse_diagnostic *diagnostic) {
    glance *g = context;
    g->refused = g->refused || diagnostic->severity == APPULSE_REFUSAL;
}

static bool undecided(void *context) { return !((glance *)context)->found && !((glance *)context)->refused; }
static void note_set(void *g, const ap_satellite *satellite) { ((glance *)g)->found = satellite != NULL; }

/* Asks one question of a file. For one that cannot be opened, the answer is no. */
static bool holds(const char *path, bool (*question)(glance *g)) {
    glance g = {0};
    g.text = ap_text_open(&(appulse_input){.name = path}, (ap_reporter){note_refusal, &g, undecided});
    bool answer = g.text && question(&g);
    ap_text_close(g.text);
    return answer;
}

static const char *start_of(glance *g) {
    size_t size;
    return ap_skip_space(ap_text_peek(g->text, SAMPLE, &size));
}

static bool is_text(glance *g) { return start_of(g) && !g->refused; }

static bool is_packed(glance *g) { return start_of(g) && ap_text_is_packed(g->text); }

static bool is_page(glance *g) {
    return !is_packed(g) && (ap_after(start_of(g), "<!DOCTYPE html") || ap_after(start_of(g), "<html"));
}

/* As report/rows.c lays it out. Every table starts with an id, or with x. */
static bool is_our_json(glance *g) {
    const char *start = start_of(g);
    return strcmp(start, "[]\n") == 0 || strncmp(start, "[\n{\"id", 6) == 0 ||
           strncmp(start, "[\n{\"x\"", 6) == 0;
}

static bool has_records(glance *g) { return ap_kv_detect(g->text, AP_CDM_TELLTALE) != AP_KV_NONE; }

/* By the marks of the formats, since a message that the reader would refuse is still the user's. */
static bool has_messages(glance *g) {
    return has_records(g) && !is_our_json(g) &&
           (strstr(start_of(g), "CCSDS_") || strstr(start_of(g), "CDM_ID") || strstr(start_of(g), "SAT1_") ||
            strstr(start_of(g), "OBJECT1"));
}

static bool looks_like_sets(glance *g) {
    return ap_satellites_detect(g->text) && ap_satellites_read(g->text, (ap_satellite_sink){note_set, g});
}

/* A table of results whose ids are 1 and 2 can look like a TLE, but does not read as one. */
static bool has_sets(glance *g) { return looks_like_sets(g) && g->found; }

static bool has_orbits(glance *g) { return ap_orbits_detect(g->text); }

/* Whether one row has each of three names, or of their alternatives. */
static bool has_header(glance *g, const char *first, const char *second, const char *third) {
    const ap_column columns[] = {{first, true, AP_PLAIN}, {second, true, AP_PLAIN}, {third, true, AP_PLAIN}};
    return ap_table_fits(g->text, columns, 3);
}

/* Planes, pairs of orbits or timetables. The results of `pc` have the columns of a plane too. */
static bool has_cases(glance *g) {
    return has_header(g, "a1", "e1", "a2") || has_header(g, "period1", "pass1", "period2") ||
           (has_header(g, "sigma_x", "sigma_y", "x") && !has_header(g, "pc", "pc_lo", "pc_hi") &&
            !is_our_json(g));
}

/* Anything from which a fleet or a list of numbers could be read, as it could from most results. */
static bool has_table(glance *g) {
    static const ap_column telltale = {"norad_cat_id|norad_id|norad|id|sigma_x|sigma_y", true, AP_PLAIN};
    return ap_is_bare_list(g->text) || ap_table_fits(g->text, &telltale, 1);
}

const char *ap_file_holds_data(const char *path, ap_writing writing) {
    const bool page = writing == AP_WRITING_PAGE;
    const struct {
        bool matters;
        bool (*question)(glance *g);
        const char *phrase;
    } kinds[] = {{true, has_sets, "element sets"},
                 {true, has_messages, "messages"},
                 {writing != AP_WRITING_ORBITS, has_orbits, "orbits"},
                 {true, has_cases, "a table of input"},
                 {page, has_records, "records in KVN, XML, JSON or CSV"},
                 {page, looks_like_sets, "element sets"},
                 {page, has_table, "a table of data"},
                 {page, is_packed, "compressed data"}};
    if (!holds(path, is_text))
        return page ? "something that cannot be read as text" : NULL;
    if (holds(path, is_page))
        return NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (kinds[i].matters && holds(path, kinds[i].question))
            return kinds[i].phrase;
    return NULL;
}

bool ap_file_is_read_in_folder(const char *path) {
    return !holds(path, is_page) && !holds(path, is_our_json) &&
           (ap_named_as_message(path) || holds(path, has_records));
}
