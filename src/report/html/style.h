/* The style sheet of every page. */
#ifndef AP_REPORT_HTML_STYLE_H
#define AP_REPORT_HTML_STYLE_H

#include "report/sink.h"

/** The whole <style> element. */
void ap_html_style(ap_sink *page);

#endif
