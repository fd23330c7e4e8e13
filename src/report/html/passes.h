/* The page of `screen` and `collide`: distance against time, and a table of the closest or riskiest passes.
 */
#ifndef AP_REPORT_HTML_PASSES_H
#define AP_REPORT_HTML_PASSES_H

#include "jobs/spill.h"
#include "report/html/page.h"

enum { AP_PASS_TEXT = 160, AP_PASSES_LISTED = 100 };

typedef struct {
    double time, distance;
} ap_spot;

/** A pass in words. */
typedef struct {
    ap_spot spot;
    char first[AP_PASS_TEXT], second[AP_PASS_TEXT], time[AP_PASS_TEXT], warnings[AP_PASS_TEXT];
    char risk[AP_PASS_TEXT], basis[AP_PASS_TEXT]; /* on a page that is by risk */
    double speed, rank;
} ap_pass;

typedef struct {
    ap_sink *sink;
    const void *subject;    /* of the job's table */
    bool by_risk;           /* and not by distance */
    size_t count, left_out; /* records that are passes, and that are not */
    double farthest, latest;
    ap_spill spots; /* they can be drawn only when the extent of all is known */
    int listed;
    ap_pass first[AP_PASSES_LISTED];
} ap_passes;

/** Starts the page. NULL when memory runs out. */
ap_passes *ap_passes_open(ap_sink *sink, const char *title, const void *subject);

/** Returns where to put the pass in words, if its `rank` is among the lowest so far; else NULL. */
ap_pass *ap_passes_add(ap_passes *passes, ap_spot spot, double rank);

typedef struct {
    const char *summary;
    const char *time_name, *distance_name, *speed_name; /* with their units */
    double span;
} ap_pass_legend;

/** Writes the rest of the page. Returns whether there were any passes. */
bool ap_passes_write(ap_passes *passes, const ap_pass_legend *legend);

void ap_passes_free(void *passes);

#endif
