#include "formats/orbits/orbits.h"

#include "formats/orbits/catalogue_table.h"
#include "formats/orbits/horizons.h"
#include "formats/orbits/jpl_elements.h"
#include "formats/orbits/mpc.h"
#include "formats/orbits/oef.h"
#include "formats/orbits/orbit_json.h"
#include "formats/records/impostor.h"

typedef struct {
    bool (*detect)(ap_text *text);
    void (*read)(ap_text *text, const ap_orbit_sink *sink);
    const char *heliocentric; /* what to call a file whose orbits are always about the Sun */
} format;

/* Tables come last, since the other formats hold lines that would pass for a header. */
static const format formats[] = {
    {ap_orbit_json_detect, ap_orbit_json_read, "a JPL or MPC"},
    {ap_oef_detect, ap_oef_read, "an OEF"},
    {ap_horizons_detect, ap_horizons_read, "a Horizons"},
    {ap_mpc_detect, ap_mpc_read, "an MPC"},
    {ap_jpl_elements_detect, ap_jpl_elements_read, "a JPL"},
    {ap_jpl_table_detect, ap_catalogue_table_read, "a JPL"},
    {ap_orbit_table_detect, ap_orbit_table_read, NULL},
    {ap_catalogue_table_detect, ap_catalogue_table_read, "a JPL or MPC"},
};

static const format *format_of(ap_text *text) {
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (formats[i].detect(text))
            return &formats[i];
    return NULL;
}

bool ap_orbits_detect(ap_text *text) { return format_of(text) != NULL; }

static bool has_columns(ap_text *text, const char *first, const char *second) {
    const ap_column columns[] = {{first, true, AP_PLAIN}, {second, true, AP_PLAIN}};
    return ap_table_fits(text, columns, 2);
}

/* A table that lacks a column is left to its reader, which names the column. */
static void refuse_unknown(ap_text *text, const ap_orbit_sink *sink) {
    const char *what = "found no orbits in a known format, nor a header with the columns a,e,i,node,peri";
    if (ap_refuse_impostor(text))
        return;
    if (has_columns(text, "e", "om|w") && !has_columns(text, "e", "node|peri")) {
        ap_catalogue_table_read(text, sink);
        return;
    }
    if (has_columns(text, "a|e|q", "i|inc|incl|node|raan|peri|argp")) {
        ap_orbit_table_read(text, sink);
        return;
    }
    if (ap_text_looks_empty(text)) {
        if (ap_text_refusals(text) == 0)
            ap_text_refuse(text, 0, "empty", NULL, "the file is empty; expected orbits");
        return;
    }
    if (has_columns(text, "a1", "a2"))
        what = "this table has pairs of orbits, which only moid reads, and without --against";
    else if (has_columns(text, "x", "vx|xdot"))
        what = "this table has positions and velocities; give the elements a,e,i,node,peri instead";
    ap_text_refuse(text, 1, "unknown-format", NULL, "%s", what);
}

void ap_orbits_read(ap_text *text, const ap_orbit_sink *sink) {
    const format *found = format_of(text);
    if (!found)
        refuse_unknown(text, sink);
    else if (found->heliocentric && sink->refuse_heliocentric)
        ap_text_refuse(text, 0, "wrong-frame", NULL, "this is %s file, whose orbits are about the Sun",
                       found->heliocentric);
    else
        found->read(text, sink);
}
