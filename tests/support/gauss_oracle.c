#include "support/gauss_oracle.h"

#include "gauss/contour.h"

enum { BITS = 128, SERIES_GOAL = 110, QUADRATURE_GOAL = 51, LONGEST_SERIES = 1200 };

/* (length / sigma)^2 / 2 */
static void half_square_ratio(arb_t result, double length, double sigma, slong bits) {
    arb_t divisor;
    arb_init(divisor);
    arb_set_d(divisor, sigma);
    arb_set_d(result, length);
    arb_div(result, result, divisor, bits);
    arb_sqr(result, result, bits);
    arb_mul_2exp_si(result, result, -1);
    arb_clear(divisor);
}

static void set_doubles(oracle_ratios *ratios, const ap_gauss *problem, slong bits) {
    oracle_ratios_init(ratios, problem->dimension, bits);
    for (int i = 0; i < problem->dimension; i++) {
        half_square_ratio(ratios->p + i, problem->radius, problem->sigma[i], bits);
        half_square_ratio(ratios->mu + i, problem->mean[i], problem->sigma[i], bits);
    }
}

void oracle_ratios_init(oracle_ratios *ratios, int dimension, slong bits) {
    *ratios = (oracle_ratios){dimension, bits, _arb_vec_init(3), _arb_vec_init(3)};
}

void oracle_ratios_clear(oracle_ratios *ratios) {
    _arb_vec_clear(ratios->p, 3);
    _arb_vec_clear(ratios->mu, 3);
}

/* P = exp(-a - sum mu) prod sqrt(p) sum A_n / Gamma(n + 1 + d/2). The A_n grow by at most a + kappa a step,
 * where kappa is the sum of w + b/2, so the terms end up falling faster than any geometric series. */
void oracle_ratios_series(arb_t p, const oracle_ratios *ratios, slong goal) {
    slong bits = FLINT_MAX(BITS, goal + 18);
    arb_ptr b = _arb_vec_init(19), w = b + 3, B = b + 6, D = b + 9;
    arb_ptr a = b + 12, A = b + 13, front = b + 14, weight = b + 15, c = b + 16, t = b + 17,
            exponent = b + 18;
    int d = ratios->dimension;
    for (int i = 0; i < d; i++)
        arb_max(a, a, ratios->p + i, bits);
    arb_neg(exponent, a);
    arb_one(front);
    for (int i = 0; i < d; i++) {
        arb_sub(exponent, exponent, ratios->mu + i, ratios->bits);
        arb_mul(front, front, ratios->p + i, bits);
        arb_mul(w + i, ratios->mu + i, ratios->p + i, bits);
        arb_sub(b + i, a, ratios->p + i, bits);
        arb_one(B + i), arb_one(D + i);
    }
    arb_set_d(weight, 1 + d / 2.0);
    arb_rgamma(weight, weight, bits);
    arb_one(A);
    arb_set(p, weight);
    double a_size = arf_get_d(arb_midref(a), ARF_RND_UP), kappa = 0;
    for (int i = 0; i < d; i++)
        kappa += arf_get_d(arb_midref(w + i), ARF_RND_UP) + a_size / 2;
    for (ulong n = 1;; n++) {
        arb_mul(c, a, A, bits);
        for (int i = 0; i < d; i++) {
            arb_mul_2exp_si(t, B + i, -1);
            arb_addmul(c, b + i, t, bits);
            arb_addmul(c, w + i, D + i, bits);
        }
        arb_div_ui(c, c, n, bits);
        arb_fma(A, A, a, c, bits);
        for (int i = 0; i < d; i++) {
            arb_fma(B + i, B + i, b + i, c, bits);
            arb_fma(D + i, D + i, b + i, B + i, bits);
        }
        arb_div_ui(weight, weight, 2 * n + (ulong)d, bits);
        arb_mul_2exp_si(weight, weight, 1);
        arb_addmul(p, c, weight, bits);
        /* Here the largest of A, B and D, times the weight, at least halves with each step. */
        if ((2 * a_size + (a_size + kappa) / (double)n) / (double)n > 0.49)
            continue;
        arb_set(t, A);
        for (int i = 0; i < d; i++)
            arb_max(t, t, D + i, bits);
        arb_mul(t, t, weight, bits);
        arb_mul_2exp_si(c, t, goal);
        if (arb_lt(c, p))
            break;
    }
    arb_add_error(p, t);
    arb_sqrt(front, front, bits);
    arb_exp(exponent, exponent, bits);
    arb_mul(front, front, exponent, bits);
    arb_mul(p, p, front, bits);
    _arb_vec_clear(b, 19);
}

