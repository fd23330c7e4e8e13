/* Conjunction messages in KVN, XML, JSON and CSV. */
#include <math.h>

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

long fuzz_read(ap_text *text) {
    long count = 0;
    ap_cdm_read(text, ap_kv_detect(text, AP_CDM_TELLTALE), AP_CDM_OWN_SIZES, take, &count);
    return count;
}
