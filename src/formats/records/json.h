/* Records in JSON. The input is cut into records here, so that memory stays bounded; cJSON reads each. */
#ifndef AP_FORMATS_RECORDS_JSON_H
#define AP_FORMATS_RECORDS_JSON_H

#include "formats/records/pair.h"

/** Reads flat records, as Space-Track and CelesTrak write them: each member is a pair.
 *
 *  `marker` lists keys that only a record has, joined by '|'. An object that has one only further down, such
 *  as {"count": 2, "data": [...]}, is a wrapper. The records in it are read, however many, and its own plain
 *  members go to the sink's `aside`. A marker such as OBJECT1.X_DOT is a member's member. Records within a
 *  record come after it. A table that is written column by column is refused.
 */
void ap_json_read(ap_text *text, const char *marker, const ap_kv_sink *sink);

/** Reads nested records. Each plain value is a pair whose key is its path, such as ORBIT.ELEMENTS.3.VALUE.
 *  One whose path has over 255 bytes is left out.
 *
 *  A record may have a list of any length as its member `rows`. The other members then come first, as a
 *  record, and each element follows as a record whose paths lack its index: DATA.0, DATA.1 and so on. Only in
 *  an object of over AP_TEXT_LIMIT bytes do members that follow the list come after it, as one more record.
 */
void ap_json_read_nested(ap_text *text, const char *rows, const ap_kv_sink *sink);

#endif
