#include "risk/long/correlation.h"

#include "risk/long/models.h"
#include "risk/long/revolutions.h"
#include "support/encounter_draw.h"
#include "support/testing.h"

/* Adds to each covariance a shared error that makes its object `lengths` metres early, and a little low. */
static ap_density add_density(uint64_t *seed, const double lengths[2], appulse_conjunction *c) {
    ap_density density;
    for (int k = 0; k < 2; k++) {
        appulse_object *o = &c->objects[k];
        vec3 r = vec3_load(o->position), v = vec3_load(o->velocity), axes[3];
        vec3_rtn(r, v, axes);
        double lead = lengths[k] / vec3_norm(v), sink = lengths[k] * draw_uniform(seed, 0, 0.005);
        double *g = density.shift[k], gravity = ENCOUNTER_MU / vec3_dot(r, r);
        vec3_store(g, (vec3){lead * vec3_dot(v, axes[0]) - sink, lead * vec3_dot(v, axes[1]), 0});
        vec3_store(g + 3, (vec3){-lead * gravity, sink * sqrt(gravity / vec3_norm(r)) / 2, 0});
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 6; j++)
                o->covariance[i][j] += g[i] * g[j];
    }
    return density;
}

static ap_density add_any_density(uint64_t *seed, appulse_conjunction *c) {
    double length = sqrt(c->objects[1].covariance[1][1]) * draw_log_uniform(seed, 0.5, 3);
    return add_density(seed, (double[2]){length * draw_uniform(seed, 0.5, 1), length}, c);
}

/* The covariance of entry i of object k's state with entry j of object l's. */
static double covariance_of(const ap_passage *p, int k, int i, int l, int j) {
    double sum = 0;
    for (int d = 0; d < AP_DEVIATES; d++) {
        double first = 0, second = 0;
        for (int own = 0; own < 6; own++) {
            first += p->clouds[k].state_root[i][own] * p->mix[6 * k + own][d];
            second += p->clouds[l].state_root[j][own] * p->mix[6 * l + own][d];
        }
        sum += first * second;
    }
    return sum;
}

/* Each object must keep its covariance, and the first `rows` of the cross-covariance be the shifts'. */
static ap_passage assert_joins(const appulse_conjunction *c, const ap_density *density, int rows,
                               unsigned warnings) {
    ap_passage p;
    assert_int_equal(ap_passage_of(c, density, NULL, &p), APPULSE_OK);
    assert_int_equal(p.warnings, warnings);
    int kept = warnings & APPULSE_WARN_NO_VELOCITY_COVARIANCE ? 3 : 6;
    for (int i = 0; i < kept; i++) {
        for (int j = 0; j < kept; j++) {
            for (int k = 0; k < 2; k++) {
                const double(*own)[6] = c->objects[k].covariance;
                assert_near(covariance_of(&p, k, i, k, j), own[i][j], 1e-6 * sqrt(own[i][i] * own[j][j]));
            }
            if (i < rows && j < rows)
                assert_near(covariance_of(&p, 0, i, 1, j), density->shift[0][i] * density->shift[1][j],
                            1e-6 * sqrt(c->objects[0].covariance[i][i] * c->objects[1].covariance[j][j]));
        }
    }
    return p;
}

