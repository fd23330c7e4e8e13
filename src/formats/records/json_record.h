/* A flat record in JSON, with the lists, objects and other records that it holds. */
#ifndef AP_FORMATS_RECORDS_JSON_RECORD_H
#define AP_FORMATS_RECORDS_JSON_RECORD_H

#include "formats/records/json_value.h"

/** Sends a parsed object as a record, and then each record within it. `marker` is as for ap_json_read. */
void ap_json_send_record(ap_json_value *value, const char *marker, const ap_kv_sink *sink);

/** Whether JSON starts as a table by columns does: with a member that is a list or object of plain values. */
bool ap_json_starts_as_columns(const char *json);

void ap_json_refuse_columns(ap_text *text, long line);

#endif
