/* The readable report on a single message. */
#ifndef AP_REPORT_ASSESS_FACTS_H
#define AP_REPORT_ASSESS_FACTS_H

#include "jobs/assess/assessment.h"
#include "report/sink.h"

/** Where labelled lines go. An empty label goes on from the line before, and an empty text is a gap. */
typedef struct {
    ap_sink *file;
    void (*put)(ap_sink *file, const char *label, const char *text);
} ap_lines;

/** All but the warnings. It takes a table's row too. */
void ap_list_facts(const ap_risk_options *options, const ap_assessment *c, const ap_lines *out);

/** The same as plain text, with the warnings. On a terminal, it is wrapped to the width. */
void ap_write_facts(ap_sink *file, const ap_assess_plan *plan, const ap_assessment *c);

#endif
