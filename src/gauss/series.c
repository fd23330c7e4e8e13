/* The positive series in any dimension and at any range. The proof is docs/proofs/series.md, part 2. */
#include "arith/elementary.h"
#include "gauss/gauss.h"

enum {
    TERM_LIMIT = 1 << 22,
    ROUNDINGS_PER_TERM = 10, /* a step adds at most 9 to the count of any part of the state */
    RESCALE_BITS = 200       /* the state is divided by 2^200 whenever the sum passes that */
};

/* 1/Gamma(1 + d/2): 2/sqrt(pi), 1 and 4/(3 sqrt(pi)). */
static const double first_terms[] = {0, 1.1283791670955126, 1, 0.7522527780636751};

/* Axis 0 is the narrowest, so b[0] = 0. An axis that the problem lacks has b = w = 0. */
typedef struct {
    double a, b[3], w[3], half_dimension;
} parameters;

/* B and D are those of axes 1 and 2; on axis 0 both equal c. */
typedef struct {
    double c, A, B1, D1, B2, D2;
} state;

double ap_series_peak(const ap_gauss *problem) {
    double narrowest = problem->radius / problem->sigma[0], w = 0, mu = 0;
    for (int i = 0; i < problem->dimension; i++) {
        double radius = problem->radius / problem->sigma[i], miss = problem->mean[i] / problem->sigma[i];
        mu += miss * miss / 2;
        w += (radius * miss / 2) * (radius * miss / 2);
    }
    return mu < 0x1p58 && w < INFINITY ? narrowest * narrowest / 2 + sqrt(w) : INFINITY;
}

/* Fills in the parameters, and returns the factor in front of the series, which starts at c_0 = 1. */
static wide prepare(const ap_gauss *problem, parameters *p, double *factor_error) {
    wide a = ap_half_square_ratio(problem->radius, problem->sigma[0]), exponent = a, product = wide_from(1);
    wide narrowest = wide_from(problem->sigma[0]);
    *p = (parameters){.a = wide_double(a), .half_dimension = problem->dimension / 2.0};
    for (int i = 0; i < problem->dimension; i++) {
        wide p_i = i == 0 ? a : ap_half_square_ratio(problem->radius, problem->sigma[i]);
        wide mu = ap_half_square_ratio(problem->mean[i], problem->sigma[i]),
             sigma = wide_from(problem->sigma[i]);
        exponent = wide_add(exponent, mu);
        product = wide_mul(product, p_i);
        p->w[i] = wide_double(wide_mul(mu, p_i));
        if (i > 0) {
            wide gap = wide_mul(wide_sub(sigma, narrowest), wide_add(sigma, narrowest));
            p->b[i] = wide_double(wide_mul(a, wide_div(gap, wide_mul(sigma, sigma))));
        }
    }
    /* 5u from the exponential and u from the Gamma function; 10 WIDE_EPSILON E from the exponential and its
     * argument. Both are rounded up; the proof has the table. */
    *factor_error = 7 * UNIT_ROUNDOFF + 12 * WIDE_EPSILON * wide_double(exponent);
    wide factor = wide_mul(wide_sqrt(product), wide_from(first_terms[problem->dimension]));
    return wide_mul(factor, ap_wide_exp(wide_neg(exponent)));
}

/* From term n - 1 to term n, with h = 1/(n + d/2):
 *     c = (h/n) (a A + sum of (b_i B_i / 2 + w_i D_i))
 *     A <- c + a h A,   B_i <- c + b_i h B_i,   D_i <- B_i + b_i h D_i */
static state step(const parameters *p, const state *old, double n) {
    double h = 1 / (n + p->half_dimension), h_over_n = 1 / (n * (n + p->half_dimension));
    double axis1 = 0.5 * p->b[1] * old->B1 + p->w[1] * old->D1,
           axis2 = 0.5 * p->b[2] * old->B2 + p->w[2] * old->D2;
    state next;
    next.c = h_over_n * (((p->a * old->A + p->w[0] * old->c) + axis2) + axis1);
    next.A = next.c + p->a * h * old->A;
    next.B1 = next.c + p->b[1] * h * old->B1;
    next.D1 = next.B1 + p->b[1] * h * old->D1;
    next.B2 = next.c + p->b[2] * h * old->B2;
    next.D2 = next.B2 + p->b[2] * h * old->D2;
    return next;
}

static double larger(double x, double y) { return x > y ? x : y; }

/* Whether the terms after `now` add less than u times the sum, up to rounding. */
static bool settled(const state *old, const state *now, double sum) {
    if (now->c > 0x1p-40 * sum)
        return false;
    double ratio =
        larger(larger(now->c / old->c, now->A / old->A), larger(now->B1 / old->B1, now->D1 / old->D1));
    ratio = larger(ratio, larger(now->B2 / old->B2, now->D2 / old->D2)) * (1 + 0x1p-40);
    return now->c * ratio <= UNIT_ROUNDOFF * (1 - ratio) * sum;
}

/* Sums the series, with a bound on its relative error. Returns the terms used, or 0 past the limits. */
static long sum_series(const parameters *p, wide *total, double *error) {
    const double shrink = power_of_two(-RESCALE_BITS);
    state now = {1, 1, 1, 1, 1, 1};
    double sum = 1, roundings = 0; /* the sum is off by at most u times `roundings`, to first order */
    int64_t exponent = 0;
    long n = 0;
    /* For so small an a the first term is the sum. The proof's section on range explains both limits. */
    for (bool done = p->a < 0x1p-300; !done;) {
        state old = now;
        now = step(p, &old, (double)++n);
        if (n > TERM_LIMIT || now.c < 0x1p-500)
            return 0;
        sum += now.c;
        roundings += ROUNDINGS_PER_TERM * (double)n * now.c + sum;
        done = settled(&old, &now, sum);
        if (sum * shrink > 1) {
            now = (state){now.c * shrink,  now.A * shrink,  now.B1 * shrink,
                          now.D1 * shrink, now.B2 * shrink, now.D2 * shrink};
            sum *= shrink;
            roundings *= shrink;
            exponent += RESCALE_BITS;
        }
    }
    *total = wide_shift(wide_from(sum), exponent);
    *error = (roundings / sum + 1) * UNIT_ROUNDOFF;
    return n + 1;
}

appulse_status ap_series(const ap_gauss *problem, appulse_scaled *pc, long *terms) {
    if (!(ap_series_peak(problem) < TERM_LIMIT))
        return ap_scaled_at_most(0, pc);
    parameters p;
    double factor_error, sum_error;
    wide factor = prepare(problem, &p, &factor_error), sum;
    long used = sum_series(&p, &sum, &sum_error);
    if (terms)
        *terms = used;
    if (used == 0)
        return ap_scaled_at_most(0, pc);
    *pc = ap_scaled_around(wide_mul(factor, sum), (factor_error + sum_error) * (1 + 0x1p-20));
    return APPULSE_OK;
}
