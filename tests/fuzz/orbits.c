/* Every format of orbits. */
#include "formats/orbits/orbits.h"

#include "harness.h"
#include "orbit/kepler.h"

static void take(void *count, const ap_orbit_record *record) {
    const appulse_body *body = &record->body;
    const double rest[] = {body->epoch, body->mean_anomaly, body->radius, body->mass, record->epoch};
    REQUIRE(record->line > 0 && ap_orbit_valid(&body->orbit));
    REQUIRE(fuzz_all_finite(rest, 5) && body->radius >= 0 && body->mass >= 0);
    REQUIRE(*record->id && fuzz_is_utf8(record->id) && fuzz_is_utf8(record->name));
    ++*(long *)count;
}

long fuzz_read(ap_text *text) {
    long count = 0;
    size_t size;
    ap_text_peek(text, 1, &size);
    ap_orbit_need need = (ap_orbit_need)(size % (AP_NEED_RADIUS + 1));
    ap_orbits_read(text, &(ap_orbit_sink){.need = need, .take = take, .context = &count});
    if (count == 0)
        ap_text_warn(text, 0, "empty", NULL, "holds no orbits"); /* the caller's part */
    return count;
}
