#include "report/html/passes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report/html/scatter.h"

enum { MOST_DECADES = 10 };

ap_passes ap_passes_open(ap_sink *page) {
    return (ap_passes){
        .page = page,
        .lowest = {INFINITY, INFINITY, INFINITY},
        .highest = {-INFINITY, -INFINITY, -INFINITY},
        .spots = {.job = ap_sink_job(page), .item_size = sizeof(ap_spot), .most_bytes = AP_SPILL_BYTES}};
}

void ap_passes_add(ap_passes *s, const ap_spot *spot) {
    ap_spill_add(&s->spots, spot);
    s->count++;
    s->latest = fmax(s->latest, spot->time);
    for (int m = 0; m < AP_PASS_MEASURES; m++) {
        if (!isfinite(spot->of[m]))
            continue;
        s->lowest[m] = fmin(s->lowest[m], spot->of[m]);
        s->highest[m] = fmax(s->highest[m], spot->of[m]);
    }
}

void ap_passes_free(ap_passes *passes) { ap_spill_free(&passes->spots); }

void ap_keep_foremost(void *list, size_t *count, size_t most, const void *item, size_t size,
                      int (*compare)(const void *, const void *)) {
    char *items = list;
    size_t place = *count;
    while (place > 0 && compare(item, items + (place - 1) * size) < 0)
        place--;
    if (place == most)
        return;
    *count += *count < most;
    memmove(items + (place + 1) * size, items + place * size, (*count - 1 - place) * size);
    memcpy(items + place * size, item, size);
}

/* The values fill whole rows of cells, so that none is part empty. Two more at each end hold labels. */
static ap_plot_axis upright_axis(const ap_passes *s, const char *name, ap_pass_measure m) {
    bool risk = m == AP_PASS_RISK;
    double high = s->highest[m], low = risk ? fmax(fmin(s->lowest[m], high - 2), high - MOST_DECADES) : 0;
    double row = (high - low) / (AP_SCATTER_ROWS - 4);
    return (ap_plot_axis){name, low - 2 * row, high + 2 * row, risk};
}

static ap_plot_axis time_axis(const ap_passes *s, const ap_pass_legend *legend) {
    double span = fmax(s->latest, legend->span), column = span / (AP_SCATTER_COLUMNS - 2);
    return (ap_plot_axis){legend->time_name, -column, span + column, false};
}

static void draw_marks(ap_plot *p, const ap_pass_legend *legend, ap_pass_measure m, double least) {
    for (size_t i = legend->marked; i-- > 0;) {
        const ap_spot *at = &legend->marks[i].spot;
        if (at->of[m] >= least)
            ap_plot_mark(p, "mark", at->time, at->of[m], legend->marks[i].tip);
    }
    for (size_t i = 0; i < legend->marked; i++) {
        const ap_spot *at = &legend->marks[i].spot;
        char number[24];
        snprintf(number, sizeof number, "%zu", i + 1);
        if (at->of[m] >= least)
            ap_plot_label(p, at->time, at->of[m], false, number);
    }
}

static void draw(ap_passes *s, const ap_pass_legend *legend, ap_pass_measure m) {
    static const char *const headings[] = {"Distance against time", "Speed against time",
                                           "Risk against time"};
    ap_scatter *scatter = isfinite(s->highest[m]) ? ap_job_allocate(s->spots.job, 1, sizeof *scatter) : NULL;
    if (!scatter)
        return;
    ap_plot p = {s->page, AP_PLOT_WIDTH, AP_PLOT_HEIGHT, .x = time_axis(s, legend),
                 .y = upright_axis(s, legend->names[m], m)};
    ap_plot_start(&p, headings[m]);
    scatter->plot = &p;
    double least = m == AP_PASS_RISK ? s->highest[m] - MOST_DECADES : 0;
    ap_spill_rewind(&s->spots);
    for (const ap_spot *at; (at = ap_spill_next(&s->spots));)
        if (at->of[m] >= least)
            ap_scatter_add(scatter, at->time, at->of[m]);
    char key[AP_SCATTER_KEY_SIZE], caption[256], omitted[96] = "";
    ap_scatter_draw(scatter, key);
    bool lined = legend->now > 0 && legend->now < legend->span;
    if (lined)
        ap_plot_line(&p, "now", 2, (double[]){legend->now, legend->now}, (double[]){p.y.low, p.y.high});

    draw_marks(&p, legend, m, least);
    if (scatter->count < s->count)
        snprintf(omitted, sizeof omitted, " Not drawn: %zu with a lower risk, or none known.",
                 s->count - scatter->count);
    snprintf(caption, sizeof caption, "A dot is one %s. The large ones head the table.%s%s", legend->noun,
             lined ? " Those left of the line have passed." : "", omitted);
    ap_plot_end_with_key(&p, caption, key);
    free(scatter);
}

void ap_passes_draw(ap_passes *passes, const ap_pass_legend *legend, ap_pass_measure left,
                    ap_pass_measure right) {
    ap_html_markup(passes->page, "<div class=\"panels\">\n");
    draw(passes, legend, left);
    draw(passes, legend, right);
    ap_html_markup(passes->page, "</div>\n");
}
