#include "risk/plane/worst.h"
#include "support/encounter_draw.h"
#include "support/testing.h"

static const bool second_unknown[2] = {false, true};

static double lower_bound(const appulse_conjunction *c, ap_projection how,
                          const appulse_pc_options *options) {
    ap_axes axes;
    appulse_scaled pc;
    ap_project(c, NULL, how, &axes);
    assert_int_equal(ap_pc_of_doubles(&axes.numbers, how.is_ball, options, &pc), APPULSE_OK);
    return appulse_scaled_plain(&pc).lo;
}

/* Frisbee's covariance, scaled, with a random one added that may be much the smaller or the larger. */
static void draw_unknown(uint64_t *seed, const appulse_object *worst, double size, appulse_object *object) {
    double scale = draw_log_uniform(seed, 0.3, 3), more[3];
    vec3_store(more, vec3_scale(draw_direction(seed), size * draw_log_uniform(seed, 1e-3, 3)));
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            object->covariance[i][j] = scale * worst->covariance[i][j] + more[i] * more[j];
}

static void no_covariance_passes_the_ceiling(void **state) {
    (void)state;
    uint64_t seed = 1;
    long above_frisbee = 0, tight = 0, cases = test_cases(600);
    for (long i = 0; i < cases; i++) {
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        double miss = vec3_norm(vec3_sub(vec3_load(c.objects[0].position), vec3_load(c.objects[1].position)));
        c.hbr = miss * draw_log_uniform(&seed, 1e-5, 1);
        ap_projection how = {.is_ball = i % 5 == 0, .square = i % 5 == 1};
        appulse_pc_options options = {.region = how.square ? APPULSE_REGION_SQUARE : APPULSE_REGION_DISC};
        ap_worst_case worst;
        ap_find_worst_case(&c, NULL, second_unknown, how, &options, &worst);
        tight += worst.ceiling < 1.01 * worst.pc;
        for (int k = 0; k < 20; k++) {
            draw_unknown(&seed, &worst.conjunction.objects[1], miss, &c.objects[1]);
            double pc = lower_bound(&c, how, &options);
            assert_true(pc <= worst.ceiling);
            above_frisbee += pc > worst.pc;
        }
    }
    assert_true(above_frisbee > 0); /* which is why the verdict rests on the ceiling */
    assert_true(tight > cases / 5);
}

static void a_small_disc_has_the_density_of_the_formula(void **state) {
    (void)state;
    appulse_conjunction c = {{{{7e6, 0, 0}, {0, 7500, 0}, {{100}, {0, 100}, {0, 0, 100}}},
                              {{7e6 + 500, 0, 0}, {0, 0, 7500}, {{0}}}},
                             0.01};
    ap_worst_case worst;
    ap_find_worst_case(&c, NULL, second_unknown, (ap_projection){0}, &(appulse_pc_options){0}, &worst);
    double expected =
        0.01 * 0.01 / (2 * 10 * 500) * exp(-0.5); /* the deviation along the miss becomes the miss */
    assert_near(worst.pc, expected, 1e-6 * expected);
    assert_near(worst.ceiling, expected, 1e-4 * expected);
    ap_find_worst_case(&c, NULL, (bool[]){true, true}, (ap_projection){0}, &(appulse_pc_options){0}, &worst);
    assert_true(worst.ceiling == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_covariance_passes_the_ceiling),
                                       cmocka_unit_test(a_small_disc_has_the_density_of_the_formula)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
