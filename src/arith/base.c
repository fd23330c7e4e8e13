#include <appulse/base.h>

#include "arith/dispatch.h"

const char *appulse_status_text(appulse_status status) {
    switch (status) {
    case APPULSE_OK:
        return "success";
    case APPULSE_BAD_INPUT:
        return "an input is out of its domain";
    case APPULSE_WIDE:
        return "the enclosure is valid but wide";
    case APPULSE_UNSUPPORTED:
        return "not supported with this processor, build, floating-point mode or mix of options";
    case APPULSE_OUT_OF_RANGE:
        return "the answer lies past a limit";
    case APPULSE_NO_MEMORY:
        return "out of memory";
    case APPULSE_CANCELLED:
        return "cancelled";
    case APPULSE_INCOMPLETE:
        return "some input was refused";
    case APPULSE_FAILED:
        return "the work could not go on";
    }
    return "unknown status";
}

appulse_simd appulse_simd_best(void) { return ap_simd_best(); }
