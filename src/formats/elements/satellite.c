#include "formats/elements/satellite.h"

#include "formats/elements/omm.h"
#include "formats/elements/tle.h"
#include "formats/records/impostor.h"

bool ap_satellites_read(ap_text *text, ap_satellite_sink sink) {
    if (!ap_tle_detect(text))
        return ap_refuse_impostor(text) || ap_omm_read(text, sink);
    ap_tle_read(text, sink);
    return true;
}
