/* The plots on the pages of `screen` and `collide`: every pass against its time. */
#ifndef AP_REPORT_HTML_PASSES_H
#define AP_REPORT_HTML_PASSES_H

#include "jobs/spill.h"
#include "report/html/page.h"

enum { AP_PASSES_LISTED = 100, AP_PASSES_NUMBERED = 10, AP_PASS_TIP_SIZE = 400 };

typedef enum { AP_PASS_DISTANCE, AP_PASS_SPEED, AP_PASS_RISK, AP_PASS_MEASURES } ap_pass_measure;

/** The risk is a logarithm to base 10, and NaN where there is none. */
typedef struct {
    double time, of[AP_PASS_MEASURES];
} ap_spot;

typedef struct {
    ap_sink *page;
    size_t count;
    double latest, lowest[AP_PASS_MEASURES], highest[AP_PASS_MEASURES];
    ap_spill spots; /* they can be drawn only when the extent of all is known */
} ap_passes;

ap_passes ap_passes_open(ap_sink *page);
void ap_passes_add(ap_passes *passes, const ap_spot *spot);
void ap_passes_free(ap_passes *passes);

typedef struct {
    const char *noun;                                /* for one pass */
    const char *time_name, *names[AP_PASS_MEASURES]; /* of the axes, with their units */
    double span, now;                                /* `now` is marked if it is within the span */
    size_t marked;                                   /* how many head the page's table, and are numbered */
    struct {
        ap_spot spot;
        char tip[AP_PASS_TIP_SIZE];
    } marks[AP_PASSES_NUMBERED];
} ap_pass_legend;

/** Two plots, side by side where there is room. */
void ap_passes_draw(ap_passes *passes, const ap_pass_legend *legend, ap_pass_measure left,
                    ap_pass_measure right);

/** Puts an item among the first `most` of a list that is kept in the order of qsort's `compare`, after its
 *  equals. It is dropped if it belongs further down. */
void ap_keep_foremost(void *list, size_t *count, size_t most, const void *item, size_t size,
                      int (*compare)(const void *, const void *));

#endif
