#include "report/html/plot.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LEFT = 72, RIGHT = 24, TOP = 28, BOTTOM = 44, PIXELS_BETWEEN_TICKS = 80 };

/* In pixels. A letter is as large as on a narrow screen. */
enum { MARK_RADIUS = 5, LABEL_GAP = 6, LETTER_WIDTH = 9, LETTER_HEIGHT = 13 };

/* Far enough outside to keep a line's direction, and near enough for any browser. A NaN goes there too. */
static double tame(double pixels) { return fmax(-1e5, fmin(pixels, 1e5)); }

static double share_of(const ap_plot_axis *axis, double value) {
    return (value - axis->low) / (axis->high - axis->low);
}

double ap_plot_x(const ap_plot *p, double x) { return tame(p->width * share_of(&p->x, x)); }
double ap_plot_y(const ap_plot *p, double y) { return tame(p->height * (1 - share_of(&p->y, y))); }

/* The first of 1, 2 and 5 times a power of ten that leaves at most `most` steps. */
static double tick_step(const ap_plot_axis *axis, double most) {
    double least = (axis->high - axis->low) / most, power = pow(10, floor(log10(least)));
    double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    return axis->logarithmic ? fmax(step, 1) : step;
}

/* Such as 2.5e5, since all its digits would run into the axis's name or the next tick. */
static void format_large(double value, char *text, size_t size) {
    double power = floor(log10(fabs(value)));
    snprintf(text, size, "%.6ge%.0f", value / pow(10, power), power);
}

static void format_tick(const ap_plot_axis *axis, double value, char *text, size_t size) {
    if (axis->logarithmic && (axis->low < -3.5 || axis->high > 4.5) && value != 0)
        snprintf(text, size, "1e%.0f", value);
    else if (!axis->logarithmic && fmax(-axis->low, axis->high) >= 1e5 && value != 0)
        format_large(value, text, size);
    else
        snprintf(text, size, "%.6g", axis->logarithmic ? pow(10, value) : value + 0.0);
}

