#include "report/assess/plots.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/text/decimal.h"
#include "report/html/plot.h"
#include "risk/warnings.h"

enum {
    ELLIPSES = 3,
    SCALES = 121,
    MOST_DECADES = 24,
    OUTLOOK_DECADES = 8,
    OUTLOOK_EVENTS = 5,
    NUMBERED = 10
};

/* The axes share a scale unless one would need to be stretched more than this to fill the plot. */
#define MOST_STRETCH 4.0

static bool has_plane(const ap_risk_options *options, const ap_assessment *c) {
    const appulse_ball *n = &c->risk->axes.numbers;
    double size = fabs(n->x) + fabs(n->y) + n->sigma_x + n->sigma_y + n->hbr;
    return !ap_follows_orbits(options) && size > 1e-290 && size < 1e290;
}

/* Holds the disc and the outer ellipse, with a margin. */
static ap_plot_axis plane_axis(const char *name, double miss, double sigma, double radius) {
    double low = fmin(-radius, miss - ELLIPSES * sigma), high = fmax(radius, miss + ELLIPSES * sigma);
    return (ap_plot_axis){name, low - 0.08 * (high - low), high + 0.08 * (high - low), false};
}

static void widen(ap_plot_axis *axis, double factor) {
    double more = (axis->high - axis->low) * fmax(factor - 1, 0) / 2;
    axis->low -= more;
    axis->high += more;
}

void ap_plot_plane(ap_sink *page, const ap_risk_options *options, const ap_assessment *c) {
    const appulse_ball *n = &c->risk->axes.numbers;
    if (!has_plane(options, c))
        return;
    ap_plot p = {page, AP_PLOT_WIDTH, AP_PLOT_HEIGHT,
                 .x = plane_axis(c->message ? "x, m" : "x", n->x, n->sigma_x, n->hbr),
                 .y = plane_axis(c->message ? "y, m" : "y", n->y, n->sigma_y, n->hbr)};
    double stretch = (p.x.high - p.x.low) / (p.y.high - p.y.low) * p.height / p.width;
    char caption[320], scale[96] = "";
    bool square = options->pc.region == APPULSE_REGION_SQUARE;
    if (stretch > MOST_STRETCH || stretch < 1 / MOST_STRETCH) {
        snprintf(scale, sizeof scale, " The %s axis is stretched %.3g times, and the shapes with it.",
                 stretch > 1 ? "y" : "x", fmax(stretch, 1 / stretch));
    } else {
        widen(&p.x, 1 / stretch);
        widen(&p.y, stretch);
    }
    ap_plot_start(&p, c->risk->axes.is_ball ? "Seen along the z axis" : "The encounter plane");
    for (int k = ELLIPSES; k >= 1; k--)
        ap_plot_shape(&p, "spread", false, n->x, n->y, k * n->sigma_x, k * n->sigma_y);
    ap_plot_shape(&p, "body", square, 0, 0, n->hbr, n->hbr);
    ap_plot_point(&p, "dot", n->x, n->y, 2.5, "the expected miss");
    ap_plot_label(&p, 0, n->y >= 0 ? -n->hbr : n->hbr, n->y >= 0, "hit");
    snprintf(
        caption, sizeof caption,
        "A miss within the marked %s is a hit. The ellipses are 1, 2 and 3 sigma about the expected miss.%s",
        square ? "square" : "disc", scale);
    ap_plot_end(&p, caption);
}

static double decades(const appulse_scaled *pc) { return appulse_scaled_log(pc).value / M_LN10; }

/* Assesses the case's axes again, with the standard deviations times a factor. */
static ap_risk rescaled(const ap_assessment *c, appulse_region region, double factor, bool maximum) {
    ap_risk risk = {.axes = c->risk->axes};
    appulse_ball *n = &risk.axes.numbers;
    n->sigma_x *= factor, n->sigma_y *= factor, n->sigma_z *= factor;
    ap_risk_of_axes(1, &risk,
                    &(ap_risk_options){.maximum = maximum, .ceiling = maximum, .pc.region = region});
    return risk;
}

