/* What a page says of the run that made it. */
#ifndef AP_REPORT_HTML_ORIGIN_H
#define AP_REPORT_HTML_ORIGIN_H

#include "report/request.h"

/** A banner, if any input was refused. It belongs at the top. */
void ap_html_refusals(ap_sink *page);

/** The footer: the version, the options, and the inputs with their checksums. */
void ap_html_origin(ap_sink *page, const ap_request *request);

#endif
