/* The largest probability over a scaling of the covariance.
 *
 * Let Q be the squared Mahalanobis distance from the mean. At a maximum the mean of Q over the region is d
 * times the squared scale, so the scale lies between sqrt(Q_min/d) and sqrt(Q_max/d). That range is scanned
 * on a logarithmic grid, and the best point refined by golden sections. There is only one peak, because
 * the probability is log-concave in the reciprocal of the scale (docs/proofs/maximum.md). For the same reason
 * three enclosures around the peak bound the probability at every scale.
 */
#include "risk/plane/maximum.h"

#include <appulse/risk.h>
#include <float.h>

#include "arith/elementary.h"

enum { MOST_GRID_STEPS = 64 };
/* The grid's step and the final tolerance, in the logarithm of the scale; and (3 - sqrt 5)/2. */
static const double GRID_STEP = 0.35, LOG_SCALE_TOLERANCE = 2e-8, GOLDEN = 0.3819660112501051;

typedef struct {
    ap_gauss problem;
    const appulse_pc_options *options;
} search;

typedef struct {
    double log_scale;
    appulse_maximum at;
    appulse_status status;
} trial;

/* The probability with these deviations in place of the problem's. */
static appulse_status measure_with(const search *s, const double sigma[3], appulse_scaled *pc) {
    const ap_gauss *g = &s->problem;
    appulse_plane plane = {sigma[0], sigma[1], g->mean[0], g->mean[1], g->radius};
    appulse_ball ball = {sigma[0], sigma[1], sigma[2], plane.x, plane.y, g->mean[2], g->radius};
    return g->dimension == 2 ? appulse_pc_scaled(1, &plane, s->options, pc, NULL)
                             : appulse_pc_ball(&ball, s->options, pc);
}

static trial try_scale(const search *s, double log_scale) {
    const double *sigma = s->problem.sigma;
    trial t = {.log_scale = log_scale, .at.sigma_scale = exp(log_scale)};
    double k = t.at.sigma_scale;
    t.status = measure_with(s, (double[]){k * sigma[0], k * sigma[1], k * sigma[2]}, &t.at.pc);
    return t;
}

static bool better(const trial *a, const trial *b) {
    double x = a->at.pc.mantissa.value, y = b->at.pc.mantissa.value;
    return x >= 0 && y >= 0 && wide_less(ap_scaled_part(&b->at.pc, y), ap_scaled_part(&a->at.pc, x));
}

static double log_of(wide x) { return x.hi > 0 ? wide_double(ap_wide_log(x.hi, x.exponent)) : -INFINITY; }

/* Bounds the logarithm of the best scale. `gap` is the distance from the mean to the region. */
static void bracket(const ap_gauss *g, wide gap, double *low, double *high) {
    wide least = wide_from(0), most = least, radius = wide_from(g->radius);
    for (int i = 0; i < g->dimension; i++) {
        wide mean = wide_from(fabs(g->mean[i])), sigma = wide_from(g->sigma[i]);
        wide near = wide_div(wide_sub(mean, radius), sigma), far = wide_div(wide_add(mean, radius), sigma);
        least = near.hi > 0 ? wide_add(least, wide_mul(near, near)) : least;
        most = wide_add(most, wide_mul(far, far));
    }
    double log_dimension = log(g->dimension), log_gap = log_of(gap) - log(g->sigma[g->dimension - 1]);
    *low = fmax(log_of(least) / 2, log_gap) - log_dimension / 2;
    *high = fmax(*low, (log_of(most) - log_dimension) / 2);
}

static trial search_range(const search *s, double low, double high) {
    int steps = (int)fmin(ceil((high - low) / GRID_STEP) + 1, MOST_GRID_STEPS);
    double step = (high - low) / steps;
    trial best = try_scale(s, low);
    for (int i = 1; i <= steps; i++) {
        /* The grid ends exactly at `high`. A point rounded past it would pass for a peak in find_peak. */
        trial next = try_scale(s, i < steps ? low + i * step : high);
        best = better(&next, &best) ? next : best;
    }
    low = fmax(low, best.log_scale - step);
    high = fmin(high, best.log_scale + step);
    while (high - low > LOG_SCALE_TOLERANCE) {
        bool rightward = high - best.log_scale > best.log_scale - low;
        trial next = try_scale(s, best.log_scale + GOLDEN * ((rightward ? high : low) - best.log_scale));
        if (better(&next, &best)) {
            *(rightward ? &low : &high) = best.log_scale;
            best = next;
        } else {
            *(rightward ? &high : &low) = next.log_scale;
        }
    }
    return best;
}

