/* The one way out for bytes: a file that appears whole or not at all, or a stream that is written in place.
 * A failed write stops the job, and after the job has stopped nothing more is written. */
#ifndef AP_REPORT_SINK_H
#define AP_REPORT_SINK_H

#include "jobs/job.h"

/** The terminal on standard output. */
typedef struct {
    size_t width; /* 0 when there is none */
    bool colour;
} ap_display;

/** What a program needs to know of, and what only it knows. Each may be zero. */
typedef struct {
    /** Before an unfinished file is made, and after it is gone, so that a signal's handler can remove it. */
    void (*draft)(const char *path, bool exists);
    void (*terminal)(void); /* before each write to a terminal */
    ap_display display;
} ap_sink_hooks;

enum { AP_MOST_SINKS = 72 }; /* that a command has open at once */

typedef struct ap_sink ap_sink;

/** Standard output for a NULL path. `path` and `hooks` must outlive the result. NULL once the job has
 *  stopped. */
ap_sink *ap_sink_open(ap_job *job, const ap_sink_hooks *hooks, const char *path);

ap_job *ap_sink_job(const ap_sink *sink);

/** That of the hooks for standard output, and none for a sink that was opened by a path. */
ap_display ap_sink_display(const ap_sink *sink);

void ap_sink_write(ap_sink *sink, const char *bytes, size_t count);
void ap_sink_text(ap_sink *sink, const char *text);

/** For a text of under 64 KiB. */
void ap_sink_print(ap_sink *sink, const char *format, ...) AP_FORMAT(2);

enum { AP_SINK_ROOM = 64 };

/** Room for AP_SINK_ROOM bytes at the end. ap_sink_fill keeps the first `count` of them. */
char *ap_sink_room(ap_sink *sink);
void ap_sink_fill(ap_sink *sink, size_t count);

/** Sends what is held to a stream. A file waits, since nobody can see it yet. Takes NULL too. */
void ap_sink_flush(ap_sink *sink);

/** Starts a whole file on its way to the disk, and waits for it to arrive. Closing does both; but several
 * files that all start, then all wait, and then all close take little longer than one. Nothing may be written
 * after. */
void ap_sink_start_sync(ap_sink *sink);
void ap_sink_sync(ap_sink *sink);

/** Puts a file in place if `keep` and the job is going; otherwise leaves what was there. Takes NULL too. */
void ap_sink_close(ap_sink *sink, bool keep);

#endif
