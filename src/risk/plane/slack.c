/* The proof is docs/proofs/as-written.md, "From the slack to the probability". */
#include "risk/plane/slack.h"

#include <float.h>

#include "arith/elementary.h"
#include "gauss/gauss.h"

#define MOST_SLACK 0x1p-10 /* of the covariance and the radius, for the bound on the slope */
/* Covers the second order in a slack of that size, and the roundings of the bound itself. */
#define SAFETY 1.01
#define LOG_2_ABOVE 0.6932
#define LOG_2_BELOW 0.6931
/* The kernel is called twice more when the slope alone would move log P by over this, plus this times
 * |log P| if the covariance has slack, which costs that much either way. Both are well within the width that
 * ap_is_wide allows. */
#define CHEAP_SHIFT 1e-13
#define CHEAP_SHIFT_PER_LOG 2e-15

static double larger(double x, double y) { return x > y ? x : y; }

/* An upper bound on `relative` times |x|, also where that underflows. */
static double absolute(double x, double relative) {
    double error = fabs(x) * relative * (1 + 4 * UNIT_ROUNDOFF);
    return error < DBL_MIN && relative > 0 ? error + 2 * DBL_TRUE_MIN : error;
}

ap_slack ap_slack_of_roundings(const appulse_ball *numbers, const appulse_ball *errors) {
    double sigma = larger(larger(errors->sigma_x, errors->sigma_y), errors->sigma_z);
    return (ap_slack){
        sigma * (2 + sigma) * (1 + 4 * UNIT_ROUNDOFF),
        {absolute(numbers->x, errors->x), absolute(numbers->y, errors->y), absolute(numbers->z, errors->z)},
        errors->hbr};
}

appulse_status ap_pc_of_doubles(const appulse_ball *numbers, bool is_ball, const appulse_pc_options *options,
                                appulse_scaled *pc) {
    appulse_plane plane = ap_plane_of(numbers);
    return is_ball ? appulse_pc_ball(numbers, options, pc) : appulse_pc_scaled(1, &plane, options, pc, NULL);
}

/* The n for which the lower bound, or the upper one if the lower is 0, is in [2^-n, 2^(1-n)). */
static double halvings(const appulse_scaled *pc) {
    const appulse_enclosure *m = &pc->mantissa;
    return -(double)ap_scaled_part(pc, m->lo > 0 ? m->lo : m->hi).exponent;
}

/* How far log P can move when the covariance has that slack, and the mean moves by that many deviations.
 * It holds as long as the result is below 1 + depth/64, where `depth` is at least -log P. */
static double most_shift(int dimension, double depth, double covariance, double mean) {
    double deepest = 1 + depth * (1 + 1.0 / 64);
    double mean_square = dimension + 2 * sqrt(dimension * deepest) + 2 * deepest; /* over the region */
    return SAFETY * (covariance * (mean_square + dimension) / 2 + mean * sqrt(mean_square));
}

/* Multiplies the bounds by exp(-shift) and exp(shift). */
static void widen(appulse_scaled *pc, double shift) {
    appulse_enclosure *m = &pc->mantissa;
    if (shift < 0x1p-20) {
        double error = shift * (1 + 0x1p-19) + 4 * UNIT_ROUNDOFF;
        m->lo *= 1 - error;
        m->hi *= 1 + error;
        m->hi = pc->exponent == 0 && m->hi > 1 ? 1 : m->hi;
        return;
    }
    wide factor = ap_wide_exp(wide_from(shift));
    *pc = ap_scaled_between(ap_scaled_part(pc, m->value), wide_div(ap_scaled_part(pc, m->lo), factor),
                            wide_mul(ap_scaled_part(pc, m->hi), factor),
                            6 * UNIT_ROUNDOFF + 4 * WIDE_EPSILON * shift);
}

/* Keeps the value where a double holds it. */
static void give_up(appulse_scaled *pc) { *pc = (appulse_scaled){{appulse_scaled_plain(pc).value, 0, 1}, 0}; }

