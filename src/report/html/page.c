#include "report/html/page.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/text/decode.h"
#include "report/html/style.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\"/>\n";

void ap_html_markup(ap_sink *page, const char *markup) { ap_sink_text(page, markup); }

void ap_html_text(ap_sink *page, const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    for (size_t left = strlen(text), length; left > 0; at += length, left -= length) {
        length = ap_utf8_length(at, left);
        if (length == 0 || *at < ' ' || *at == 0x7f) {
            ap_html_markup(page, *at == '\n' || *at == '\t' ? " " : "\xef\xbf\xbd");
            length = 1;
        } else if (strchr("<>&\"'", *at)) {
            ap_sink_print(page, "&#%d;", *at);
        } else {
            ap_sink_write(page, (const char *)at, length);
        }
    }
}

void ap_html_element(ap_sink *page, const char *tag, const char *format, ...) {
    char text[2001];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ap_sink_print(page, "<%s>", tag);
    ap_html_text(page, text);
    ap_sink_print(page, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void ap_html_open(ap_sink *page, const char *title) {
    ap_html_markup(page, head);
    ap_html_style(page);
    ap_html_element(page, "title", "%s", title);
    ap_html_markup(page, "\n</head>\n<body>\n");
    ap_html_element(page, "h1", "%s", title);
}

void ap_html_close(ap_sink *page) { ap_html_markup(page, "</body>\n</html>\n"); }

void ap_html_banner_start(ap_sink *page, const char *tone) {
    ap_sink_print(page, "\n<div class=\"banner %s\">", tone);
}

void ap_html_banner_end(ap_sink *page) { ap_html_markup(page, "</div>\n"); }

void ap_html_fold_start(ap_sink *page, size_t count, const char *things) {
    ap_sink_print(page, "<details><summary>%zu %s</summary>\n", count, things);
}

void ap_html_fold_end(ap_sink *page) { ap_html_markup(page, "</details>\n"); }

void ap_html_table_start(ap_sink *page, const char *const *headings) {
    ap_html_markup(page, "<div class=\"results\"><table>\n<thead><tr>");
    for (; *headings; headings++)
        ap_html_element(page, "th", "%s", *headings);
    ap_html_markup(page, "</tr></thead><tbody>\n");
}

void ap_html_table_end(ap_sink *page) { ap_html_markup(page, "</tbody></table></div>\n"); }

void ap_html_codes_cell(ap_sink *page, const char *codes) {
    ap_html_markup(page, "<td class=\"codes\">");
    while (*codes) {
        int length = (int)strcspn(codes, ";");
        ap_html_element(page, "span", "%.*s", length, codes);
        codes += length + (codes[length] == ';');
        ap_html_markup(page, *codes ? " " : "");
    }
    ap_html_markup(page, "</td>");
}

void ap_html_fact(ap_sink *page, const char *label, const char *text) {
    ap_html_markup(page, "<tr>");
    ap_html_element(page, "th", "%s", label);
    ap_html_element(page, "td", "%s", *text ? text : "\xc2\xa0");
    ap_html_markup(page, "</tr>\n");
}