/* Searches only the scales that leave themselves and every deviation a normal double. False when the
 * peak may lie beyond those. */
static bool find_peak(const search *s, wide gap, trial *best) {
    const ap_gauss *g = &s->problem;
    const double margin = 1e-9; /* for the roundings of log and exp */
    double least = log(DBL_MIN) - log(fmin(g->sigma[0], 1)) + margin, low;
    double most = log(DBL_MAX) - log(fmax(g->sigma[g->dimension - 1], 1)) - margin, high;
    bracket(g, gap, &low, &high);
    if (fmax(low, least) > fmin(high, most))
        return false;
    *best = search_range(s, fmax(low, least), fmin(high, most));
    trial below = low < least ? try_scale(s, least) : *best, above = high > most ? try_scale(s, most) : *best;
    return (low >= least || better(best, &below)) && (high <= most || better(best, &above));
}

/* The scaled deviations were rounded. Widens an enclosure, with lo > 0, to hold for the exact ones.
 * For P >= 2^-n that takes (3n + 8) u (docs/proofs/maximum.md). */
static appulse_scaled at_exact_scale(const appulse_scaled *pc) {
    wide lo = ap_scaled_part(pc, pc->mantissa.lo);
    return ap_scaled_between(ap_scaled_part(pc, pc->mantissa.value), lo, ap_scaled_part(pc, pc->mantissa.hi),
                             (8 - 3 * (double)lo.exponent) * UNIT_ROUNDOFF);
}

/* The distance from the mean to the region, negative inside. No scale gives more than `*limit`, and at a
 * distance of zero or less the probability tends to it as the covariance vanishes. */
static wide distance_outside(const ap_gauss *g, bool square, double *limit) {
    if (square) {
        double x = fabs(g->mean[0]), y = fabs(g->mean[1]);
        *limit = (x >= g->radius ? 0.5 : 1) * (y >= g->radius ? 0.5 : 1);
        return wide_sub(wide_from(fmax(x, y)), wide_from(g->radius));
    }
    wide excess = wide_neg(ap_difference_of_squares(g->radius, g->mean, g->dimension));
    wide miss = wide_sqrt(wide_neg(ap_difference_of_squares(0, g->mean, g->dimension)));
    *limit = excess.hi >= 0 ? 0.5 : 1;
    return wide_div(excess, wide_add(miss, wide_from(g->radius)));
}

static appulse_status maximise(const search *s, bool valid, appulse_maximum *maximum) {
    maximum->sigma_scale = NAN;
    if (!valid)
        return ap_scaled_refuse(APPULSE_BAD_INPUT, &maximum->pc);
    trial unscaled = try_scale(s, 0);
    if (s->problem.radius == 0 || (unscaled.status != APPULSE_OK && unscaled.status != APPULSE_WIDE)) {
        *maximum = unscaled.at;
        return unscaled.status;
    }
    double limit;
    wide gap =
        distance_outside(&s->problem, s->options && s->options->region == APPULSE_REGION_SQUARE, &limit);
    if (gap.hi <= 0) {
        *maximum = (appulse_maximum){0, {{limit, limit, limit}, 0}};
        return APPULSE_OK;
    }
    trial best;
    if (!find_peak(s, gap, &best))
        return ap_scaled_refuse(APPULSE_OUT_OF_RANGE, &maximum->pc);
    *maximum = best.at;
    if (best.status == APPULSE_OK)
        maximum->pc = at_exact_scale(&best.at.pc);
    return best.status;
}

appulse_status appulse_pc_max(const appulse_plane *plane, const appulse_pc_options *options,
                              appulse_maximum *maximum) {
    search s = {.options = options};
    return maximise(&s, ap_gauss_from_plane(plane, &s.problem), maximum);
}