/* Holds the highest value, and as far as there is room the lowest and the threshold. */
static ap_plot_axis probability_axis(const char *name, const ap_risk_options *options, double lowest,
                                     double highest) {
    if (options->threshold > 0 && highest > log10(options->threshold) - MOST_DECADES / 2.0)
        highest = fmax(highest, log10(options->threshold));
    if (options->threshold > 0)
        lowest = fmin(lowest, log10(options->threshold));
    lowest = fmax(fmin(lowest, highest - 2), highest - MOST_DECADES);
    double margin = 0.12 * (highest - lowest);
    return (ap_plot_axis){name, lowest - margin, highest + margin, true};
}

static void draw_threshold(ap_plot *p, const ap_risk_options *options) {
    double level = options->threshold > 0 ? log10(options->threshold) : INFINITY;
    if (level < p->y.low || level > p->y.high)
        return;
    ap_plot_line(p, "level", 2, (double[]){p->x.low, p->x.high}, (double[]){level, level});
    ap_plot_label(p, p->x.high, level, false, "threshold");
}

void ap_plot_scaling(ap_sink *page, const ap_risk_options *options, const ap_assessment *c) {
    if (!has_plane(options, c) || c->risk->axes.numbers.hbr == 0)
        return;
    const ap_risk as_given = rescaled(c, options->pc.region, 1, true);
    if (as_given.status != APPULSE_OK || as_given.warnings & AP_WARN_NO_MAXIMUM)
        return;
    const appulse_maximum maximum = as_given.maximum;
    double best = maximum.sigma_scale > 0 ? log10(maximum.sigma_scale) : -1.5;
    double given = decades(&as_given.pc), highest = decades(&maximum.pc), x[SCALES], y[SCALES];
    ap_plot p = {page, AP_PLOT_WIDTH, AP_PLOT_HEIGHT,
                 .x = {"factor on the standard deviations", fmin(best, 0) - 1.1, fmax(best, 0) + 1.6, true},
                 .y = probability_axis("Pc", options, fmin(given, highest - 4), highest)};
    for (int i = 0; i < SCALES; i++) {
        x[i] = p.x.low + (p.x.high - p.x.low) * i / (SCALES - 1);
        const ap_risk there = rescaled(c, options->pc.region, pow(10, x[i]), false);
        y[i] = fmax(decades(&there.pc), p.y.low - 10 * MOST_DECADES);
    }
    ap_plot_start(&p, "Pc against the covariance's scale");
    draw_threshold(&p, options);
    ap_plot_line(&p, "curve", SCALES, x, y);
    if (maximum.sigma_scale > 0) {
        ap_plot_point(&p, "dot", best, highest, 3.5, NULL);
        ap_plot_label(&p, best, highest, false, "maximum");
    }
    ap_plot_mark(&p, "mark", 0, fmax(given, p.y.low), NULL);
    ap_plot_label(&p, 0, fmax(given, p.y.low), true, given > p.y.low ? "as given" : "as given: lower still");
    char caption[320], value[AP_NUMBER_SIZE];
    ap_format_number(value, as_given.ceiling.mantissa.hi, as_given.ceiling.exponent, 3, AP_UPWARD);
    snprintf(caption, sizeof caption, "%sNo scale gives more than %s. %s",
             c->risk->basis == AP_WORST_CASE
                 ? "This scales a covariance that is unusable, so it bounds nothing real. "
             : ap_plane_failed(c->risk) ? "This is the plane's Pc, which does not apply here. "
                                        : "",
             value,
             maximum.sigma_scale < 1 ? "A smaller covariance would raise Pc: it is diluted."
                                     : "A smaller covariance would lower Pc.");
    ap_plot_end(&p, caption);
}

