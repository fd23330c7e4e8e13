#include <appulse/risk.h>
#include <fenv.h>
#include <float.h>

#include "risk/plane/maximum.h"
#include "support/gauss_draw.h"
#include "support/gauss_oracle.h"
#include "support/testing.h"

static double log_pc_at(appulse_ball b, int dimension, const appulse_pc_options *options, double k) {
    appulse_scaled pc;
    b.sigma_x *= k, b.sigma_y *= k, b.sigma_z *= k;
    if (dimension == 3)
        appulse_pc_ball(&b, options, &pc);
    else
        appulse_pc_scaled(1, &(appulse_plane){b.sigma_x, b.sigma_y, b.x, b.y, b.hbr}, options, &pc, NULL);
    return appulse_scaled_log(&pc).value;
}

/* For a small disc the maximum is R^2 / (e sigma_x sigma_y m^2), at the scale m / sqrt 2. */
static void matches_the_formula_for_a_small_disc(void **state) {
    (void)state;
    appulse_maximum maximum;
    assert_int_equal(appulse_pc_max(&(appulse_plane){100, 10, 300, 40, 1e-4}, NULL, &maximum), APPULSE_OK);
    assert_near(maximum.sigma_scale, 5 / M_SQRT2, 1e-6);
    assert_near(maximum.pc.mantissa.value / (1e-8 / (M_E * 1000 * 25)), 1, 1e-10);
}

/* The search sorts the axes, and the last bits of a probability depend on the order of equal deviations. */
static appulse_ball sorted_axes(appulse_ball b, int dimension) {
    ap_gauss g;
    assert_true(ap_gauss_from(dimension, (double[]){b.sigma_x, b.sigma_y, b.sigma_z},
                              (double[]){b.x, b.y, b.z}, b.hbr, &g));
    return (appulse_ball){g.sigma[0], g.sigma[1], g.sigma[2], g.mean[0], g.mean[1], g.mean[2], g.radius};
}

static void no_scale_gives_more(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (long i = 0; i < test_cases(270); i++) {
        int dimension = 2 + draw_below(&seed, 2);
        appulse_pc_options options = {.region =
                                          (appulse_region)(dimension == 2 && draw_below(&seed, 3) == 0)};
        appulse_ball b = draw_ball(&seed, (gauss_kind)(i % GAUSS_ANY_DOUBLE), dimension);
        appulse_plane plane = {b.sigma_x, b.sigma_y, b.x, b.y, b.hbr};
        appulse_maximum maximum;
        assert_int_equal(dimension == 3 ? appulse_pc_ball_max(&b, &options, &maximum)
                                        : appulse_pc_max(&plane, &options, &maximum),
                         APPULSE_OK);
        double best = appulse_scaled_log(&maximum.pc).value, scale = maximum.sigma_scale;
        if (scale > 0) {
            assert_true(log_pc_at(sorted_axes(b, dimension), dimension, &options, scale) == best);
            appulse_enclosure bounds = appulse_scaled_log(&maximum.pc);
            double as_given = log_pc_at(b, dimension, &options, scale);
            assert_true(bounds.lo <= as_given && as_given <= bounds.hi);
        }
        for (int k = 0; k < 60; k++) {
            double other = (scale > 0 ? scale : 1) * exp(draw_normal(&seed) * (k % 2 ? 0.05 : 4));
            assert_true(log_pc_at(b, dimension, &options, other) <= best + 1e-11);
        }
    }
}

static void the_order_of_equal_deviations_does_not_show(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (long i = 0; i < test_cases(60); i++) {
        double x = 3 * draw_normal(&seed), y = 3 * draw_normal(&seed), hbr = draw_uniform(&seed, 0.1, 2);
        appulse_maximum one, other;
        assert_int_equal(appulse_pc_max(&(appulse_plane){1, 1, x, y, hbr}, NULL, &one), APPULSE_OK);
        assert_int_equal(appulse_pc_max(&(appulse_plane){1, 1, y, x, hbr}, NULL, &other), APPULSE_OK);
        assert_memory_equal(&one, &other, sizeof one);
    }
}