static void draw_ticks(const ap_plot *p, bool vertical) {
    const ap_plot_axis *axis = vertical ? &p->y : &p->x;
    double most = (vertical ? 2.0 * p->height : 1.5 * p->width) / PIXELS_BETWEEN_TICKS;
    double step = tick_step(axis, most), first = ceil(axis->low / step);
    for (int i = 0; i <= most && (first + i) * step <= axis->high; i++) {
        char text[32];
        double value = (first + i) * step, at = vertical ? ap_plot_y(p, value) : ap_plot_x(p, value);
        format_tick(axis, value, text, sizeof text);
        if (vertical)
            ap_sink_print(p->page,
                          "<path class=\"grid\" d=\"M0 %.1fh%d\"/>"
                          "<text x=\"-6\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
                          at, p->width, at + 4, text);
        else
            ap_sink_print(p->page,
                          "<path class=\"grid\" d=\"M%.1f 0v%d\"/>"
                          "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                          at, p->height, at, p->height + 16, text);
    }
}

static void give_room(ap_plot_axis *axis) {
    double size = fmax(fabs(axis->low), fabs(axis->high));
    if (axis->high - axis->low > 1e-12 * size)
        return;
    axis->low -= size > 0 ? 1e-3 * size : 1;
    axis->high += size > 0 ? 1e-3 * size : 1;
}

void ap_plot_start(ap_plot *p, const char *heading) {
    char tag[160];
    give_room(&p->x);
    give_room(&p->y);
    ap_sink_print(p->page, "<figure><svg viewBox=\"%d %d %d %d\" role=\"img\" aria-label=\"", -LEFT, -TOP,
                  LEFT + p->width + RIGHT, TOP + p->height + BOTTOM);
    ap_html_text(p->page, heading);
    ap_html_markup(p->page, "\">\n");
    ap_html_element(p->page, "text class=\"heading\" y=\"-10\"", "%s", heading);
    draw_ticks(p, false);
    draw_ticks(p, true);
    snprintf(tag, sizeof tag, "text x=\"%d\" y=\"%d\" text-anchor=\"middle\"", p->width / 2, p->height + 36);
    ap_html_element(p->page, tag, "%s", p->x.name);
    snprintf(tag, sizeof tag, "text transform=\"rotate(-90)\" x=\"%d\" y=\"%d\" text-anchor=\"middle\"",
             -p->height / 2, 14 - LEFT);
    ap_html_element(p->page, tag, "%s", p->y.name);
    ap_sink_print(p->page,
                  "<rect class=\"grid\" width=\"%d\" height=\"%d\"/>\n<svg width=\"%d\" height=\"%d\">\n",
                  p->width, p->height, p->width, p->height);
}

void ap_plot_end_with_key(const ap_plot *p, const char *caption, const char *key) {
    ap_html_markup(p->page, "</svg></svg>\n<figcaption>");
    ap_html_text(p->page, caption);
    ap_sink_print(p->page, "%s</figcaption></figure>\n", key);
}

void ap_plot_end(const ap_plot *p, const char *caption) { ap_plot_end_with_key(p, caption, ""); }

void ap_plot_line(const ap_plot *p, const char *style, int count, const double *x, const double *y) {
    ap_sink_print(p->page, "<polyline class=\"%s\" points=\"", style);
    for (int i = 0; i < count; i++)
        ap_sink_print(p->page, "%.1f,%.1f ", ap_plot_x(p, x[i]), ap_plot_y(p, y[i]));
    ap_html_markup(p->page, "\"/>\n");
}

void ap_plot_shape(const ap_plot *p, const char *style, bool rectangle, double x, double y, double half_x,
                   double half_y) {
    double across = fmax(1, tame(p->width * (half_x / (p->x.high - p->x.low))));
    double up = fmax(1, tame(p->height * (half_y / (p->y.high - p->y.low))));
    if (rectangle)
        ap_sink_print(p->page, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n",
                      style, ap_plot_x(p, x) - across, ap_plot_y(p, y) - up, 2 * across, 2 * up);
    else
        ap_sink_print(p->page, "<ellipse class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" rx=\"%.1f\" ry=\"%.1f\"/>\n",
                      style, ap_plot_x(p, x), ap_plot_y(p, y), across, up);
}

void ap_plot_point(const ap_plot *p, const char *style, double x, double y, double pixels, const char *tip) {
    ap_sink_print(p->page, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%g\">", style, ap_plot_x(p, x),
                  ap_plot_y(p, y), pixels);
    if (tip)
        ap_html_element(p->page, "title", "%s", tip);
    ap_html_markup(p->page, "</circle>\n");
}

static void take(ap_plot *p, ap_plot_box box) {
    if (p->taken_count < AP_PLOT_MOST_TAKEN)
        p->taken[p->taken_count++] = box;
}

static bool is_free(const ap_plot *p, ap_plot_box box) {
    for (const ap_plot_box *t = p->taken; t < p->taken + p->taken_count; t++)
        if (box.left < t->right && t->left < box.right && box.top < t->bottom && t->top < box.bottom)
            return false;
    return box.left >= 0 && box.top >= 0 && box.right <= p->width && box.bottom <= p->height;
}

void ap_plot_mark(ap_plot *p, const char *style, double x, double y, const char *tip) {
    double across = ap_plot_x(p, x), down = ap_plot_y(p, y);
    ap_plot_point(p, style, x, y, MARK_RADIUS, tip);
    take(p,
         (ap_plot_box){across - MARK_RADIUS, down - MARK_RADIUS, across + MARK_RADIUS, down + MARK_RADIUS});
}

void ap_plot_label(ap_plot *p, double x, double y, bool below, const char *text) {
    double across = ap_plot_x(p, x), down = ap_plot_y(p, y), width = LETTER_WIDTH * (double)strlen(text);
    static const char *const anchors[] = {"middle", "start", "end"};
    const double at[] = {across, across + LABEL_GAP, across - LABEL_GAP};
    const double lefts[] = {at[0] - width / 2, at[1], at[2] - width};
    for (int place = 0; place < 6; place++) {
        int side = place / 2;
        double top = below != place % 2 ? down + LABEL_GAP : down - LABEL_GAP - LETTER_HEIGHT;
        ap_plot_box box = {lefts[side], top, lefts[side] + width, top + LETTER_HEIGHT};
        if (!is_free(p, box))
            continue;
        char tag[96];
        take(p, box);
        snprintf(tag, sizeof tag, "text class=\"label\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"", at[side],
                 box.bottom - 2, anchors[side]);
        ap_html_element(p->page, tag, "%s", text);
        return;
    }
}
