#include "terminal.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "ranks.h"
#include "report/printable.h"

static const char *command_name = "";
static bool bar_shown;

static bool takes_escapes(void) {
    const char *kind = getenv("TERM");
    return !kind || strcmp(kind, "dumb") != 0;
}

static size_t terminal_width(void) {
    enum { USUAL_WIDTH = 80 };
    const char *stated = getenv("COLUMNS");
    char *end;
    long width = stated ? strtol(stated, &end, 10) : 0;
    if (width > 0 && width <= USHRT_MAX && !*end)
        return (size_t)width;
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
}

ap_display cli_display(void) {
    const char *no_colour = getenv("NO_COLOR");
    /* A launcher may gather the output through a pseudo-terminal, on its way to a file. */
    if (!isatty(STDOUT_FILENO) || cli_ranks_launched())
        return (ap_display){0};
    return (ap_display){terminal_width(), takes_escapes() && !(no_colour && *no_colour)};
}

void cli_set_command(const char *name) { command_name = name; }

void cli_wipe_bar(void) {
    if (bar_shown)
        fputs("\r\033[K", stderr);
    bar_shown = false;
}

static void print(void *context, const appulse_diagnostic *d) {
    (void)context;
    char place[32] = "", text[8192];
    if (d->line > 0)
        snprintf(place, sizeof place, ":%ld", d->line);
    snprintf(text, sizeof text, "appulse: %.4096s%s%s%s%.2048s", d->file ? d->file : "", place,
             d->file ? ": " : "", d->severity == APPULSE_WARNING ? "warning: " : "", d->text);
    ap_make_printable(text);
    cli_wipe_bar();
    fprintf(stderr, "%s\n", text);
    if (d->severity == APPULSE_MISUSE)
        fprintf(stderr, "Try 'appulse %s%s--help'.\n", command_name, *command_name ? " " : "");
}

void cli_usage_error(const char *format, ...) {
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    print(NULL, &(appulse_diagnostic){.severity = APPULSE_MISUSE, .text = text});
    cli_exit(CLI_WRONG_USAGE);
}

static int draw_bar(void *context, const char *stage, double share) {
    (void)context;
    enum { WIDTH = 30 };
    static double next_drawing;
    if (!stage || next_drawing == INFINITY)
        return 0;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (next_drawing == 0)
        next_drawing = isatty(STDERR_FILENO) && takes_escapes() ? now + 0.5 : INFINITY;
    if (now < next_drawing)
        return 0;
    next_drawing = now + 0.1;
    char bar[WIDTH + 1] = "";
    memset(bar, '#', (size_t)(share * WIDTH));
    fprintf(stderr, "\r%s [%-*s] %3.0f%%\033[K", stage, WIDTH, bar, floor(100 * share));
    bar_shown = true;
    return 0;
}

const appulse_listener cli_listener = {.diagnostic = print, .progress = draw_bar};
