#include "formats/text/gzip.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { FIRST_BYTE = 0x1f, SECOND_BYTE = 0x8b };
enum { GZIP_ONLY = 16 + MAX_WBITS }; /* zlib's way to ask for that wrapper */

struct ap_gzip {
    ap_source *source;
    z_stream stream;
    bool in_member;
    unsigned char packed[AP_GZIP_CHUNK];
};

bool ap_is_gzip(const unsigned char *bytes, size_t count) {
    return count >= 2 && bytes[0] == FIRST_BYTE && bytes[1] == SECOND_BYTE;
}

ap_gzip *ap_gzip_open(ap_source *source, const unsigned char *bytes, size_t count) {
    ap_gzip *gzip = calloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->stream, GZIP_ONLY) != Z_OK) {
        free(gzip);
        return NULL;
    }
    gzip->source = source;
    gzip->stream.next_in = memcpy(gzip->packed, bytes, count);
    gzip->stream.avail_in = (uInt)count;
    return gzip;
}

void ap_gzip_close(ap_gzip *gzip) {
    if (gzip)
        inflateEnd(&gzip->stream);
    free(gzip);
}

/* A chunk can unpack to a thousand times its size, so the caller may cancel even when none is needed. */
static int refill(ap_gzip *gzip) {
    if (gzip->stream.avail_in > 0 || gzip->source->exhausted)
        return ap_source_going(gzip->source) ? 0 : AP_SOURCE_STOPPED;
    size_t count = 0;
    int error = ap_source_read(gzip->source, gzip->packed, sizeof gzip->packed, &count);
    gzip->stream.next_in = gzip->packed;
    gzip->stream.avail_in = (uInt)count;
    return error;
}

/* Passes over the zeros with which tapes and some servers pad a file. */
static int find_member(ap_gzip *gzip) {
    z_stream *stream = &gzip->stream;
    for (; stream->avail_in > 0 && *stream->next_in == 0; stream->avail_in--)
        stream->next_in++;
    if (stream->avail_in == 0)
        return 0;
    if (*stream->next_in != FIRST_BYTE)
        return AP_GZIP_TRAILING;
    inflateReset(stream);
    gzip->in_member = true;
    return 0;
}

static int unpack(ap_gzip *gzip) {
    int status = inflate(&gzip->stream, Z_NO_FLUSH);
    gzip->in_member = status != Z_STREAM_END;
    if (status == Z_BUF_ERROR) /* no headway without more bytes */
        return gzip->source->exhausted ? AP_GZIP_CUT_OFF : 0;
    return status == Z_OK || status == Z_STREAM_END ? 0 : status == Z_MEM_ERROR ? ENOMEM : AP_GZIP_CORRUPT;
}

int ap_gzip_read(ap_gzip *gzip, unsigned char *bytes, size_t room, size_t *count) {
    z_stream *stream = &gzip->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)room;
    int error = 0;
    while (!error && stream->avail_out == room) {
        error = refill(gzip);
        if (!error && !gzip->in_member && stream->avail_in == 0)
            break;
        if (!error && !gzip->in_member)
            error = find_member(gzip);
        if (!error && gzip->in_member)
            error = unpack(gzip);
    }
    *count = error ? 0 : room - stream->avail_out;
    return error;
}