static void a_miss_within_the_radius_has_a_limit(void **state) {
    (void)state;
    appulse_maximum maximum;
    assert_int_equal(appulse_pc_max(&(appulse_plane){9, 2, 1, 1, 5}, NULL, &maximum), APPULSE_OK);
    assert_true(maximum.sigma_scale == 0 && maximum.pc.mantissa.value == 1);
    assert_int_equal(appulse_pc_max(&(appulse_plane){9, 2, 3, 4, 5}, NULL, &maximum), APPULSE_OK);
    assert_true(maximum.sigma_scale == 0 && maximum.pc.mantissa.value == 0.5);
    assert_int_equal(appulse_pc_max(&(appulse_plane){-9, 2, 3, 4, 5}, NULL, &maximum), APPULSE_BAD_INPUT);
}

static void a_peak_beyond_the_doubles_is_refused(void **state) {
    (void)state;
    const appulse_plane planes[] = {
        {1, 0.3, 40 * DBL_TRUE_MIN, 0, 4 * DBL_TRUE_MIN}, /* the scaled deviations would be subnormal */
        {1e-100, 1e200, 1e200, 0, 1},                     /* or infinite */
        {1e-100, 1e250, 2, 0, 1}};
    appulse_maximum maximum;
    /* Here the smallest scales also give probabilities below range. */
    appulse_ball ball = {0x1p853, 0x1p699, 0x1p700, 0x1p871, 0x1p903, 0x1p903, 0x1p903};
    assert_int_equal(appulse_pc_ball_max(&ball, NULL, &maximum), APPULSE_OUT_OF_RANGE);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(appulse_pc_max(&planes[i], NULL, &maximum), APPULSE_OUT_OF_RANGE);
        assert_true(isnan(maximum.sigma_scale) && maximum.pc.mantissa.hi == 1 && maximum.pc.exponent == 0);
    }
}

/* The search's range is not empty here, but P still rises at its end. The peak needs a sigma_x above 0.2,
 * and sigma_z overflows before sigma_x reaches 0.002. */
static void the_end_of_the_range_is_not_taken_for_a_peak(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (long i = 0; i < test_cases(40); i++) {
        double narrow = draw_log_uniform(&seed, 1e-9, 1e-7), broad = draw_log_uniform(&seed, 1e304, 1e308);
        appulse_maximum maximum;
        appulse_ball ball = {narrow, narrow, broad, 0.8, 0.8, 0, 1};
        assert_int_equal(appulse_pc_ball_max(&ball, NULL, &maximum), APPULSE_OUT_OF_RANGE);
    }
}

static void a_peak_within_the_doubles_is_found(void **state) {
    (void)state;
    /* The bracket's far end overflows. At the peak x is as good as exact, so y has a chord to hit. */
    appulse_maximum maximum;
    assert_int_equal(appulse_pc_max(&(appulse_plane){1, 1e300, 4e100, 4e100, 5e100}, NULL, &maximum),
                     APPULSE_OK);
    double width = sqrt(48 / log(7));
    assert_near(maximum.pc.mantissa.value, (erf(7 / width) - erf(1 / width)) / 2, 1e-12);
}

static void the_enclosure_allows_for_the_rounded_deviations(void **state) {
    (void)state;
    appulse_maximum maximum;
    appulse_enclosure rounded;
    assert_int_equal(appulse_pc_max(&(appulse_plane){3, 0.7, 5, 1, 0.01}, NULL, &maximum), APPULSE_OK);
    double k = maximum.sigma_scale;
    assert_int_equal(appulse_pc(&(appulse_plane){3 * k, 0.7 * k, 5, 1, 0.01}, &rounded), APPULSE_OK);
    double shift = (4 * -log(rounded.value) + 7.2) * UNIT_ROUNDOFF;
    assert_true(maximum.pc.mantissa.lo <= rounded.lo * (1 - shift));
    assert_true(maximum.pc.mantissa.hi >= rounded.hi * (1 + shift));
    assert_true(maximum.pc.mantissa.lo > maximum.pc.mantissa.hi * (1 - 1e-12));
}

static const appulse_pc_options SQUARE = {.region = APPULSE_REGION_SQUARE};

static appulse_scaled ceiling_of(appulse_plane plane, const appulse_pc_options *options, double hint) {
    ap_gauss problem = {2, {0, 1}, {plane.sigma_x, plane.sigma_y}, {plane.x, plane.y}, plane.hbr};
    appulse_scaled ceiling = ap_pc_ceiling_over_scales(&problem, options, hint);
    assert_true(ceiling.mantissa.lo == 0 && ceiling.mantissa.value == ceiling.mantissa.hi);
    return ceiling;
}

