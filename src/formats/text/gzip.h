/* Unpacks gzip (RFC 1952) as it comes from a source, member after member, in about 60 KB of memory. */
#ifndef AP_FORMATS_TEXT_GZIP_H
#define AP_FORMATS_TEXT_GZIP_H

#include "formats/text/source.h"

typedef struct ap_gzip ap_gzip;

/** The most bytes that are taken from the source at once. */
enum { AP_GZIP_CHUNK = 1 << 14 };

/** Returned in place of an errno. With AP_GZIP_TRAILING, every member was whole and other bytes follow. */
enum { AP_GZIP_CUT_OFF = AP_SOURCE_STOPPED - 3, AP_GZIP_CORRUPT, AP_GZIP_TRAILING };

bool ap_is_gzip(const unsigned char *bytes, size_t count);

/** Starts with the `count` <= AP_GZIP_CHUNK bytes that the source has given so far. NULL when memory runs
 * out.
 */
ap_gzip *ap_gzip_open(ap_source *source, const unsigned char *bytes, size_t count);
void ap_gzip_close(ap_gzip *gzip);

/** As ap_source_read. A member's checksum follows its bytes, so AP_GZIP_CORRUPT puts in doubt those that were
 *  given before. */
int ap_gzip_read(ap_gzip *gzip, unsigned char *bytes, size_t room, size_t *count);

#endif