static void keeps_each_covariance_and_what_fits_of_the_shifts(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (long i = 0; i < test_cases(150); i++) {
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        ap_density density = add_any_density(&seed, &c), unknown = density, impossible = density;
        assert_joins(&c, &density, 6, 0);
        unknown.shift[i % 2][3 + i % 3] = NAN;
        assert_joins(&c, &unknown, 3, 0);
        impossible.shift[i % 2][5] += 100 * sqrt(c.objects[i % 2].covariance[5][5]);
        assert_joins(&c, &impossible, 3, APPULSE_WARN_COVARIANCE_REPAIRED);
        c.objects[i % 2].covariance[3][3] = NAN;
        assert_joins(&c, &density, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
    }
}

static appulse_conjunction head_on(void) {
    double speed = sqrt(ENCOUNTER_MU / 7e6);
    return (appulse_conjunction){{{{7e6, 0, 0}, {0, speed, 0}, {{0}}}, {{7e6, 0, 0}, {0, -speed, 0}, {{0}}}},
                                 10};
}

static void shortens_shifts_that_exceed_the_position_covariance(void **state) {
    (void)state;
    appulse_conjunction c = head_on();
    for (int i = 0; i < 6; i++)
        c.objects[0].covariance[i][i] = c.objects[1].covariance[i][i] = i < 3 ? 100 : 1e-4;
    ap_density density = {{{0, 30, 0, 0.01}, {0, -20, 0, 0.01}}};
    ap_passage p = assert_joins(&c, &density, 0, APPULSE_WARN_COVARIANCE_REPAIRED);
    assert_near(covariance_of(&p, 0, 1, 1, 1), -100, 1e-6);
    density.shift[1][2] = NAN;
    assert_int_equal(ap_passage_of(&c, &density, NULL, &p), APPULSE_BAD_INPUT);
}

static appulse_long integrate(const appulse_conjunction *c, const ap_density *density) {
    appulse_long result;
    assert_int_equal(ap_pc_long(c, density, NULL, &result), APPULSE_OK);
    return result;
}

/* The plane of C1 + C2 - g1 g2' - g2 g1', which is (C1 - g1 g1') + (C2 - g2 g2') + (g2 - g1) (g2 - g1)'.
 * `independent` has the first two terms. */
static appulse_plane correlated_plane(appulse_conjunction independent, const ap_density *density) {
    vec3 axes[2][3], apart = {0, 0, 0};
    for (int k = 0; k < 2; k++) {
        vec3_rtn(vec3_load(independent.objects[k].position), vec3_load(independent.objects[k].velocity),
                 axes[k]);
        for (int i = 0; i < 3; i++)
            apart = vec3_add(apart, vec3_scale(axes[k][i], (k ? 1 : -1) * density->shift[k][i]));
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            independent.objects[0].covariance[i][j] +=
                vec3_dot(apart, axes[0][i]) * vec3_dot(apart, axes[0][j]);
    appulse_plane plane;
    assert_int_equal(appulse_conjunction_plane(&independent, &plane, NULL), APPULSE_OK);
    return plane;
}

static double pc_of(appulse_plane plane) {
    appulse_enclosure pc;
    appulse_pc(&plane, &pc);
    return pc.value;
}

static void is_the_correlated_plane_for_fast_compact_encounters(void **state) {
    (void)state;
    uint64_t seed = 2;
    long moved = 0, count = test_cases(30);
    for (long i = 0; i < count; i++) {
        appulse_conjunction own = draw_conjunction(&seed, (regime)(i % REGIMES), 3e3, 30, 8, 10), c = own;
        ap_density density = add_any_density(&seed, &c);
        appulse_long got = integrate(&c, &density);
        assert_near(got.pc, pc_of(correlated_plane(own, &density)), got.error);
        assert_true(got.error < 0.003 * got.pc);
        moved += fabs(got.pc / plane_probability(&c) - 1) > 0.1;
    }
    assert_true(moved > count / 2);
}

static void the_check_warns_exactly_when_the_integral_differs(void **state) {
    (void)state;
    uint64_t seed = 3;
    long failed = 0, count = test_cases(60);
    for (long i = 0; i < count; i++) {
        appulse_conjunction own = draw_any_conjunction(&seed, (regime)(i % REGIMES)), c = own;
        ap_density density = add_any_density(&seed, &c);
        appulse_plane plane = correlated_plane(own, &density);
        appulse_long got, full = integrate(&c, &density);
        assert_int_equal(ap_check_plane(&c, &density, &plane, NULL, true, &got), APPULSE_OK);
        double most = fmax(pc_of(plane), full.pc);
        bool invalid = most >= APPULSE_CHECK_FLOOR && most > 1.1 * fmin(pc_of(plane), full.pc);
        assert_int_equal(!!(got.warnings & APPULSE_WARN_SHORT_MODEL_INVALID), invalid);
        assert_true(invalid ? got.pc == full.pc : isnan(got.pc));
        failed += invalid;
    }
    assert_in_range(failed, count / 20, count * 6 / 10);
}

static void other_revolutions_are_weighed_with_the_correlation(void **state) {
    (void)state;
    uint64_t seed = 6;
    long warned = 0, count = test_cases(24);
    for (long i = 0; i < count; i++) {
        double speed = draw_log_uniform(&seed, 0.01, 1);
        appulse_conjunction c = draw_conjunction(&seed, (regime)(i % REGIMES), speed, 1000, 20, 10);
        ap_density density = add_any_density(&seed, &c);
        ap_passage passage;
        assert_int_equal(ap_passage_of(&c, &density, NULL, &passage), APPULSE_OK);
        double span = AP_NEIGHBOURING_PERIODS * ap_shorter_period(&passage);
        appulse_long whole, got = integrate(&c, &density);
        assert_int_equal(
            ap_pc_long(&c, &density, &(appulse_long_options){.start = -span, .end = span}, &whole),
            APPULSE_OK);
        double excess = whole.pc - got.pc - fmax(AP_NEIGHBOURS_SHARE * whole.pc, AP_NEIGHBOURS_FLOOR);
        if (fabs(excess) > whole.error + got.error)
            assert_int_equal(!!(got.warnings & APPULSE_WARN_OTHER_REVOLUTIONS), excess > 0);
        warned += excess > 0;
    }
    assert_in_range(warned, count / 8, count - count / 8);
}

static appulse_mc sample(const appulse_conjunction *c, const ap_density *density, appulse_simd simd,
                         int64_t trials) {
    appulse_mc_options sampling = {.trials = trials, .confidence = 1 - 1e-6, .threads = 1};
    appulse_mc result;
    assert_int_equal(ap_pc_mc(c, density, &(appulse_long_options){.simd = simd}, &sampling, &result),
                     APPULSE_OK);
    return result;
}

static void agrees_with_the_monte_carlo_or_warns(void **state) {
    (void)state;
    uint64_t seed = 4;
    long inaccurate = 0, moved = 0, count = test_cases(45);
    for (long i = 0; i < count; i++) {
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        ap_density density = add_any_density(&seed, &c);
        appulse_long got = integrate(&c, &density);
        appulse_mc sampled = sample(&c, &density, 0, 20000);
        double independent = integrate(&c, NULL).pc;
        moved += independent < sampled.confidence_lo || independent > sampled.confidence_hi;
        inaccurate += !!(got.warnings & APPULSE_WARN_LONG_INACCURATE);
        if (got.warnings & APPULSE_WARN_LONG_INACCURATE)
            continue;
        assert_true(got.pc + got.error >= sampled.confidence_lo);
        assert_true(got.pc - got.error <= sampled.confidence_hi ||
                    (got.warnings & APPULSE_WARN_LONG_REPEATED));
    }
    assert_true(inaccurate < count / 5 && moved > count / 5);
}

static void every_vector_path_gives_the_same_hits(void **state) {
    (void)state;
    uint64_t seed = 5;
    appulse_conjunction c = draw_conjunction(&seed, LOW_ORBIT, 1, 30, 8, 15);
    ap_density density = add_any_density(&seed, &c);
    int64_t hits = sample(&c, &density, APPULSE_SIMD_BASELINE, 5003).hits;
    assert_in_range(hits, 100, 5000);
    assert_int_equal(sample(&c, &density, appulse_simd_best(), 5003).hits, hits);
}

/* Head on, the second orbit dips 400 m under the first, and so crosses it 180 km to either side. */
static void adds_both_crossings(void **state) {
    (void)state;
    appulse_conjunction c = head_on();
    c.objects[1].position[0] -= 400;
    c.objects[1].velocity[1] *= sqrt(1.2);
    for (int k = 0; k < 2; k++) {
        c.objects[k].covariance[0][0] = c.objects[k].covariance[2][2] = 9;
        c.objects[k].covariance[1][1] = k ? 2e5 * 2e5 : 7e4 * 7e4;
    }
    for (int sign = -1; sign <= 1; sign += 2) {
        ap_density density = {{{0, 0.9 * 7e4, 0, NAN}, {0, sign * 0.9 * 2e5, 0, NAN}}};
        appulse_long got = integrate(&c, &density);
        appulse_mc sampled = sample(&c, &density, 0, 400000);
        assert_int_equal(got.warnings, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
        assert_true(sampled.confidence_lo < got.pc && got.pc < sampled.confidence_hi);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(keeps_each_covariance_and_what_fits_of_the_shifts),
                                       cmocka_unit_test(shortens_shifts_that_exceed_the_position_covariance),
                                       cmocka_unit_test(is_the_correlated_plane_for_fast_compact_encounters),
                                       cmocka_unit_test(the_check_warns_exactly_when_the_integral_differs),
                                       cmocka_unit_test(other_revolutions_are_weighed_with_the_correlation),
                                       cmocka_unit_test(agrees_with_the_monte_carlo_or_warns),
                                       cmocka_unit_test(every_vector_path_gives_the_same_hits),
                                       cmocka_unit_test(adds_both_crossings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
