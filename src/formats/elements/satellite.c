#include "formats/elements/satellite.h"

#include "formats/elements/omm.h"
#include "formats/elements/tle_cells.h"
#include "formats/elements/tle_file.h"
#include "formats/records/impostor.h"
#include "formats/records/mail.h"

/* A table's row may start with a line of elements too, and so may a line within a quoted cell. */
static bool is_tle_file(ap_text *text) {
    return ap_tle_file_detect(text) &&
           (ap_tle_cells_detect(text) <= AP_TLE_LINE_ALONE || ap_omm_detect(text) != AP_KV_CSV);
}

bool ap_satellites_detect(ap_text *text) {
    return ap_tle_file_detect(text) || ap_omm_detect(text) != AP_KV_NONE ||
           ap_tle_cells_detect(text) != AP_TLE_NO_LINE;
}

bool ap_satellites_read(ap_text *text, ap_satellite_sink sink) {
    bool of_lines = is_tle_file(text);
    if (!of_lines && ap_refuse_download(text))
        return true;
    ap_kv_syntax syntax = of_lines ? AP_KV_NONE : ap_omm_detect(text);
    if (syntax != AP_KV_NONE)
        ap_omm_read(text, syntax, sink);
    else if (of_lines || ap_tle_cells_detect(text) != AP_TLE_NO_LINE)
        ap_tle_file_read(text, sink);
    else
        return ap_refuse_mail(text);
    return true;
}
