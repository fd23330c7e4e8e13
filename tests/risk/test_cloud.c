#include "risk/long/cloud.h"

#include "support/encounter_draw.h"
#include "support/testing.h"

/* The RTN covariance that a cloud stands for, by central differences along its six deviates. */
static void covariance_of(const ap_cloud *cloud, double covariance[6][6]) {
    double root[6][6];
    for (int j = 0; j < 6; j++) {
        ap_kepler_state ends[2];
        for (int side = 0; side < 2; side++) {
            double deviates[6] = {0}, elements[AP_EQ_COUNT];
            deviates[j] = side ? 0.01 : -0.01;
            ap_cloud_elements(cloud, deviates, elements);
            ends[side] = ap_equinoctial_at(&cloud->mean, elements, 0, NULL);
        }
        for (int i = 0; i < 3; i++) {
            root[i][j] = 50 * vec3_dot(vec3_sub(ends[1].r, ends[0].r), cloud->mean.axes[i]);
            root[3 + i][j] = 50 * vec3_dot(vec3_sub(ends[1].v, ends[0].v), cloud->mean.axes[i]);
        }
    }
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            covariance[i][j] = vec3_dot(vec3_load(root[i]), vec3_load(root[j])) +
                               vec3_dot(vec3_load(root[i] + 3), vec3_load(root[j] + 3));
}

/* What the differences leave in an entry of a row that is zero. */
static double zero_within(const appulse_object *object, int i, int j) {
    const double(*c)[6] = object->covariance;
    return c[i][i] * c[j][j] == 0
               ? 1e-9 * sqrt(c[i < 3 ? 1 : 3][i < 3 ? 1 : 3] * c[j < 3 ? 1 : 3][j < 3 ? 1 : 3])
               : 0;
}

static void assert_reads_as(const appulse_object *object, const appulse_object *meant, int rows,
                            unsigned expected) {
    ap_cloud cloud;
    unsigned warnings = 0;
    double got[6][6];
    const double(*c)[6] = meant->covariance;
    assert_null(ap_cloud_of(object, ENCOUNTER_MU, &cloud, &warnings));
    assert_int_equal(warnings, expected);
    covariance_of(&cloud, got);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j <= i; j++)
            assert_near(got[i][j], c[i][j], 1e-4 * sqrt(c[i][i] * c[j][j]) + zero_within(meant, i, j));
}

static void assert_keeps(const appulse_object *object, int rows, unsigned expected) {
    assert_reads_as(object, object, rows, expected);
}

static void keeps_the_covariance(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (long i = 0; i < test_cases(600); i++) {
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        for (int row = 0; row < 6; row++)
            for (int column = row + 1; column < 6; column++)
                c.objects[1].covariance[row][column] = NAN;
        assert_keeps(&c.objects[1], 6, 0);
    }
}

static void unusable_velocity_rows_leave_the_position_block(void **state) {
    (void)state;
    uint64_t seed = 2;
    const appulse_object sound = draw_conjunction(&seed, LOW_ORBIT, 100, 3000, 10, 10).objects[1];
    appulse_object missing = sound, zero = sound, negative = sound, impossible = sound, rounded = sound;
    missing.covariance[5][2] = NAN;
    for (int i = 18; i < 36; i++)
        zero.covariance[i / 6][i % 6] = 0;
    negative.covariance[4][4] *= -1;
    impossible.covariance[3][1] *= 3;
    rounded.covariance[3][3] *= 0.95;
    assert_keeps(&missing, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
    assert_keeps(&zero, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
    assert_keeps(&negative, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
    assert_keeps(&impossible, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
    assert_keeps(&rounded, 3, APPULSE_WARN_COVARIANCE_REPAIRED);
}

static appulse_object without_row(appulse_object object, int row) {
    for (int j = 0; j < 6; j++)
        object.covariance[row][j] = object.covariance[j][row] = 0;
    return object;
}

static void a_zero_variance_discounts_its_row_and_column(void **state) {
    (void)state;
    uint64_t seed = 3;
    const appulse_object sound = draw_conjunction(&seed, LOW_ORBIT, 100, 30, 10, 10).objects[1];
    for (int row = 0; row < 6; row++) {
        appulse_object given = sound, meant = without_row(sound, row);
        ap_cloud clouds[2];
        unsigned warnings = 0;
        given.covariance[row][row] = 0;
        assert_null(ap_cloud_of(&given, ENCOUNTER_MU, &clouds[0], &warnings));
        assert_null(ap_cloud_of(&meant, ENCOUNTER_MU, &clouds[1], &warnings));
        assert_int_equal(warnings, 0);
        assert_memory_equal(clouds[0].root, clouds[1].root, sizeof clouds[0].root);
    }
}

/* A turn of axes leaves such noise in a row that should be zero. */
static void a_row_of_rounding_leaves_the_other_rows(void **state) {
    (void)state;
    uint64_t seed = 4;
    static const int rows[] = {0, 2, 4, 5};
    for (long i = 0; i < test_cases(400); i++) {
        int row = rows[i % 4], largest = row < 3 ? 1 : 3;
        const appulse_object meant =
            without_row(draw_conjunction(&seed, LOW_ORBIT, 100, 300, 10, 10).objects[1], row);
        appulse_object given = meant;
        double variance = meant.covariance[largest][largest];
        for (int j = 0; j < 6; j++)
            given.covariance[row][j] = given.covariance[j][row] =
                1e-16 * draw_normal(&seed) * sqrt(variance * meant.covariance[j][j]);
        given.covariance[row][row] = (i % 8 < 4 ? 1 : -1) * variance * draw_log_uniform(&seed, 1e-40, 1e-15);
        assert_reads_as(&given, &meant, 6, 0);
    }
}

static void a_negative_variance_is_rounding_only_when_small(void **state) {
    (void)state;
    const appulse_object meant = {{7e6, 0, 0},
                                  {0, sqrt(ENCOUNTER_MU / 7e6), 0},
                                  {{100}, {0, 100}, {0, 0, 100}, {0, 0, 0, 0.5}, {0, 0, 0, 0, 0.5}}};
    appulse_object given = meant;
    given.covariance[5][5] = -0.9e-12;
    assert_reads_as(&given, &meant, 6, 0);
    given.covariance[5][5] = -0.4e-6;
    assert_reads_as(&given, &meant, 6, APPULSE_WARN_COVARIANCE_REPAIRED);
    given.covariance[5][5] = -1.1e-6;
    assert_reads_as(&given, &meant, 3, APPULSE_WARN_NO_VELOCITY_COVARIANCE);
}

static void a_missing_velocity_is_a_timing_error(void **state) {
    (void)state;
    appulse_object object = {{7e6, 0, 0}, {0, sqrt(ENCOUNTER_MU / 7e6), 0}, {{0}, {0, 1e8}}};
    ap_cloud cloud;
    unsigned warnings = 0;
    assert_null(ap_cloud_of(&object, ENCOUNTER_MU, &cloud, &warnings));
    for (int i = 0; i < AP_EQ_COUNT; i++)
        assert_near(fabs(cloud.root[i][0]), i == AP_EQ_LONGITUDE ? 1e4 / 7e6 : 0, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(keeps_the_covariance),
                                       cmocka_unit_test(unusable_velocity_rows_leave_the_position_block),
                                       cmocka_unit_test(a_zero_variance_discounts_its_row_and_column),
                                       cmocka_unit_test(a_row_of_rounding_leaves_the_other_rows),
                                       cmocka_unit_test(a_negative_variance_is_rounding_only_when_small),
                                       cmocka_unit_test(a_missing_velocity_is_a_timing_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