void oracle_series(arb_t p, const ap_gauss *problem) {
    oracle_ratios ratios;
    set_doubles(&ratios, problem, BITS);
    oracle_ratios_series(p, &ratios, SERIES_GOAL);
    oracle_ratios_clear(&ratios);
}

typedef struct {
    int dimension;
    arb_ptr pole, e, g;
} integrand;

static int laplace_integrand(acb_ptr f, const acb_t zeta, void *context, slong order, slong bits) {
    const integrand *in = context;
    acb_ptr phase = _acb_vec_init(3), w = phase + 1, t = phase + 2;
    acb_set(phase, zeta);
    acb_mul_arb(f, zeta, in->pole, bits);
    acb_add_ui(f, f, 1, bits);
    acb_inv(f, f, bits);
    for (int i = 0; i < in->dimension; i++) {
        acb_mul_arb(w, zeta, in->e + i, bits);
        acb_add_ui(w, w, 1, bits);
        acb_rsqrt_analytic(w, w, order != 0, bits);
        acb_mul(f, f, w, bits);
        acb_mul(t, zeta, w, bits);
        acb_sqr(t, t, bits);
        acb_addmul_arb(phase, t, in->g + i, bits);
    }
    acb_exp(phase, phase, bits);
    acb_mul(f, f, phase, bits);
    _acb_vec_clear(phase, 3);
    return 0;
}

/* Expands the transform about c, as in docs/proofs/contour.md. P is `front` exp(E) times the integral. */
static void expand(const oracle_ratios *ratios, const arb_t c, integrand *in, arb_t E, arb_t front) {
    arb_ptr s = _arb_vec_init(4), p = s + 1, mu = s + 2, q = s + 3;
    slong bits = ratios->bits;
    arb_set(E, c);
    arb_one(s), arb_one(front);
    for (int i = 0; i < ratios->dimension; i++) {
        arb_add(q, ratios->p + i, c, bits);
        arb_inv(in->e + i, q, bits);
        arb_div(p, ratios->p + i, q, bits);
        arb_mul(front, front, p, bits);
        arb_div(mu, ratios->mu + i, q, bits);
        arb_submul(E, mu, c, bits);
        arb_submul(s, mu, p, bits);
        arb_mul(in->g + i, mu, p, bits);
    }
    for (int i = 0; i < ratios->dimension; i++) {
        arb_div(in->e + i, in->e + i, s, bits);
        arb_mul(in->g + i, in->g + i, in->e + i, bits);
        arb_div(in->g + i, in->g + i, s, bits);
    }
    arb_mul(in->pole, s, c, bits);
    arb_inv(in->pole, in->pole, bits);
    arb_sqrt(front, front, bits);
    arb_mul(front, front, in->pole, bits);
    _arb_vec_clear(s, 4);
}

/* The ray runs along -1 + 2i. There Re zeta^2/(1 + e zeta) <= 0 and |1 + e zeta| > 0.89, so what lies beyond
 * Re zeta = -x is below 3 exp(-x). */
