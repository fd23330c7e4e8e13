/* Which of a job's diagnostics a command passes on. Refusals, failures and misuses always are. */
#ifndef AP_REPORT_DIAGNOSTICS_H
#define AP_REPORT_DIAGNOSTICS_H

#include <appulse/records.h>
#include <stdbool.h>

typedef enum { AP_USUAL, AP_QUIET, AP_VERBOSE } ap_verbosity;

enum { AP_WARNINGS_SHOWN = 3, AP_MOST_WARNING_KINDS = 64 };

/** Set the first three fields, and leave the others zero. */
typedef struct {
    appulse_listener listener;
    ap_verbosity verbosity;
    bool on_terminal; /* only there are repeats counted: a script may look for each warning in a pipe */

    const char *summary; /* the line that the results will end with, or NULL; no note need say the same */
    size_t refusals, kind_count;
    struct {
        char code[32], field[64];
        size_t count;
    } kinds[AP_MOST_WARNING_KINDS];
} ap_diagnostics;

/** A listener for the job. It hands all else to the one in `diagnostics`, but no progress when quiet. */
appulse_listener ap_diagnostics_listener(ap_diagnostics *diagnostics);

/** Gives a warning with the count of each kind that was held back. */
void ap_diagnostics_finish(const ap_diagnostics *all);

#endif
