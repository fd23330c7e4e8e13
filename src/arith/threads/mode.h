/* The floating-point mode of OpenMP's threads.
 *
 * They are shared with the rest of the process, and keep the mode in which they were started or last left. So
 * that the caller's mode is the default says nothing of theirs. Each thread of a parallel region calls
 * ap_mode_enter before its work, and ap_mode_leave after it.
 */
#ifndef AP_ARITH_THREADS_MODE_H
#define AP_ARITH_THREADS_MODE_H

#include <fenv.h>
#include <stdbool.h>

typedef struct {
    bool changed;
    fenv_t before;
} ap_mode;

/** Gives this thread the mode of ap_default_rounding. */
ap_mode ap_mode_enter(void);

/** Gives it back the mode that it had. */
void ap_mode_leave(const ap_mode *mode);

#endif
