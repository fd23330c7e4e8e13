/* CCSDS XML. Each element without children is a pair. */
#ifndef AP_FORMATS_RECORDS_XML_H
#define AP_FORMATS_RECORDS_XML_H

#include "formats/records/pair.h"

/** The first line of a text that starts a document of messages, as within a mail; or NULL. */
const char *ap_xml_start(const char *text);

void ap_xml_read(ap_text *text, const ap_kv_sink *sink);

#endif