void ap_allow_for_covariance(const ap_axes *axes, appulse_scaled *pc) {
    double slack = axes->slack.covariance;
    if (!(slack <= MOST_SLACK))
        give_up(pc);
    else if (slack > 0 && pc->mantissa.hi > 0)
        widen(pc, most_shift(2 + axes->is_ball, LOG_2_ABOVE * halvings(pc), slack, 0));
}

/* x + step, rounded away from x. */
static double step_from(double x, double step) {
    double lost, sum = two_sum(x, step, &lost);
    return (step > 0 ? lost > 0 : lost < 0) ? nextafter(sum, step > 0 ? INFINITY : -INFINITY) : sum;
}

/* The numbers within the slack that give the most probability for a `side` of 1, and the least for -1. */
static bool extreme_numbers(const ap_axes *axes, double side, appulse_ball *extreme) {
    *extreme = axes->numbers;
    double *lengths[] = {&extreme->hbr, &extreme->x, &extreme->y, &extreme->z};
    for (int i = 0; i < 3 + axes->is_ball; i++) {
        double step = i == 0 ? absolute(extreme->hbr, axes->slack.radius) : -axes->slack.miss[i - 1];
        double moved = step_from(fabs(*lengths[i]), side * step);
        if (!isfinite(moved))
            return false;
        *lengths[i] = larger(moved, 0);
    }
    return true;
}

bool ap_outer_numbers(const ap_axes *axes, appulse_ball *outer) { return extreme_numbers(axes, 1, outer); }

static bool extreme_pc(const ap_axes *axes, double side, const appulse_pc_options *options,
                       appulse_scaled *pc) {
    appulse_ball extreme;
    if (!extreme_numbers(axes, side, &extreme))
        return false;
    appulse_status status = ap_pc_of_doubles(&extreme, axes->is_ball, options, pc);
    return status == APPULSE_OK || status == APPULSE_WIDE;
}

/* P rises with the radius, and falls with the miss along each axis. */
static void allow_by_two_calls(const ap_axes *axes, const appulse_pc_options *options, appulse_scaled *pc) {
    appulse_scaled least, most;
    if (!extreme_pc(axes, -1, options, &least) || !extreme_pc(axes, 1, options, &most)) {
        give_up(pc);
        return;
    }
    *pc = ap_scaled_hull(pc, &least);
    *pc = ap_scaled_hull(pc, &most);
    ap_allow_for_covariance(axes, pc);
}

void ap_allow_for_slack(const ap_axes *axes, const appulse_pc_options *options, appulse_scaled *pc) {
    const appulse_ball *n = &axes->numbers;
    const ap_slack *slack = &axes->slack;
    bool exact_miss = slack->miss[0] == 0 && slack->miss[1] == 0 && (!axes->is_ball || slack->miss[2] == 0);
    if (slack->radius == 0 && (n->hbr == 0 || (slack->covariance == 0 && exact_miss)))
        return;
    /* Lengths are rescaled to make the radius exact, which passes its slack on to the others. */
    double covariance = slack->covariance + 2 * slack->radius;
    double mean = slack->miss[0] / n->sigma_x + slack->radius * fabs(n->x / n->sigma_x) +
                  slack->miss[1] / n->sigma_y + slack->radius * fabs(n->y / n->sigma_y);
    if (axes->is_ball)
        mean += slack->miss[2] / n->sigma_z + slack->radius * fabs(n->z / n->sigma_z);
    double depth = LOG_2_ABOVE * halvings(pc);
    double shift = most_shift(2 + axes->is_ball, depth, covariance, mean);
    if (n->hbr > 0 && shift <= CHEAP_SHIFT + (slack->covariance > 0 ? CHEAP_SHIFT_PER_LOG * depth : 0))
        widen(pc, shift);
    else
        allow_by_two_calls(axes, options, pc);
}

bool ap_is_wide(const appulse_scaled *pc) {
    const appulse_enclosure *m = &pc->mantissa;
    /* The last factor leaves room for the printing, which rounds outward. */
    return m->hi - m->lo > 0.999 * 2e-12 * m->lo &&
           m->hi - m->lo > 0.999 * (2e-12 + 1e-14 * LOG_2_BELOW * larger(halvings(pc) - 1, 0)) * m->lo;
}