static double plain_ceiling(appulse_plane plane, const appulse_pc_options *options, double hint) {
    appulse_scaled ceiling = ceiling_of(plane, options, hint);
    return appulse_scaled_plain(&ceiling).hi;
}

/* By how much of itself a ceiling exceeds the upper bound of `pc`. */
static double excess_over(const appulse_scaled *ceiling, const appulse_scaled *pc) {
    wide hi = ap_scaled_part(ceiling, ceiling->mantissa.hi);
    return wide_double(wide_div(wide_sub(hi, ap_scaled_part(pc, pc->mantissa.hi)), hi));
}

/* Keeps 26 bits, so that the product of two such numbers is exact. */
static double shortened(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    return ldexp(round(ldexp(mantissa, 26)), exponent - 26);
}

static void measure_by_arb(arb_t p, ap_gauss problem, bool square, double k) {
    for (int i = 0; i < problem.dimension; i++)
        problem.sigma[i] *= k;
    if (!square) {
        oracle_measure(p, &problem);
        return;
    }
    arb_t side;
    arb_init(side);
    arb_one(p);
    for (int i = 0; i < 2; i++) {
        oracle_measure(side, &(ap_gauss){1, {0}, {problem.sigma[i]}, {problem.mean[i]}, problem.radius});
        arb_mul(p, p, side, 128);
    }
    arb_clear(side);
}

typedef struct {
    ap_gauss problem;
    appulse_pc_options options;
    appulse_maximum maximum;
    appulse_status status;
} drawn;

/* A disc, square or ball, with short deviations, and what the search finds for it. */
static drawn draw_case(uint64_t *seed, gauss_kind kind) {
    int dimension = 2 + (draw_below(seed, 3) == 0);
    drawn d = {.options.region = (appulse_region)(dimension == 2 && draw_below(seed, 2))};
    appulse_ball b = draw_ball(seed, kind, dimension);
    if (kind == GAUSS_ON_RIM) /* just outside it, where the peak is flat */
        b.y *= 1 + draw_below(seed, 2) * draw_log_uniform(seed, 1e-16, 1e-3),
            b.x += b.hbr * draw_log_uniform(seed, 1e-18, 1e-3);
    b.sigma_x = shortened(b.sigma_x), b.sigma_y = shortened(b.sigma_y), b.sigma_z = shortened(b.sigma_z);
    appulse_plane plane = {b.sigma_x, b.sigma_y, b.x, b.y, b.hbr};
    assert_true(dimension == 3 ? ap_gauss_from_ball(&b, &d.problem)
                               : ap_gauss_from_plane(&plane, &d.problem));
    d.status = dimension == 3 ? appulse_pc_ball_max(&b, &d.options, &d.maximum)
                              : appulse_pc_max(&plane, &d.options, &d.maximum);
    return d;
}

static double draw_hint(uint64_t *seed, double best) {
    const double useless[] = {0, -1, NAN, INFINITY, DBL_MAX, DBL_TRUE_MIN};
    int way = draw_below(seed, 8);
    if (way < 2)
        return way ? useless[draw_below(seed, 6)] : draw_any_double(seed);
    return best * exp(draw_normal(seed) * draw_log_uniform(seed, 1e-9, way == 2 ? 10 : 1e-4));
}

/* The hints are off the peak, and Arb is asked at the peak, so only the chords can close the gap. */
static void the_ceiling_holds_against_arb(void **state) {
    (void)state;
    uint64_t seed = 2;
    arb_t p;
    arb_init(p);
    for (long i = 0; i < test_cases(180); i++) {
        drawn d = draw_case(&seed, (gauss_kind)(i % GAUSS_ANY_DOUBLE));
        double best = d.maximum.sigma_scale > 0 ? d.maximum.sigma_scale : draw_log_uniform(&seed, 1e-3, 1);
        measure_by_arb(p, d.problem, d.options.region == APPULSE_REGION_SQUARE, shortened(best));
        for (int k = 0; k < 6; k++) {
            appulse_scaled ceiling =
                ap_pc_ceiling_over_scales(&d.problem, &d.options, draw_hint(&seed, best));
            /* Arb's ball is 1e-15 wide, and P may be closer than that to the exact ceilings 1/2 and 1/4. */
            if (ceiling.mantissa.hi == 0.5 || ceiling.mantissa.hi == 0.25)
                ceiling.mantissa.hi *= 1 + 1e-14;
            assert_true(oracle_encloses(&ceiling, p));
        }
    }
    arb_clear(p);
}

