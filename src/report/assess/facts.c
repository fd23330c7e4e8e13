#include "report/assess/facts.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/text/decimal.h"
#include "jobs/assess/columns.h"
#include "report/printable.h"
#include "report/terminal/text.h"
#include "risk/warnings.h"

enum { SHORT_DIGITS = 7, BOUND_DIGITS = 15, ESTIMATE_DIGITS = 4, LABEL_WIDTH = 16 };

__attribute__((format(printf, 3, 4))) static void line(const ap_lines *out, const char *label,
                                                       const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ap_make_printable(text);
    out->put(out->file, label, text);
}

static const char *radius_source(const char *code) {
    static const char *const sources[][2] = {
        {"option", "from --hbr"},
        {"comment-hbr", "from the message's COMMENT HBR"},
        {"hbr-keyword", "the sum of the objects' HBR values"},
        {"operator-radius", "the sum of the Operator Hard Body Radius comments"},
        {"exclusion-radius", "the sum of the Exclusion Volume Radius comments"},
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++)
        if (strcmp(code, sources[i][0]) == 0)
            return sources[i][1];
    return code; /* two sources, joined by + */
}

static void print_event(const ap_assessment *c, const ap_lines *out) {
    const ap_cdm *m = c->message;
    char tca[AP_TIME_TEXT_SIZE] = "missing or unreadable";
    if (m->has_tca)
        ap_time_format(m->tca, tca);
    line(out, "Message", "%s", c->id);
    line(out, "Object 1", "%s (%s)", m->names[0], m->designators[0]);
    line(out, "Object 2", "%s (%s)", m->names[1], m->designators[1]);
    line(out, "TCA", "%s", tca);
    if (isnan(m->told.stated_miss))
        line(out, "Miss distance", "%.1f m", c->risk->miss);
    else
        line(out, "Miss distance", "%.1f m (the message states %.10g m)", c->risk->miss, m->told.stated_miss);
    line(out, "Relative speed", "%.6g m/s", c->risk->speed);
    line(out, "Radius", "%.6g m, %s", c->risk->axes.numbers.hbr, radius_source(m->hbr_source));
}

static void print_axes(const ap_assessment *c, const ap_lines *out) {
    const appulse_ball *n = &c->risk->axes.numbers;
    const char *unit = c->message ? " m" : "";
    if (c->risk->axes.is_ball) {
        line(out, "Principal axes", "sigma %.6g, %.6g, %.6g%s", n->sigma_x, n->sigma_y, n->sigma_z, unit);
        line(out, "", "miss  %.6g, %.6g, %.6g%s", n->x, n->y, n->z, unit);
    } else {
        line(out, "In the plane", "sigma %.6g, %.6g%s", n->sigma_x, n->sigma_y, unit);
        line(out, "", "miss  %.6g, %.6g%s", n->x, n->y, unit);
    }
}

static const char *basis_in_words(const ap_risk_options *options, const ap_risk *r) {
    return r->basis == AP_PROVED       ? "proved"
           : r->basis == AP_WORST_CASE ? "worst case, since a covariance is unusable"
           : r->basis == AP_SAMPLED    ? "sampled by Monte Carlo"
           : options->model == AP_MODEL_LONG || ap_plane_failed(r) ? "estimated by the long-encounter model"
           : r->repaired                                           ? "estimated from a repaired covariance"
                                                                   : "estimated from data that are in doubt";
}

static void print_risk(const ap_risk_options *options, const ap_risk *r, const ap_lines *out) {
    const appulse_enclosure *m = &r->risk.mantissa;
    bool unbounded = m->lo == 0 && m->hi == 1 && r->risk.exponent == 0;
    char value[AP_NUMBER_SIZE];
    ap_format_number(value, m->value, r->risk.exponent,
                     r->basis == AP_PROVED ? SHORT_DIGITS : ESTIMATE_DIGITS, AP_NEAREST);
    line(out, "Risk", "%s (%s)", value, basis_in_words(options, r));
    if (r->basis == AP_WORST_CASE && !unbounded) {
        ap_format_number(value, m->hi, r->risk.exponent, ESTIMATE_DIGITS, AP_UPWARD);
        line(out, "", "no covariance in its place gives more than %s", value);
    }
    if (r->verdict != AP_NO_VERDICT)
        line(out, "Verdict", "%s (threshold %g)%s", ap_verdict_name(r->verdict), options->threshold,
             unbounded                   ? ", since nothing bounds the risk"
             : r->basis == AP_PROVED     ? ""
             : r->basis == AP_SAMPLED    ? ", by the confidence interval"
             : r->basis == AP_WORST_CASE ? ", by the worst case"
                                         : ", by the estimate");
}

