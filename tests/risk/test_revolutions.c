#include "risk/long/revolutions.h"

#include "support/encounter_draw.h"
#include "support/testing.h"

static appulse_long long_over(const appulse_conjunction *c, double start, double end) {
    appulse_long result;
    assert_int_equal(appulse_pc_long(c, &(appulse_long_options){.start = start, .end = end}, &result),
                     APPULSE_OK);
    return result;
}

static double shorter_period(const appulse_conjunction *c) {
    ap_passage passage;
    assert_int_equal(ap_passage_of(c, NULL, NULL, &passage), APPULSE_OK);
    return ap_shorter_period(&passage);
}

/* Gives the second object `ratio` times the first one's period, and then `extra` speed. */
static void match_periods(appulse_conjunction *c, double ratio, double extra) {
    const appulse_object *first = &c->objects[0];
    appulse_object *second = &c->objects[1];
    double binding = 2 * ENCOUNTER_MU / vec3_norm(vec3_load(first->position)) -
                     pow(vec3_norm(vec3_load(first->velocity)), 2);
    double speed =
        sqrt(2 * ENCOUNTER_MU / vec3_norm(vec3_load(second->position)) - binding * pow(ratio, -2 / 3.0));
    vec3_store(second->velocity, vec3_scale(vec3_unit(vec3_load(second->velocity)), speed + extra));
}

/* Which of the long model, the check and the Monte Carlo warn, as three bits. */
static unsigned warners(const appulse_conjunction *c, appulse_long_options options) {
    appulse_long integral, checked;
    appulse_mc sampled;
    assert_int_equal(appulse_pc_long(c, &options, &integral), APPULSE_OK);
    assert_int_equal(appulse_check_short_model(c, &options, &checked), APPULSE_OK);
    assert_int_equal(appulse_pc_mc(c, &options, &(appulse_mc_options){.trials = 100, .threads = 1}, &sampled),
                     APPULSE_OK);
    return (integral.warnings & APPULSE_WARN_OTHER_REVOLUTIONS ? 1U : 0U) |
           (checked.warnings & APPULSE_WARN_OTHER_REVOLUTIONS ? 2U : 0U) |
           (sampled.warnings & APPULSE_WARN_OTHER_REVOLUTIONS ? 4U : 0U);
}

/* The check weighs them against a plane that may be off by 10%, so a share near the limit may go either way.
 */
static void warns_when_a_longer_integral_gives_more(void **state) {
    (void)state;
    uint64_t seed = 1;
    long warned = 0, quiet = 0, count = test_cases(60);
    for (long i = 0; i < count; i++) {
        appulse_conjunction c =
            (i % 5 ? draw_any_conjunction : draw_extreme_conjunction)(&seed, (regime)(i % REGIMES));
        if (i % 4 < 2)
            match_periods(&c, i % 8 == 1 ? 2 : 1, draw_normal(&seed) * draw_log_uniform(&seed, 1e-3, 1));
        if (appulse_long_fault(&c, NULL))
            continue;
        double span = AP_NEIGHBOURING_PERIODS * shorter_period(&c);
        appulse_long whole = long_over(&c, -span, span);
        double others = whole.pc - long_over(&c, 0, 0).pc;
        double notable = fmax(AP_NEIGHBOURS_SHARE * whole.pc, AP_NEIGHBOURS_FLOOR);
        if (fabs(others - notable) < 0.1 * notable + whole.error)
            continue;
        assert_int_equal(warners(&c, (appulse_long_options){0}), others > notable ? 7 : 0);
        ++*(others > notable ? &warned : &quiet);
    }
    assert_true(warned > count / 6 && quiet > count / 3);
}

/* Two circles of one size that cross at a right angle, with the second object `height` higher at the node. */
static appulse_conjunction on_crossing_circles(double height) {
    double speed = sqrt(ENCOUNTER_MU / 7e6);
    appulse_conjunction c = {
        {{{7e6, 0, 0}, {0, speed, 0}, {{0}}}, {{7e6 + height, 0, 0}, {0, 0, speed}, {{0}}}}, 10};
    match_periods(&c, 1, 0);
    for (int i = 0; i < 6; i++)
        c.objects[0].covariance[i][i] = c.objects[1].covariance[i][i] = i < 3 ? 2500 : 1e-4;
    return c;
}

static void warns_of_a_fast_pass_that_repeats(void **state) {
    (void)state;
    appulse_conjunction repeating = on_crossing_circles(0), single = repeating;
    match_periods(&single, 1.01, 0);
    assert_int_equal(warners(&repeating, (appulse_long_options){0}), 7);
    assert_int_equal(warners(&single, (appulse_long_options){0}), 0);
}

static void leaves_a_stated_interval_and_a_negligible_risk(void **state) {
    (void)state;
    appulse_conjunction repeating = on_crossing_circles(0), wide = on_crossing_circles(470);
    assert_int_equal(warners(&repeating, (appulse_long_options){.start = -60, .end = 60}), 0);
    double whole = long_over(&wide, -13e3, 13e3).pc;
    assert_true(whole > 1.3 * long_over(&wide, 0, 0).pc && whole < AP_NEIGHBOURS_FLOOR);
    assert_int_equal(warners(&wide, (appulse_long_options){0}), 0);
}

/* One object follows the other at a distance that is uncertain but constant. */
static void does_not_count_again_those_that_stay_inside(void **state) {
    (void)state;
    double speed = sqrt(ENCOUNTER_MU / 7e6);
    appulse_conjunction c = {
        {{{7e6, 0, 0}, {0, speed, 0}, {{0}}}, {{7e6, 0, 0}, {0, speed, 1e-4}, {{0}, {0, 1e4}}}}, 10};
    assert_near(long_over(&c, 0, 0).pc, erf(0.1 * M_SQRT1_2), 1e-3);
    assert_int_equal(warners(&c, (appulse_long_options){0}), 0);
}

static int stop_when_done(void *calls, double share) { return share == 1 && ++*(int *)calls == 2; }

static void can_be_cancelled(void **state) {
    (void)state;
    appulse_conjunction c = on_crossing_circles(0);
    int calls = 0;
    appulse_long result = {.pc = -1};
    assert_int_equal(
        appulse_pc_long(&c, &(appulse_long_options){.progress = stop_when_done, .context = &calls}, &result),
        APPULSE_CANCELLED);
    assert_int_equal(calls, 2);
    assert_near(result.pc, -1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(warns_when_a_longer_integral_gives_more),
                                       cmocka_unit_test(warns_of_a_fast_pass_that_repeats),
                                       cmocka_unit_test(leaves_a_stated_interval_and_a_negligible_risk),
                                       cmocka_unit_test(does_not_count_again_those_that_stay_inside),
                                       cmocka_unit_test(can_be_cancelled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