void ap_plot_history(ap_sink *page, const ap_risk_options *options, int count,
                     const ap_update *const *updates) {
    double *x = ap_job_resize(ap_sink_job(page), NULL, 2 * (size_t)count, sizeof *x);
    if (!x)
        return;
    double *y = x + count, lowest = 0, highest = -300;
    for (int i = 0; i < count; i++) {
        x[i] = ap_time_seconds(updates[count - 1]->tca, updates[i]->created) / AP_SECONDS_PER_DAY;
        y[i] = decades(&updates[i]->pc);
        lowest = fmin(lowest, y[i]), highest = fmax(highest, y[i]);
    }
    double first = fmin(x[0], 0), last = fmax(x[count - 1], 0), margin = 0.05 * (last - first);
    ap_plot p = {page, AP_PLOT_WIDTH, AP_PLOT_HEIGHT,
                 .x = {"days from TCA, when the message was made", first - margin, last + margin, false},
                 .y = probability_axis("Risk", options, lowest, highest)};
    ap_plot_start(&p, "Risk over successive messages");
    draw_threshold(&p, options);
    for (int i = 0; i < count; i++)
        y[i] = fmax(y[i], p.y.low);
    ap_plot_line(&p, "curve", count, x, y);
    for (int i = 0; i < count; i++) {
        char time[AP_TIME_TEXT_SIZE], value[AP_NUMBER_SIZE], tip[AP_TIME_TEXT_SIZE + AP_NUMBER_SIZE + 2];
        ap_time_format(updates[i]->created, time);
        ap_format_number(value, updates[i]->pc.mantissa.value, updates[i]->pc.exponent, 4, AP_NEAREST);
        snprintf(tip, sizeof tip, "%s: %s", time, value);
        ap_plot_point(&p, i == count - 1 ? "mark" : "dot", x[i], y[i], i == count - 1 ? 5.5 : 3.5, tip);
    }
    ap_plot_end(&p, lowest < p.y.low ? "The risk by each message. Dots on the bottom edge lie lower still."
                                     : "The risk by each message. The large dot is the newest.");
    free(x);
}

void ap_plot_outlook(ap_sink *page, const ap_risk_options *options, size_t count,
                     const ap_agenda_event *events) {
    size_t ahead = 0, dated = 0;
    double last = 0, lowest = 0, highest = -300;
    for (; ahead < count && events[ahead].standing < AP_PASSED_ABOVE; ahead++) {
        const ap_agenda_event *e = &events[ahead];
        if (isnan(e->wait))
            continue;
        dated++;
        last = fmax(last, e->wait / AP_SECONDS_PER_DAY);
        lowest = fmin(lowest, decades(&e->newest->risk->risk));
        highest = fmax(highest, decades(&e->newest->risk->risk));
    }
    if (dated < OUTLOOK_EVENTS)
        return;
    ap_plot p = {page, AP_PLOT_WIDTH, AP_PLOT_HEIGHT, .x = {"days to TCA", -0.02 * last, 1.06 * last, false},
                 .y = probability_axis("Risk", options, fmax(lowest, highest - OUTLOOK_DECADES), highest)};
    ap_html_markup(page, "<div class=\"panels\">");
    ap_plot_start(&p, "Risk against the time to TCA");
    draw_threshold(&p, options);
    for (size_t i = ahead; i-- > 0;) {
        char name[AP_EVENT_NAME_SIZE];
        const ap_risk *r = events[i].newest->risk;
        double x = events[i].wait / AP_SECONDS_PER_DAY, y = fmax(decades(&r->risk), p.y.low);
        if (isnan(x))
            continue;
        ap_event_name(events[i].newest, name);
        if (r->verdict == AP_ABOVE || r->verdict == AP_UNDECIDED)
            ap_plot_mark(&p, r->verdict == AP_ABOVE ? "mark" : "ring", x, y, name);
        else
            ap_plot_point(&p, "dot", x, y, 3, name);
    }
    for (size_t i = 0; i < ahead && i < NUMBERED; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i + 1);
        if (!isnan(events[i].wait))
            ap_plot_label(&p, events[i].wait / AP_SECONDS_PER_DAY,
                          fmax(decades(&events[i].newest->risk->risk), p.y.low), false, number);
    }
    char caption[160];
    snprintf(caption, sizeof caption, "The events ahead, numbered as in the list.%s%s",
             options->threshold > 0 ? " Large dots are above, and rings undecided." : "",
             lowest < p.y.low ? " Those on the bottom edge lie lower still." : "");
    ap_plot_end(&p, caption);
    ap_html_markup(page, "</div>\n");
}