static void integrate_ray(arb_t integral, integrand *in, slong goal) {
    slong bits = goal + 13;
    double length = ceil(1.4 * (double)(goal + 6)); /* of the ray along Im zeta; twice the last x */
    arb_set_round(in->pole, in->pole, bits);
    _arb_vec_set_round(in->e, in->e, in->dimension, bits);
    _arb_vec_set_round(in->g, in->g, in->dimension, bits);
    acb_ptr from = _acb_vec_init(4), to = from + 1, piece = from + 2, sum = from + 3;
    mag_t tolerance;
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -goal - 2);
    for (int halvings = 6; halvings >= 0; halvings--) {
        double height = ldexp(length, -halvings);
        acb_set_d_d(to, -height / 2, height);
        acb_calc_integrate(piece, laplace_integrand, in, from, to, goal, tolerance, NULL, bits);
        acb_add(sum, sum, piece, 2 * bits);
        acb_set(from, to);
    }
    arb_const_pi(integral, 2 * bits);
    arb_div(integral, acb_imagref(sum), integral, 2 * bits);
    mag_set_d_lower(tolerance, length / 2);
    mag_expinv(tolerance, tolerance);
    mag_mul_ui(tolerance, tolerance, 3);
    arb_add_error_mag(integral, tolerance);
    mag_clear(tolerance);
    _acb_vec_clear(from, 4);
}

/* The probability from what `expand` gave. */
static void invert(arb_t p, integrand *in, const arb_t E, const arb_t front, slong goal) {
    if (!arb_is_positive(in->pole)) {
        arb_indeterminate(p);
        return;
    }
    slong bits = FLINT_MAX(BITS, 2 * goal);
    arb_t factor;
    arb_init(factor);
    integrate_ray(p, in, goal);
    arb_exp(factor, E, bits);
    arb_mul(p, p, factor, bits);
    arb_mul(p, p, front, bits);
    arb_clear(factor);
}

void oracle_laplace(arb_t p, const ap_gauss *problem) {
    arb_ptr numbers = _arb_vec_init(10), E = numbers + 7, front = numbers + 8, c = numbers + 9;
    integrand in = {problem->dimension, numbers, numbers + 1, numbers + 4};
    ap_crossing crossing; /* only a hint: the result holds for any c > 0 */
    bool below = ap_find_crossing(problem, &crossing) == AP_CROSSING_BELOW_RANGE;
    arb_set_wide(c, crossing.c);
    for (slong bits = 2L * BITS; bits < 40000; bits *= 2) {
        oracle_ratios ratios;
        set_doubles(&ratios, problem, bits);
        expand(&ratios, c, &in, E, front);
        oracle_ratios_clear(&ratios);
        if (mag_cmp_2exp_si(arb_radref(E), -BITS) < 0 && (below || arb_rel_accuracy_bits(in.pole) > BITS))
            break;
    }
    arb_zero(p);
    if (below) {
        arb_set_d(front, -0x1p61); /* Arb gives up on the exponential of a vast number */
        arb_max(E, E, front, BITS);
        arb_exp(E, E, BITS);
        arb_add_error(p, E);
    } else {
        invert(p, &in, E, front, QUADRATURE_GOAL);
    }
    _arb_vec_clear(numbers, 10);
}

static double middle(const arb_t x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }

/* Bisects on log c until the integrand varies on a scale of 1, so that the integral neither cancels nor
 * has a narrow peak. Its `steepness` falls as c grows. Any c with a positive pole gives a true result. */
void oracle_ratios_laplace(arb_t p, const oracle_ratios *ratios, slong goal) {
    arb_ptr numbers = _arb_vec_init(12), E = numbers + 7, front = numbers + 8, c = numbers + 9;
    arb_ptr low = numbers + 10, high = numbers + 11;
    integrand in = {ratios->dimension, numbers, numbers + 1, numbers + 4};
    arb_one(low), arb_one(high);
    arb_mul_2exp_si(high, high, 256);
    for (slong step = 0; step < ratios->bits; step++) {
        arb_mul(c, low, high, ratios->bits);
        arb_sqrt(c, c, ratios->bits);
        arb_get_mid_arb(c, c);
        expand(ratios, c, &in, E, front);
        double steepness = middle(in.pole) + sqrt(middle(in.g) + middle(in.g + 1) + middle(in.g + 2));
        bool too_low = !arb_is_positive(in.pole) || steepness > 0.7;
        if (!too_low && steepness > 0.4)
            break;
        arb_set(too_low ? low : high, c);
    }
    invert(p, &in, E, front, goal);
    _arb_vec_clear(numbers, 12);
}

