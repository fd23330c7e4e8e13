/* The widths of the enclosures: those that docs/proofs/series.md proves, and those that are only tested. */
#include "gauss/short.h"
#include "support/gauss_draw.h"
#include "support/testing.h"

/* About 10^(-10^14). Below it the 106 bits of the exponent start to show in the width. */
static const int64_t LEAST_TIGHT_EXPONENT = -340000000000000;

static double width(appulse_enclosure pc) { return (pc.hi - pc.lo) / pc.value; }

static void the_vector_path_is_within_its_proved_width(void **state) {
    (void)state;
    uint64_t seed = 1;
    long taken = 0, cases = test_cases(20000);
    for (long i = 0; i < cases; i++) {
        appulse_plane plane = draw_plane(&seed, (gauss_kind)(i % GAUSS_KINDS));
        appulse_enclosure pc;
        if (AP_SIMD_PICK(appulse_simd_best(), ap_short_one)(&plane, &pc) == 0)
            continue;
        assert_near(width(pc), 0, 8e-13);
        taken++;
    }
    assert_true(taken > cases / 10);
}

/* Holds the general series to 1.001 ((20 N + 30) u + 24 epsilon E), and returns its width. */
static double checked_series_width(const ap_gauss *problem) {
    appulse_scaled pc;
    long terms;
    assert_int_equal(ap_series(problem, &pc, &terms), APPULSE_OK);
    double N = (double)(terms - 1), E = pow(problem->radius / problem->sigma[0], 2) / 2;
    for (int i = 0; i < problem->dimension; i++)
        E += pow(problem->mean[i] / problem->sigma[i], 2) / 2;
    assert_near(width(pc.mantissa), 0, 1.001 * ((20 * N + 30) * UNIT_ROUNDOFF + 24 * WIDE_EPSILON * E));
    return width(pc.mantissa);
}

static void the_general_series_is_within_its_proved_width(void **state) {
    (void)state;
    uint64_t seed = 2;
    long summed = 0, cases = test_cases(5000);
    for (long i = 0; i < cases; i++) {
        appulse_ball ball = draw_ball(&seed, (gauss_kind)(i % GAUSS_KINDS), 3);
        ap_gauss problem;
        assert_true(ap_gauss_from_ball(&ball, &problem));
        problem.dimension = 1 + (int)draw_below(&seed, 3);
        if (problem.radius == 0 || !(ap_series_peak(&problem) < 3000))
            continue;
        checked_series_width(&problem);
        summed++;
    }
    assert_true(summed > cases / 10);
}

static void the_longest_series_is_within_the_greatest_width(void **state) {
    (void)state;
    ap_gauss problem; /* a = 4.15e6, which is just below the limit on the terms */
    assert_true(ap_gauss_from_plane(&(appulse_plane){2880, 1, 3000, 0, 2880}, &problem));
    double widest = checked_series_width(&problem);
    assert_true(9e-9 < widest && widest < 9.4e-9);
}

/* The width of a result with these options, or 0 where none is promised. */
static double promised_width(const appulse_ball *ball, int dimension, appulse_pc_options options) {
    appulse_plane plane = {ball->sigma_x, ball->sigma_y, ball->x, ball->y, ball->hbr};
    appulse_scaled pc;
    appulse_status status = dimension == 2 ? appulse_pc_scaled(1, &plane, &options, &pc, NULL)
                                           : appulse_pc_ball(ball, &options, &pc);
    if (ball->hbr == 0 || pc.exponent <= LEAST_TIGHT_EXPONENT)
        return 0;
    assert_int_equal(status, APPULSE_OK);
    return width(pc.mantissa);
}

static void auto_and_the_contour_are_within_the_tested_width(void **state) {
    (void)state;
    static const char *const shapes[] = {"disc", "square", "ball"};
    for (int k = 0; k < 6; k++) {
        int shape = k / 2, dimension = shape == 2 ? 3 : 2;
        appulse_pc_options options = {.method = k % 2 ? APPULSE_PC_CONTOUR : APPULSE_PC_AUTO,
                                      .region = shape == 1 ? APPULSE_REGION_SQUARE : APPULSE_REGION_DISC};
        uint64_t seed = 3;
        double widest = 0;
        for (long i = 0, cases = test_cases(5000); i < cases; i++) {
            appulse_ball ball = draw_ball(&seed, (gauss_kind)(i % GAUSS_KINDS), dimension);
            double found = promised_width(&ball, dimension, options);
            assert_near(found, 0, 1e-12);
            widest = fmax(widest, found);
        }
        assert_true(widest > 0);
        print_message("%s, %s: widest %.3g\n", shapes[shape], k % 2 ? "contour" : "auto", widest);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_vector_path_is_within_its_proved_width),
                                       cmocka_unit_test(the_general_series_is_within_its_proved_width),
                                       cmocka_unit_test(the_longest_series_is_within_the_greatest_width),
                                       cmocka_unit_test(auto_and_the_contour_are_within_the_tested_width)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
