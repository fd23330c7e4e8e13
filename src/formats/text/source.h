/* The bytes of an input: a file, a pipe, a terminal or memory. A wait for them can be given up. */
#ifndef AP_FORMATS_TEXT_SOURCE_H
#define AP_FORMATS_TEXT_SOURCE_H

#include <appulse/input.h>
#include <stdbool.h>

/** Sees an input's bytes as they are stored. */
typedef struct {
    void (*bytes)(void *context, const unsigned char *bytes, size_t count);
    /** The last call. `used` is false for an input that was only looked at. `whole` is false when some bytes
     *  were not seen: the job stopped, a read failed, or a reader gave up on a pipe. */
    void (*end)(void *context, bool used, bool whole);
    void *context;
} ap_witness;

typedef struct {
    bool (*going)(void *context); /* may be NULL */
    void *context;
    const unsigned char *memory; /* NULL for a file */
    int descriptor;
    bool owned, may_wait, exhausted;
    ap_witness witness; /* may be zero */
    size_t size, taken; /* in bytes; the size is 0 when it is not known */
} ap_source;

/** Returned in place of an errno when `going` has said no. */
enum { AP_SOURCE_STOPPED = -1 };

/** Opens `input` for a source that is zero but for `going` and `context`. Returns 0, or an errno. */
int ap_source_open(ap_source *source, const appulse_input *input);

/** The witness of a file that was `used` first sees whatever was left unread. */
void ap_source_close(ap_source *source, bool used);

/** Asks `going`. */
bool ap_source_going(const ap_source *source);

/** Reads up to `room` bytes; `*count` is 0 at the end. Returns 0, or an errno. */
int ap_source_read(ap_source *source, unsigned char *bytes, size_t room, size_t *count);

#endif
