#include "report/html/origin.h"

#include <string.h>

#include "report/html/page.h"

/* A sum takes about 150 bytes of the page, so a huge folder is not listed to its end. */
enum { OPEN_INPUTS = 5, LISTED_INPUTS = 5000 };

void ap_html_refusals(ap_sink *page) {
    if (!ap_sink_job(page)->refused)
        return;
    ap_html_banner_start(page, "incomplete");
    ap_html_element(page, "h2", "Some input was refused, so this page may be incomplete");
    ap_html_element(page, "p",
                    "What was refused could be worse than anything here, or could replace it. The program's "
                    "messages give each file, line and cause.");
    ap_html_banner_end(page);
}

/* The page's own name, the threads and the vector path change nothing on it, so they are left out. */
static void write_options(ap_sink *page, const ap_settings *settings) {
    bool any = false;
    ap_html_markup(page, "<tr><th>Options</th><td>");
    for (const ap_setting *s = settings->of; s->option; s++) {
        if (!s->text || strcmp(s->option->name, "--report") == 0)
            continue;
        ap_sink_print(page, "%s<code>%s", any ? " " : "", s->option->name);
        if (s->option->argument) {
            ap_html_markup(page, " ");
            ap_html_text(page, s->text);
        }
        ap_html_markup(page, "</code>");
        any = true;
    }
    ap_sink_print(page, "%s</td></tr>\n", any ? "" : "none");
}

static void write_input(ap_sink *page, const ap_ledger_entry *input) {
    ap_html_markup(page, "<li>");
    ap_html_text(page, input->name);
    ap_sink_print(page, input->whole ? ", %llu bytes" : ", of which only the first %llu bytes were read",
                  (unsigned long long)input->size);
    ap_sink_print(page, "<code>%s</code></li>\n", input->sha256);
}

static void write_inputs(ap_sink *page, const ap_ledger *ledger) {
    if (ledger->count == 0)
        return;
    bool folded = ledger->count > OPEN_INPUTS;
    if (folded)
        ap_html_fold_start(page, ledger->count, "inputs, each with its SHA-256");
    else
        ap_html_element(page, "p", "%s SHA-256:",
                        ledger->count == 1 ? "The input, with its" : "The inputs, each with its");
    ap_html_markup(page, "<ul class=\"inputs\">\n");
    size_t listed = 0;
    for (const ap_ledger_entry *input = ledger->first; input && listed < LISTED_INPUTS;
         input = input->next, listed++)
        write_input(page, input);
    ap_html_markup(page, "</ul>\n");
    if (listed < ledger->count)
        ap_html_element(page, "p", "Not listed, for lack of room: %zu.", ledger->count - listed);
    if (folded)
        ap_html_fold_end(page);
}

void ap_html_origin(ap_sink *page, const ap_request *request) {
    ap_html_markup(page, "<footer id=\"origin\"><h2>What made this page</h2>\n<table>\n");
    ap_html_fact(page, "Program", "appulse " APPULSE_VERSION);
    ap_html_fact(page, "Command", request->kind->name);
    write_options(page, &request->settings);
    ap_html_markup(page, "</table>\n");
    write_inputs(page, &ap_sink_job(page)->ledger);
    ap_html_markup(page, "</footer>\n");
}
