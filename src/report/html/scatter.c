#include "report/html/scatter.h"

#include <math.h>
#include <stdio.h>

enum { SHADES = 5 };

static const double opacities[SHADES] = {0.16, 0.3, 0.46, 0.64, 0.85};

static int cell_of(double pixels, int cells) {
    return (int)fmax(0, fmin(pixels / AP_SCATTER_CELL, cells - 1));
}

void ap_scatter_add(ap_scatter *s, double x, double y) {
    int column = cell_of(ap_plot_x(s->plot, x), AP_SCATTER_COLUMNS);
    int row = cell_of(ap_plot_y(s->plot, y), AP_SCATTER_ROWS);
    if (s->count < AP_SCATTER_DOTS)
        s->first[s->count][0] = x, s->first[s->count][1] = y;
    s->count++;
    if (s->cells[column][row].count++ == 0)
        s->cells[column][row].first[0] = x, s->cells[column][row].first[1] = y;
}

/* Shade k is for the counts from least[k] to below least[k + 1]. Their square roots are evenly spaced,
 * as the scatter of a count goes with its square root. */
static void choose_shades(const ap_scatter *s, size_t least[SHADES + 1]) {
    size_t fewest = SIZE_MAX, most = 0;
    for (int column = 0; column < AP_SCATTER_COLUMNS; column++)
        for (int row = 0; row < AP_SCATTER_ROWS; row++) {
            size_t count = s->cells[column][row].count;
            fewest = count > 1 && count < fewest ? count : fewest;
            most = count > most ? count : most;
        }
    least[0] = fewest > most ? most + 1 : fewest;
    for (int k = 1; k <= SHADES; k++) {
        double root = (sqrt((double)least[0]) * (SHADES - k) + sqrt((double)most + 1) * k) / SHADES;
        size_t next = (size_t)fmax(round(root * root), (double)least[k - 1] + 1);
        least[k] = next > most ? most + 1 : next;
    }
}

static void draw_shade(const ap_scatter *s, double opacity, size_t least, size_t end) {
    ap_sink *page = s->plot->page;
    const int size = AP_SCATTER_CELL;
    ap_sink_print(page, "<path class=\"shade\" opacity=\"%g\" d=\"", opacity);
    for (int column = 0; column < AP_SCATTER_COLUMNS; column++)
        for (int row = 0; row < AP_SCATTER_ROWS; row++)
            if (s->cells[column][row].count >= least && s->cells[column][row].count < end)
                ap_sink_print(page, "M%d %dh%dv%dh-%dz", column * size, row * size, size, size, size);
    ap_html_markup(page, "\"/>\n");
}

void ap_scatter_draw(const ap_scatter *s, char key[AP_SCATTER_KEY_SIZE]) {
    *key = '\0';
    if (s->count <= AP_SCATTER_DOTS) {
        for (size_t i = 0; i < s->count; i++)
            ap_plot_point(s->plot, "dot", s->first[i][0], s->first[i][1], s->count > 100 ? 1.5 : 2.5, NULL);
        return;
    }
    size_t least[SHADES + 1];
    choose_shades(s, least);
    for (int k = 0, used = 0; k < SHADES && least[k] < least[k + 1]; k++) {
        char upper[32] = "";
        draw_shade(s, opacities[k], least[k], least[k + 1]);
        if (least[k + 1] - 1 > least[k])
            snprintf(upper, sizeof upper, "\xe2\x80\x93%zu", least[k + 1] - 1);
        used += snprintf(key + used, (size_t)(AP_SCATTER_KEY_SIZE - used),
                         "%s <span class=\"key\"><i style=\"opacity:%g\"></i>%zu%s</span>",
                         k == 0 ? "<br/>A square holds" : "", opacities[k], least[k], upper);
    }
    for (int column = 0; column < AP_SCATTER_COLUMNS; column++)
        for (int row = 0; row < AP_SCATTER_ROWS; row++) {
            const double *at = s->cells[column][row].first;
            if (s->cells[column][row].count == 1)
                ap_plot_point(s->plot, "dot", at[0], at[1], 1.5, NULL);
        }
}