static void the_ceiling_is_close_whatever_the_hint(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (long i = 0; i < test_cases(600); i++) {
        drawn d = draw_case(&seed, (gauss_kind)(i % GAUSS_KINDS));
        for (int k = 0; k < 2; k++) {
            double hint = k ? draw_hint(&seed, d.maximum.sigma_scale) : d.maximum.sigma_scale;
            appulse_scaled ceiling = ap_pc_ceiling_over_scales(&d.problem, &d.options, hint);
            if (d.status == APPULSE_OUT_OF_RANGE) {
                assert_true(ceiling.mantissa.hi > 0 && appulse_scaled_plain(&ceiling).hi <= 0.5);
                continue;
            }
            assert_false(ap_scaled_below(&ceiling, &d.maximum.pc));
            assert_true(d.problem.radius == 0 || excess_over(&ceiling, &d.maximum.pc) < 1e-9);
        }
    }
}

/* R^2 / (e sigma_x sigma_y m^2) again, here far below the range of a double. */
static void the_ceiling_of_a_tiny_disc_is_the_formula(void **state) {
    (void)state;
    appulse_scaled ceiling = ceiling_of((appulse_plane){100, 10, 300, 40, 0x1p-1000}, NULL, 5 / M_SQRT2);
    double ratio = ldexp(ceiling.mantissa.hi, (int)ceiling.exponent + 2000) * (M_E * 1000 * 25);
    assert_true(ratio > 1 && ratio < 1 + 1e-10);
}

static void the_ceiling_at_an_edge_is_exact(void **state) {
    (void)state;
    assert_true(plain_ceiling((appulse_plane){9, 2, 3, nextafter(4, 0), 5}, NULL, 1) == 1);
    assert_true(plain_ceiling((appulse_plane){9, 2, 3, 4, 5}, NULL, 1) == 0.5);
    assert_true(plain_ceiling((appulse_plane){9, 2, 5, 1e-100, 5}, NULL, 1) == 0.5);
    assert_true(plain_ceiling((appulse_plane){9, 2, 4, 4, 5}, &SQUARE, 1) == 1);
    assert_true(plain_ceiling((appulse_plane){9, 2, -5, 4, 5}, &SQUARE, 1) == 0.5);
    assert_true(plain_ceiling((appulse_plane){9, 2, -5, 5, 5}, &SQUARE, 1) == 0.25);
    assert_true(plain_ceiling((appulse_plane){9, 2, 3, 4, 0}, NULL, 1) == 0);
}

static void the_ceiling_is_loose_when_unsure(void **state) {
    (void)state;
    assert_true(plain_ceiling((appulse_plane){1e-100, 1e250, 2, 0, 1}, NULL, 1) == 0.5);
    assert_true(plain_ceiling((appulse_plane){-9, 2, 30, 4, 5}, NULL, 1) == 1);
    assert_true(plain_ceiling((appulse_plane){9, 2, INFINITY, 4, 5}, NULL, 1) == 1);
    assert_true(plain_ceiling((appulse_plane){9, 2, 30, 4, NAN}, NULL, 1) == 1);
    fesetround(FE_UPWARD);
    double upward = plain_ceiling((appulse_plane){9, 2, 30, 4, 5}, NULL, 1);
    fesetround(FE_TONEAREST);
    assert_true(upward == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(matches_the_formula_for_a_small_disc),
                                       cmocka_unit_test(no_scale_gives_more),
                                       cmocka_unit_test(the_order_of_equal_deviations_does_not_show),
                                       cmocka_unit_test(a_peak_beyond_the_doubles_is_refused),
                                       cmocka_unit_test(the_end_of_the_range_is_not_taken_for_a_peak),
                                       cmocka_unit_test(a_peak_within_the_doubles_is_found),
                                       cmocka_unit_test(the_enclosure_allows_for_the_rounded_deviations),
                                       cmocka_unit_test(a_miss_within_the_radius_has_a_limit),
                                       cmocka_unit_test(the_ceiling_holds_against_arb),
                                       cmocka_unit_test(the_ceiling_is_close_whatever_the_hint),
                                       cmocka_unit_test(the_ceiling_of_a_tiny_disc_is_the_formula),
                                       cmocka_unit_test(the_ceiling_at_an_edge_is_exact),
                                       cmocka_unit_test(the_ceiling_is_loose_when_unsure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
