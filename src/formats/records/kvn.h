/* CCSDS keyword = value notation (KVN). */
#ifndef AP_FORMATS_RECORDS_KVN_H
#define AP_FORMATS_RECORDS_KVN_H

#include "formats/records/pair.h"

/** The length of the spaces at a line's start, and of the marks that quote it in a mail. */
static inline size_t ap_kvn_indent(const char *line) {
    size_t length = 0;
    while (line[length] == ' ' || line[length] == '\t' || line[length] == '>')
        length++;
    return length;
}

void ap_kvn_read(ap_text *text, const ap_kv_sink *sink);

#endif
