/* What the terminal is like; and standard error, with its diagnostics and progress bar. For the main thread
 * only. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include <appulse/records.h>

#include "report/sink.h"

enum { CLI_REFUSED = 1, CLI_WRONG_USAGE = 2 }; /* exit statuses */

/** Prints each diagnostic. Draws a bar once the work has lasted half a second, if standard error is a
 *  terminal. */
extern const appulse_listener cli_listener;

/** The terminal on standard output, by the system and by COLUMNS, NO_COLOR and TERM. */
ap_display cli_display(void);

/** Names the command whose help a usage error points to. */
void cli_set_command(const char *name);

_Noreturn void cli_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

void cli_wipe_bar(void);

#endif
