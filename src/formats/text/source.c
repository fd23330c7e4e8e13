#include "formats/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WAIT_MILLISECONDS = 100, CHUNK = 1 << 14 };

bool ap_source_going(const ap_source *source) { return !source->going || source->going(source->context); }

/* A plain open() of a named pipe waits for a writer. With O_NONBLOCK it returns, and poll() does the waiting.
 */
static int open_file(ap_source *source, const char *path) {
    while ((source->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)) < 0) {
        if (errno == EAGAIN) /* a file server holds a lease on the file, and has been asked to give it up */
            poll(NULL, 0, WAIT_MILLISECONDS);
        else if (errno != EINTR)
            return errno;
        if (!ap_source_going(source))
            return AP_SOURCE_STOPPED;
    }
    source->owned = true;
    return 0;
}

int ap_source_open(ap_source *source, const appulse_input *input) {
    if (input->data) {
        source->memory = input->data;
        source->size = input->size;
        return 0;
    }
    if (!input->name)
        return EINVAL;
    source->descriptor = STDIN_FILENO;
    int error = strcmp(input->name, "-") == 0 ? 0 : open_file(source, input->name);
    if (error)
        return error;
    struct stat about;
    source->may_wait = fstat(source->descriptor, &about) != 0 || !S_ISREG(about.st_mode);
    source->size = source->may_wait ? 0 : (size_t)about.st_size;
    return 0;
}

/* As read(), but fails with EAGAIN when nothing comes within the wait. */
static ssize_t read_once(ap_source *source, unsigned char *bytes, size_t room) {
    if (source->memory) {
        size_t left = source->size - source->taken, count = left < room ? left : room;
        memcpy(bytes, source->memory + source->taken, count);
        return (ssize_t)count;
    }
    int ready =
        source->may_wait ? poll(&(struct pollfd){source->descriptor, POLLIN, 0}, 1, WAIT_MILLISECONDS) : 1;
    if (ready == 0)
        errno = EAGAIN;
    return ready > 0 ? read(source->descriptor, bytes, room) : -1;
}

int ap_source_read(ap_source *source, unsigned char *bytes, size_t room, size_t *count) {
    while (ap_source_going(source)) {
        ssize_t got = read_once(source, bytes, room);
        if (got >= 0) {
            *count = (size_t)got;
            source->taken += *count;
            source->exhausted = *count == 0;
            if (source->witness.bytes)
                source->witness.bytes(source->witness.context, bytes, *count);
            return 0;
        }
        if (errno == EAGAIN)
            source->may_wait = true;
        else if (errno != EINTR)
            return errno;
    }
    return AP_SOURCE_STOPPED;
}

/* A pipe or a device may never end, so it is left as it is. */
static void read_rest(ap_source *source) {
    unsigned char bytes[CHUNK];
    for (size_t count; !source->exhausted && !source->may_wait;)
        if (ap_source_read(source, bytes, sizeof bytes, &count) != 0)
            return;
}

void ap_source_close(ap_source *source, bool used) {
    if (source->witness.end && used)
        read_rest(source);
    if (source->witness.end)
        source->witness.end(source->witness.context, used, source->exhausted);
    if (source->owned)
        close(source->descriptor);
}
