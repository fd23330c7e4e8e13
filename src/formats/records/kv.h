/* One reader for records of keys and values: CCSDS KVN and XML, and flat JSON or CSV with the same keys. */
#ifndef AP_FORMATS_RECORDS_KV_H
#define AP_FORMATS_RECORDS_KV_H

#include "formats/records/pair.h"

typedef enum { AP_KV_NONE, AP_KV_KVN, AP_KV_XML, AP_KV_JSON, AP_KV_CSV } ap_kv_syntax;

/** The syntax of the input, from its start; consumes no input. It is CSV when a header has a column
 *  named `marker`, such as MEAN_MOTION. Several names may be joined by '|'. */
ap_kv_syntax ap_kv_detect(ap_text *text, const char *marker);

/** Streams every record of the input to `sink`.
 *
 *  A record starts at a CCSDS_*_VERS line in KVN. It is a cdm, omm, item or row element in XML, an
 *  object in JSON (formats/records/json.h), and a row in CSV. Documents may follow one another.
 */
void ap_kv_read(ap_text *text, ap_kv_syntax syntax, const char *marker, const ap_kv_sink *sink);

#endif
