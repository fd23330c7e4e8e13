/* Conjunction messages in KVN, XML, JSON and CSV, tables of states, and tables of radii. */
#include <math.h>
#include <string.h>

#include "formats/cdm/cdm.h"
#include "harness.h"

static void take(void *count, const ap_cdm *message) {
    REQUIRE(message->line > 0 && fuzz_is_utf8(message->id));
    REQUIRE(message->conjunction.hbr > 0 && *message->hbr_source);
    for (int i = 0; i < 2; i++) {
        const appulse_object *object = &message->conjunction.objects[i];
        REQUIRE(fuzz_is_utf8(message->names[i]) && fuzz_is_utf8(message->designators[i]));
        for (int row = 0; row < 3; row++)
            REQUIRE(fuzz_all_finite(object->covariance[row], 3));
    }
    ++*(long *)count;
}

/* An input that starts as a table of radii does is read as one. */
static long read_radii(ap_text *text) {
    ap_radii *radii = ap_radii_read(text);
    const bounded *radius = ap_radii_find(radii, "1");
    REQUIRE(!radius || bounded_double(*radius) > 0);
    ap_radii_free(radii);
    return radii != NULL;
}

long fuzz_read(ap_text *text) {
    size_t size;
    const char *start = ap_text_peek(text, 1, &size);
    if (strncmp(start, "norad", 5) == 0)
        return read_radii(text);
    long count = 0;
    ap_cdm_sizes sizes = AP_CDM_OWN_SIZES;
    sizes.from_area = strstr(start, "AREA_PC") != NULL;
    ap_cdm_read(text, ap_kv_detect(text, AP_CDM_TELLTALE), sizes, take, &count);
    return count;
}
