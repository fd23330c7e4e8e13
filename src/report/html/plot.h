/* A plot in inline SVG. Whatever lies outside the axes is clipped. A `style` is a class of the page. */
#ifndef AP_REPORT_HTML_PLOT_H
#define AP_REPORT_HTML_PLOT_H

#include "report/html/page.h"

typedef struct {
    const char *name;
    double low, high;
    bool logarithmic; /* then every value on this axis is a logarithm to base 10 */
} ap_plot_axis;

enum { AP_PLOT_MOST_TAKEN = 32 };

typedef struct {
    double left, top, right, bottom;
} ap_plot_box;

/** Set the first five fields, and leave the others zero. */
typedef struct {
    ap_sink *page;
    int width, height; /* of the area within the axes, in pixels */
    ap_plot_axis x, y;

    int taken_count;
    ap_plot_box taken[AP_PLOT_MOST_TAKEN]; /* by marks and labels */
} ap_plot;

/** The size of a plot that fills half the page. */
enum { AP_PLOT_WIDTH = 432, AP_PLOT_HEIGHT = 240 };

/** Draws the axes, after giving an empty range some room. */
void ap_plot_start(ap_plot *p, const char *heading);
void ap_plot_end(const ap_plot *p, const char *caption);

/** `key` follows the caption, and is markup of our own. */
void ap_plot_end_with_key(const ap_plot *p, const char *caption, const char *key);

/** In pixels from the area's top left corner. */
double ap_plot_x(const ap_plot *p, double x);
double ap_plot_y(const ap_plot *p, double y);

void ap_plot_line(const ap_plot *p, const char *style, int count, const double *x, const double *y);

/** An ellipse, or the rectangle around it. A half axis is drawn at least a pixel long. */
void ap_plot_shape(const ap_plot *p, const char *style, bool rectangle, double x, double y, double half_x,
                   double half_y);

/** `tip` shows under the pointer, and may be NULL. */
void ap_plot_point(const ap_plot *p, const char *style, double x, double y, double pixels, const char *tip);

/** A large point, which later labels keep clear of. */
void ap_plot_mark(ap_plot *p, const char *style, double x, double y, const char *tip);

/** Text beside a point: above or below it as asked, or else wherever there is room. It is left out if there
 *  is none. */
void ap_plot_label(ap_plot *p, double x, double y, bool below, const char *text);

#endif