static void print_estimate(const ap_risk_options *options, const ap_assessment *c, const ap_lines *out) {
    const appulse_long *e = &c->risk->estimate;
    const appulse_enclosure *range = &c->risk->pc.mantissa;
    if (options->model == AP_MODEL_MC) {
        char lo[AP_NUMBER_SIZE], hi[AP_NUMBER_SIZE];
        ap_format_number(lo, range->lo, 0, ESTIMATE_DIGITS, AP_DOWNWARD);
        ap_format_number(hi, range->hi, 0, ESTIMATE_DIGITS, AP_UPWARD);
        line(out, "Pc", "%.3e (Monte Carlo: %lld hits in %lld trials, seed %llu)", range->value,
             (long long)c->risk->hits, (long long)options->sampling.trials,
             (unsigned long long)options->sampling.seed);
        line(out, "Confidence", "%.13g%% from %s to %s (exact binomial; not a proved bound)",
             100 * options->sampling.confidence, lo, hi);
    } else {
        line(out, "Pc", "%.3e (long-encounter estimate)", e->pc);
        line(out, "Error estimate", "%.1e (not a proved bound)", e->error);
    }
    char peak[64] = "";
    if (options->model != AP_MODEL_MC && e->pc > 0)
        snprintf(peak, sizeof peak, "; the risk peaks near %+.1f s", e->peak_time);
    line(out, "Interval", "%+.6g to %+.6g s from TCA%s", e->start, e->end, peak);
}

static void print_causes(unsigned causes, const ap_lines *out) {
    static const struct {
        unsigned bit;
        const char *words;
    } reasons[] = {
        {APPULSE_CAUSE_CURVED, "the uncertainty bends with the orbit, and the plane takes it as straight"},
        {APPULSE_CAUSE_SLOW, "the encounter is slow, so paths and covariances change while it lasts"},
        {APPULSE_CAUSE_VELOCITY, "the relative velocity is uncertain, and the plane takes it as known"},
        {APPULSE_CAUSE_ELSEWHEN, "the objects can also meet well away from TCA"},
    };
    line(out, "Why", "the short-encounter model fails for this message:");
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        if (causes & reasons[i].bit)
            line(out, "", "%s", reasons[i].words);
}

static void print_check(const ap_risk_options *options, const ap_assessment *c, const ap_lines *out) {
    if (!options->check) {
        line(out, "Model check", "turned off");
    } else if (c->risk->warnings & APPULSE_WARN_SHORT_MODEL_UNCHECKED) {
        line(out, "Model check", "not possible: %s", c->risk->unchecked);
    } else {
        bool negligible = appulse_scaled_plain(&c->risk->pc).value < APPULSE_CHECK_FLOOR;
        line(out, "Model check", "%s%s",
             negligible ? "Pc is negligible on the long-encounter model too"
                        : "the short-encounter model holds",
             c->risk->warnings & APPULSE_WARN_NO_VELOCITY_COVARIANCE
                 ? "; velocity errors could not be checked"
                 : "");
    }
}

static void print_probability(const ap_risk_options *options, const ap_assessment *c, const ap_lines *out) {
    char value[AP_NUMBER_SIZE], lo[AP_NUMBER_SIZE], hi[AP_NUMBER_SIZE];
    ap_format_number(value, c->risk->pc.mantissa.value, c->risk->pc.exponent, SHORT_DIGITS, AP_NEAREST);
    ap_format_number(lo, c->risk->pc.mantissa.lo, c->risk->pc.exponent, BOUND_DIGITS, AP_DOWNWARD);
    ap_format_number(hi, c->risk->pc.mantissa.hi, c->risk->pc.exponent, BOUND_DIGITS, AP_UPWARD);
    bool square = options->pc.region == APPULSE_REGION_SQUARE;
    const char *kind = c->risk->axes.is_ball ? " (overlap at TCA)" : square ? " (over the square)" : "";
    if (ap_plane_failed(c->risk)) {
        line(out, "Plane's Pc", "%s%s, which does not apply", value, kind);
    } else if (c->risk->basis == AP_WORST_CASE) {
        line(out, "Pc as written", "%s%s, which does not apply", value, kind);
    } else {
        line(out, "Pc", "%s%s", value, kind);
        if (c->risk->repaired)
            line(out, "Bounds", "%s to %s, for the repaired covariance", lo, hi);
        else
            line(out, "Proved bounds", "%s to %s", lo, hi);
        if (c->message && !c->risk->axes.is_ball)
            print_check(options, c, out);
    }
    if (options->serra)
        line(out, "Serra", "%lld terms; rounding below %.3g (%.3g to first order), tail below %.3g",
             (long long)c->risk->serra.terms, c->risk->serra.full_bound, c->risk->serra.linear_bound,
             c->risk->serra.tail_bound);
}

