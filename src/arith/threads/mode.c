#include "arith/threads/mode.h"

#include "arith/ieee.h"

ap_mode ap_mode_enter(void) {
    ap_mode mode = {.changed = !ap_default_rounding()};
    if (mode.changed) {
        fegetenv(&mode.before);
        fesetenv(FE_DFL_ENV);
    }
    return mode;
}

void ap_mode_leave(const ap_mode *mode) {
    if (mode->changed)
        fesetenv(&mode->before);
}
