/* CCSDS keyword = value notation (KVN). */
#ifndef AP_FORMATS_RECORDS_KVN_H
#define AP_FORMATS_RECORDS_KVN_H

#include "formats/records/pair.h"

void ap_kvn_read(ap_text *text, const ap_kv_sink *sink);

#endif