bool oracle_series_is_short(const oracle_ratios *ratios) {
    double a = 0, w = 0;
    for (int i = 0; i < ratios->dimension; i++) {
        a = fmax(a, middle(ratios->p + i));
        w += middle(ratios->p + i) * middle(ratios->mu + i);
    }
    return 4 * a + sqrt(2 * w) < LONGEST_SERIES;
}

/* (x - mean) / (sigma sqrt 2) */
static void standardise(acb_t z, const acb_t x, double mean, double sigma, slong bits) {
    arb_ptr t = _arb_vec_init(2);
    arb_set_d(t, mean);
    acb_sub_arb(z, x, t, bits);
    arb_set_d(t, sigma);
    arb_sqrt_ui(t + 1, 2, bits);
    arb_mul(t, t, t + 1, bits);
    acb_div_arb(z, z, t, bits);
    _arb_vec_clear(t, 2);
}

static int chord_integrand(acb_ptr f, const acb_t angle, void *context, slong order, slong bits) {
    (void)order;
    const ap_gauss *problem = context;
    acb_ptr x = _acb_vec_init(3), h = x + 1, t = x + 2;
    acb_sin_cos(x, h, angle, bits);
    acb_set_d(t, problem->radius);
    _acb_vec_scalar_mul(x, x, 2, t, bits);
    standardise(x, x, problem->mean[1], problem->sigma[1], bits);
    acb_sqr(x, x, bits);
    acb_neg(x, x);
    acb_exp(x, x, bits);
    standardise(f, h, problem->mean[0], problem->sigma[0], bits);
    standardise(t, h, -problem->mean[0], problem->sigma[0], bits);
    acb_hypgeom_erf(f, f, bits);
    acb_hypgeom_erf(t, t, bits);
    acb_add(f, f, t, bits);
    acb_mul(f, f, x, bits);
    acb_mul(f, f, h, bits);
    _acb_vec_clear(x, 3);
    return 0;
}

void oracle_chords(arb_t p, const ap_gauss *problem) {
    acb_ptr from = _acb_vec_init(3), to = from + 1, sum = from + 2;
    mag_t tolerance;
    mag_init(tolerance);
    ap_gauss copy = *problem;
    acb_const_pi(to, BITS);
    acb_mul_2exp_si(to, to, -1);
    acb_neg(from, to);
    acb_calc_integrate(sum, chord_integrand, &copy, from, to, 64, tolerance, NULL, 2L * BITS);
    arb_mul_ui(p, acb_realref(to), 16, BITS); /* the divisor is sqrt(8 pi) sigma */
    arb_rsqrt(p, p, BITS);
    arb_mul(p, p, acb_realref(sum), BITS);
    arb_set_d(acb_realref(to), problem->sigma[1]);
    arb_div(p, p, acb_realref(to), BITS);
    mag_clear(tolerance);
    _acb_vec_clear(from, 3);
}

void oracle_measure(arb_t p, const ap_gauss *problem) {
    if (problem->radius == 0)
        arb_zero(p);
    else if (ap_series_peak(problem) < 500)
        oracle_series(p, problem);
    else
        oracle_laplace(p, problem);
}

bool oracle_encloses(const appulse_scaled *pc, const arb_t p) {
    const appulse_enclosure *m = &pc->mantissa;
    if (!(m->lo >= 0 && m->lo <= m->value && m->value <= m->hi))
        return false;
    arb_ptr lo = _arb_vec_init(2), hi = lo + 1;
    arb_set_wide(lo, ap_scaled_part(pc, m->lo));
    arb_set_wide(hi, ap_scaled_part(pc, m->hi));
    bool holds = (m->lo == 0 || arb_le(lo, p)) && (arb_is_one(hi) || arb_le(p, hi)) && arb_is_finite(p);
    _arb_vec_clear(lo, 2);
    return holds;
}
