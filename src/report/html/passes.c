#include "report/html/passes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "report/html/plot.h"

/* Of the passes that fall in one cell of the plot, only the first is drawn, which bounds the page's size. */
enum { WIDTH = 990, HEIGHT = 360, CELL = 5, NUMBERED = 10 };

ap_passes *ap_passes_open(ap_sink *sink, const char *title, const void *subject) {
    ap_passes *passes = ap_job_allocate(ap_sink_job(sink), 1, sizeof *passes);
    if (!passes)
        return NULL;
    passes->sink = sink, passes->subject = subject;
    passes->spots =
        (ap_spill){.job = ap_sink_job(sink), .item_size = sizeof(ap_spot), .most_bytes = AP_SPILL_BYTES};
    ap_html_open(sink, title);
    return passes;
}

ap_pass *ap_passes_add(ap_passes *s, ap_spot spot, double rank) {
    ap_spill_add(&s->spots, &spot);
    s->count++;
    s->farthest = fmax(s->farthest, spot.distance);
    s->latest = fmax(s->latest, spot.time);
    if (s->listed == AP_PASSES_LISTED && rank >= s->first[AP_PASSES_LISTED - 1].rank)
        return NULL;
    int place = s->listed < AP_PASSES_LISTED ? s->listed++ : AP_PASSES_LISTED - 1;
    for (; place > 0 && rank < s->first[place - 1].rank; place--)
        s->first[place] = s->first[place - 1];
    s->first[place].spot = spot;
    s->first[place].rank = rank;
    return &s->first[place];
}

static const char *foremost(const ap_passes *s) { return s->by_risk ? "riskiest" : "closest"; }

static size_t cell_of(double pixels, int size) { return (size_t)fmax(0, fmin(pixels, size - 1)) / CELL; }

/* Returns how many were hidden by others. */
static size_t draw_all(const ap_plot *p, ap_passes *s) {
    bool taken[WIDTH / CELL][HEIGHT / CELL] = {{false}};
    size_t hidden = 0;
    ap_spill_rewind(&s->spots);
    for (const ap_spot *at; (at = ap_spill_next(&s->spots));) {
        bool *cell =
            &taken[cell_of(ap_plot_x(p, at->time), WIDTH)][cell_of(ap_plot_y(p, at->distance), HEIGHT)];
        if (!*cell)
            ap_plot_point(p, "dot", at->time, at->distance, s->count + s->left_out > 1000 ? 1.5 : 3, NULL);
        hidden += *cell;
        *cell = true;
    }
    return hidden;
}

static void draw(ap_passes *s, const ap_pass_legend *legend) {
    double latest = fmax(s->latest, legend->span);
    ap_plot p = {s->sink,
                 WIDTH,
                 HEIGHT,
                 {legend->time_name, -0.01 * latest, 1.01 * latest, false},
                 {legend->distance_name, -0.03 * s->farthest, 1.05 * s->farthest, false}};
    ap_plot_start(&p, "Distance against time");
    size_t hidden = draw_all(&p, s);
    double places[NUMBERED][2];
    for (int i = 0; i < s->listed && i < NUMBERED; i++) {
        const ap_pass *pass = &s->first[i];
        const ap_spot *at = &pass->spot;
        char text[4 * AP_PASS_TEXT];
        snprintf(text, sizeof text, "%d: %s and %s at %s", i + 1, pass->first, pass->second, pass->time);
        ap_plot_point(&p, "mark", at->time, at->distance, 4, text);
        double *place = places[i];
        place[0] = ap_plot_x(&p, at->time), place[1] = ap_plot_y(&p, at->distance);
        bool crowded = false;
        for (int k = 0; k < i; k++)
            crowded = crowded || hypot(places[k][0] - place[0], places[k][1] - place[1]) < 14;
        snprintf(text, sizeof text, "%d", i + 1);
        if (!crowded)
            ap_plot_label(&p, at->time, at->distance, false, text);
    }
    char caption[128];
    snprintf(caption, sizeof caption, "Each dot is a pass%s. The %s are numbered as in the table.",
             hidden ? ", or several that coincide" : "", foremost(s));
    ap_plot_end(&p, caption);
}

static void list(const ap_passes *s, const ap_pass_legend *legend) {
    ap_sink *page = s->sink;
    if (s->count > AP_PASSES_LISTED)
        ap_html_element(page, "h2", "The %s %d of %zu passes", foremost(s), AP_PASSES_LISTED, s->count);
    else
        ap_html_element(page, "h2", "The passes, %s first", foremost(s));
    const char *headings[] = {
        "",         "Risk", "Basis", "First", "Second", "Time", legend->distance_name, legend->speed_name,
        "Warnings", NULL};
    if (!s->by_risk)
        headings[2] = "";
    ap_html_table_start(page, s->by_risk ? headings : headings + 2);
    for (int i = 0; i < s->listed; i++) {
        const ap_pass *pass = &s->first[i];
        ap_html_markup(page, "<tr>");
        ap_html_element(page, "th", "%d", i + 1);
        if (s->by_risk) {
            ap_html_element(page, "td class=\"number\"", "%s", pass->risk);
            ap_html_element(page, "td", "%s", pass->basis);
        }
        ap_html_element(page, "td", "%s", pass->first);
        ap_html_element(page, "td", "%s", pass->second);
        ap_html_element(page, "td class=\"number\"", "%s", pass->time);
        ap_html_element(page, "td class=\"number\"", "%.4g", pass->spot.distance);
        ap_html_element(page, "td class=\"number\"", "%.4g", pass->speed);
        ap_html_element(page, "td", "%s", pass->warnings);
        ap_html_markup(page, "</tr>\n");
    }
    ap_html_table_end(page);
}

bool ap_passes_write(ap_passes *passes, const ap_pass_legend *legend) {
    ap_html_note_refusals(passes->sink);
    ap_html_element(passes->sink, "p", "%s", legend->summary);
    if (passes->count == 0) {
        ap_html_element(passes->sink, "p", "No passes were found.");
    } else {
        draw(passes, legend);
        list(passes, legend);
    }
    ap_html_close(passes->sink);
    return passes->count > 0;
}

void ap_passes_free(void *passes) {
    ap_spill_free(&((ap_passes *)passes)->spots);
    free(passes);
}