appulse_status appulse_pc_ball_max(const appulse_ball *ball, const appulse_pc_options *options,
                                   appulse_maximum *maximum) {
    search s = {.options = options};
    return maximise(&s, ap_gauss_from_ball(ball, &s.problem), maximum);
}

/* Encloses P at a scale that is known to WIDE_EPSILON, with lo > 0. False when that cannot be proved. */
static bool enclose_at(const search *s, wide scale, appulse_scaled *pc) {
    const int64_t least_exponent = -((int64_t)1 << 32); /* keeps the error of at_exact_scale small */
    double sigma[3] = {0};
    for (int i = 0; i < s->problem.dimension; i++) {
        sigma[i] = wide_double(wide_mul(scale, wide_from(s->problem.sigma[i])));
        if (!(sigma[i] > DBL_MIN && sigma[i] <= DBL_MAX))
            return false;
    }
    measure_with(s, sigma, pc); /* a refusal leaves lo = 0 */
    if (!(pc->mantissa.lo > 0) || pc->exponent < least_exponent)
        return false;
    *pc = at_exact_scale(pc);
    return pc->mantissa.lo > 0;
}

/* Takes P at the reciprocal scales (1 - step)/k, 1/k and (1 + step)/k, with ever longer steps until the
 * middle one is proved the highest. The chords of log P then give P <= middle^2 / (the lower side) at every
 * scale. False when k is not near enough to the peak, or the peak too flat. */
static bool bound_by_chords(const search *s, double k, wide *ceiling) {
    /* At an ordinary peak the first step lowers P by 3e-11, which is well over the enclosures' widths. */
    static const double steps[] = {0x1p-18, 0x1p-17, 0x1p-15, 0x1p-12, 0x1p-9, 0x1p-6, 0x1p-3, 0x1p-1};
    appulse_scaled middle, left, right;
    if (!(k > 0 && k <= DBL_MAX) || !enclose_at(s, wide_from(k), &middle))
        return false;
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        if (!enclose_at(s, wide_div(wide_from(k), wide_from(1 - steps[i])), &left) ||
            !enclose_at(s, wide_div(wide_from(k), wide_from(1 + steps[i])), &right) ||
            ap_scaled_below(&middle, &left) || ap_scaled_below(&middle, &right))
            return false;
        if (ap_scaled_below(&left, &middle) && ap_scaled_below(&right, &middle)) {
            wide top = ap_scaled_part(&middle, middle.mantissa.hi);
            wide one = ap_scaled_part(&left, left.mantissa.lo),
                 other = ap_scaled_part(&right, right.mantissa.lo);
            *ceiling = wide_div(wide_mul(top, top), wide_less(one, other) ? one : other);
            return true;
        }
    }
    return false;
}

static appulse_scaled at_most(double hi, int64_t exponent) { return (appulse_scaled){{hi, 0, hi}, exponent}; }

appulse_scaled ap_pc_ceiling_over_scales(const ap_gauss *problem, const appulse_pc_options *options,
                                         double near_scale) {
    search s = {.options = options};
    bool square = options && options->region == APPULSE_REGION_SQUARE;
    if (!ap_default_rounding() || !(problem->dimension == 2 || (problem->dimension == 3 && !square)) ||
        !ap_gauss_from(problem->dimension, problem->sigma, problem->mean, problem->radius, &s.problem))
        return at_most(1, 0);
    if (problem->radius == 0)
        return at_most(0, 0);
    double limit;
    wide gap = distance_outside(&s.problem, square, &limit), ceiling;
    trial best;
    bool bounded =
        gap.hi > 0 && (bound_by_chords(&s, near_scale, &ceiling) ||
                       (find_peak(&s, gap, &best) && bound_by_chords(&s, best.at.sigma_scale, &ceiling)));
    if (!bounded)
        return at_most(limit, 0);
    appulse_scaled rounded = ap_scaled_between(ceiling, wide_from(0), ceiling, 2 * WIDE_EPSILON);
    return wide_less(ap_scaled_part(&rounded, rounded.mantissa.hi), wide_from(limit))
               ? at_most(rounded.mantissa.hi, rounded.exponent)
               : at_most(limit, 0);
}
