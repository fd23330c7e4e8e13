#define _GNU_SOURCE // NOLINT: for sync_file_range
#include "report/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "report/target.h"

enum {
    BUFFER_SIZE = 1 << 16,
    WRITEBACK_BYTES = 8 << 20,
    NAME_KEPT = 200,
    DRAFT_TRIES = 100,
    WAIT_MILLISECONDS = 100
};

struct ap_sink {
    ap_job *job;
    const ap_sink_hooks *hooks;
    const char *name;
    ap_target target;
    char draft[PATH_MAX]; /* the file that is renamed to the target; empty when writing in place */
    int descriptor;
    ap_display display;
    bool is_terminal, synced;
    size_t used, unsent; /* bytes in the buffer; and written since the last start_writeback */
    char buffer[BUFFER_SIZE];
};

static void fail(const ap_sink *sink) {
    ap_job_fail(sink->job, "cannot-write", (ap_place){.file = sink->name}, "cannot write: %s",
                strerror(errno));
}

static void tell_of_draft(const ap_sink *sink, bool exists) {
    if (sink->hooks->draft)
        sink->hooks->draft(sink->draft, exists);
}

/* The draft is hidden, so that a job which reads its folder passes it by. mkstemp would not do: it ignores
 * the umask, and no thread can learn that without changing it for all. */
static void open_draft(ap_sink *sink) {
    const ap_target *target = &sink->target;
    const char *last = strrchr(target->path, '/') + 1;
    mode_t mode = target->exists ? target->about.st_mode & 0777 : 0666;
    for (int tries = 0; sink->descriptor < 0 && tries < DRAFT_TRIES && (tries == 0 || errno == EEXIST);
         tries++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        if (snprintf(sink->draft, sizeof sink->draft, "%.*s.%.*s.%x-%lx", (int)(last - target->path),
                     target->path, NAME_KEPT, last, (unsigned)getpid(), now.tv_nsec + tries) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return;
        }
        tell_of_draft(sink, true); /* first, since a signal may come as the file is made */
        sink->descriptor = open(sink->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (sink->descriptor < 0)
            tell_of_draft(sink, false);
    }
    if (sink->descriptor >= 0 && target->exists)
        fchmod(sink->descriptor, mode); /* past the umask; some file systems have no modes */
}

/* Opening a pipe waits for its reader. */
static void open_stream(ap_sink *sink) {
    do
        sink->descriptor = open(sink->target.path, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    while (sink->descriptor < 0 && errno == EINTR && ap_job_progress(sink->job, NULL, 0));
}

ap_sink *ap_sink_open(ap_job *job, const ap_sink_hooks *hooks, const char *path) {
    ap_sink *sink = ap_job_going(job) ? ap_job_resize(job, NULL, 1, sizeof *sink) : NULL;
    if (!sink)
        return NULL;
    sink->job = job, sink->hooks = hooks, sink->name = path ? path : "standard output";
    sink->descriptor = -1, sink->draft[0] = '\0', sink->used = sink->unsent = 0, sink->synced = false;
    if (ap_target_find(path, &sink->target)) {
        if (sink->target.kind == AP_TARGET_DESCRIPTOR)
            sink->descriptor = sink->target.descriptor;
        else
            (sink->target.kind == AP_TARGET_FILE ? open_draft : open_stream)(sink);
    }
    if (sink->descriptor < 0) {
        fail(sink);
        free(sink);
        return NULL;
    }
    sink->is_terminal = !*sink->draft && isatty(sink->descriptor);
    sink->display = path ? (ap_display){0} : hooks->display;
    return sink;
}

ap_job *ap_sink_job(const ap_sink *sink) { return sink->job; }
ap_display ap_sink_display(const ap_sink *sink) { return sink->display; }

static void write_all(ap_sink *sink, const char *bytes, size_t count) {
    if (count > 0 && sink->is_terminal && sink->hooks->terminal)
        sink->hooks->terminal();
    while (count > 0 && ap_job_going(sink->job)) {
        ssize_t written = write(sink->descriptor, bytes, count);
        if (written > 0)
            bytes += written, count -= (size_t)written;
        else if (errno == EAGAIN) /* a descriptor that was handed to us may not block */
            poll(&(struct pollfd){sink->descriptor, POLLOUT, 0}, 1, WAIT_MILLISECONDS);
        else if (errno != EINTR)
            fail(sink);
        if (count > 0)
            ap_job_progress(sink->job, NULL, 0);
    }
}

/* Only a hint, so that the disk works while the job does. The sync reports any fault. */
static void start_writeback(ap_sink *sink) {
#ifdef SYNC_FILE_RANGE_WRITE
    sync_file_range(sink->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
    sink->unsent = 0;
}

static void write_buffer(ap_sink *sink) {
    write_all(sink, sink->buffer, sink->used);
    if (*sink->draft && (sink->unsent += sink->used) > WRITEBACK_BYTES)
        start_writeback(sink);
    sink->used = 0;
}

void ap_sink_write(ap_sink *sink, const char *bytes, size_t count) {
    if (sink->used + count > BUFFER_SIZE)
        write_buffer(sink);
    if (count > BUFFER_SIZE) {
        write_all(sink, bytes, count);
        return;
    }
    memcpy(sink->buffer + sink->used, bytes, count);
    sink->used += count;
}

void ap_sink_text(ap_sink *sink, const char *text) { ap_sink_write(sink, text, strlen(text)); }

char *ap_sink_room(ap_sink *sink) {
    if (sink->used + AP_SINK_ROOM > BUFFER_SIZE)
        write_buffer(sink);
    return sink->buffer + sink->used;
}

void ap_sink_fill(ap_sink *sink, size_t count) { sink->used += count; }

void ap_sink_print(ap_sink *sink, const char *format, ...) {
    for (;;) {
        size_t room = BUFFER_SIZE - sink->used;
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(sink->buffer + sink->used, room, format, arguments);
        va_end(arguments);
        if (length >= 0 && (size_t)length < room) {
            sink->used += (size_t)length;
            return;
        }
        if (sink->used == 0) {
            errno = EOVERFLOW;
            fail(sink);
            return;
        }
        write_buffer(sink);
    }
}

void ap_sink_flush(ap_sink *sink) {
    if (sink && !*sink->draft)
        write_buffer(sink);
}

void ap_sink_start_sync(ap_sink *sink) {
    write_buffer(sink);
    start_writeback(sink);
}

/* Without the sync, a crash soon after the rename could leave an empty file in place of the older one. */
void ap_sink_sync(ap_sink *sink) {
    write_buffer(sink);
    if (*sink->draft && !sink->synced && ap_job_going(sink->job) && fsync(sink->descriptor) != 0 &&
        errno != EINVAL && errno != ENOTSUP)
        fail(sink);
    sink->synced = true;
}

static void close_draft(ap_sink *sink, bool keep) {
    if (keep)
        ap_sink_sync(sink);
    if (close(sink->descriptor) != 0 && keep)
        fail(sink);
    if (keep && ap_job_going(sink->job) && rename(sink->draft, sink->target.path) != 0)
        fail(sink);
    if (!keep || !ap_job_going(sink->job))
        unlink(sink->draft);
    tell_of_draft(sink, false);
}

void ap_sink_close(ap_sink *sink, bool keep) {
    if (!sink)
        return;
    ap_sink_flush(sink);
    if (*sink->draft)
        close_draft(sink, keep);
    else if (sink->target.kind == AP_TARGET_STREAM && close(sink->descriptor) != 0)
        fail(sink);
    free(sink);
}
