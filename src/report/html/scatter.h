/* Any number of points on a plot of the usual size, in constant memory and markup: dots where they can be
 * told apart, and shaded cells where they cannot. */
#ifndef AP_REPORT_HTML_SCATTER_H
#define AP_REPORT_HTML_SCATTER_H

#include "report/html/plot.h"

enum {
    AP_SCATTER_CELL = 12, /* pixels each way */
    AP_SCATTER_COLUMNS = AP_PLOT_WIDTH / AP_SCATTER_CELL,
    AP_SCATTER_ROWS = AP_PLOT_HEIGHT / AP_SCATTER_CELL,
    AP_SCATTER_DOTS = 1000, /* up to this many, every point is a dot */
    AP_SCATTER_KEY_SIZE = 1024
};

/** Starts as zeros, but for `plot`, which has been started. */
typedef struct {
    const ap_plot *plot;
    size_t count;
    double first[AP_SCATTER_DOTS][2];
    struct {
        size_t count;
        double first[2];
    } cells[AP_SCATTER_COLUMNS][AP_SCATTER_ROWS];
} ap_scatter;

/** A point outside the axes counts in the nearest cell. */
void ap_scatter_add(ap_scatter *scatter, double x, double y);

/** Also gives the key to the shades, for ap_plot_end_with_key. It is empty when nothing is shaded. */
void ap_scatter_draw(const ap_scatter *scatter, char key[AP_SCATTER_KEY_SIZE]);

#endif