static void print_stated(const ap_cdm *m, const ap_lines *out) {
    bool method = *m->stated_pc && *m->stated_method;
    line(out, "Message's Pc", "%s%s%s%s", *m->stated_pc ? m->stated_pc : "not given", method ? " (" : "",
         method ? m->stated_method : "", method ? ")" : "");
}

static void print_maximum(const ap_assessment *c, const ap_lines *out) {
    char value[AP_NUMBER_SIZE];
    ap_format_number(value, c->risk->maximum.pc.mantissa.value, c->risk->maximum.pc.exponent, SHORT_DIGITS,
                     AP_NEAREST);
    /* It can be far below the long-encounter value, and must not read as a bound on that. */
    const char *label = ap_plane_failed(c->risk) ? "Plane's maximum" : "Maximum Pc";
    if (c->risk->maximum.sigma_scale == 0)
        line(out, label, "%s, as the covariance vanishes", value);
    else
        line(out, label, "%s, with the sigmas times %.4g", value, c->risk->maximum.sigma_scale);
    ap_format_number(value, c->risk->ceiling.mantissa.hi, c->risk->ceiling.exponent, SHORT_DIGITS, AP_UPWARD);
    line(out, "", "no scale gives more than %s", value);
}

static void print_gradient(const ap_assessment *c, const ap_lines *out) {
    static const char *const names[] = {"sigma_x", "sigma_y", "sigma_z", "x", "y", "z", "hbr"};
    const appulse_ball *g = &c->risk->log_gradient;
    const double slopes[] = {g->sigma_x, g->sigma_y, g->sigma_z, g->x, g->y, g->z, g->hbr};
    for (int i = 0; i < 7; i++) {
        char value[AP_NUMBER_SIZE];
        if (isnan(slopes[i]))
            continue;
        ap_cell slope = ap_slope_cell(&c->risk->pc, slopes[i]);
        line(out,
             i > 0        ? ""
             : c->message ? "Pc per metre of"
                          : "Pc per unit of",
             "%-8s%s", names[i], ap_cell_text(&slope, SHORT_DIGITS, value));
    }
}

void ap_list_facts(const ap_risk_options *options, const ap_assessment *c, const ap_lines *out) {
    print_risk(options, c->risk, out);
    if (ap_plane_failed(c->risk))
        print_causes(c->risk->estimate.causes, out);
    out->put(out->file, "", "");
    if (c->message)
        print_event(c, out);
    else
        line(out, "Radius", "%.6g", c->risk->axes.numbers.hbr);
    if (!ap_follows_orbits(options))
        print_axes(c, out);
    out->put(out->file, "", "");
    if (ap_follows_orbits(options) || ap_plane_failed(c->risk))
        print_estimate(options, c, out);
    if (!ap_follows_orbits(options))
        print_probability(options, c, out);
    if (c->risk->correlated)
        line(out, "Density", "the error that both objects share is allowed for");
    if (c->message)
        print_stated(c->message, out);
    if (options->maximum && !(c->risk->warnings & AP_WARN_NO_MAXIMUM))
        print_maximum(c, out);
    if (options->gradient)
        print_gradient(c, out);
}

static void put_plainly(ap_sink *file, const char *label, const char *text) {
    ap_sink_print(file, "%-*s%s\n", *text ? LABEL_WIDTH : 0, label, text);
}

static void put_fitted(ap_sink *file, const char *label, const char *text) {
    ap_style style = strcmp(label, "Verdict") == 0 ? ap_verdict_style(text) : AP_UNSTYLED;
    ap_start_style(file, style);
    ap_sink_print(file, "%-*s", *text ? LABEL_WIDTH : 0, label);
    ap_write_wrapped(file, text, LABEL_WIDTH);
    ap_end_style(file, style);
    ap_sink_text(file, "\n");
}

void ap_write_facts(ap_sink *file, const ap_assess_plan *plan, const ap_assessment *c) {
    const ap_lines *out = &(ap_lines){file, ap_sink_display(file).width > 0 ? put_fitted : put_plainly};
    ap_list_facts(&plan->options, c, out);
    if (!c->risk->warnings)
        line(out, "Warnings", "none");
    for (const ap_warning *w = ap_risk_warnings; w->bit; w++)
        if (c->risk->warnings & w->bit)
            line(out, "Warning", "%s: %s", w->code, w->words);
}
