#include "arith/bounded.h"
#include "formats/text/number.h"
#include "support/arb_all.h"
#include "support/gauss_draw.h"
#include "support/testing.h"

enum { BITS = 3000 };

static bool is_within(const arb_t exact, wide value, const arb_t error) {
    arb_t gap;
    arb_init(gap);
    arb_set_wide(gap, value);
    arb_sub(gap, gap, exact, BITS);
    arb_abs(gap, gap);
    bool within = arb_le(gap, error);
    arb_clear(gap);
    return within;
}

static bool holds(bounded got, const arb_t exact) {
    arb_t error;
    arb_init(error);
    arb_set_d(error, got.error);
    bool within = !(got.error < INFINITY) || is_within(exact, got.value, error);
    arb_clear(error);
    return within;
}

/* The truth is at one end of the range, where the bounds are tightest. */
static bounded draw_bounded(uint64_t *seed, int spread, arb_t truth) {
    double hi = draw_uniform(seed, -2, 2), share = draw_log_uniform(seed, 1e-35, 1);
    wide value =
        wide_join(hi, hi * draw_uniform(seed, -0x1p-54, 0x1p-54), draw_below(seed, 2 * spread + 1) - spread);
    bounded x = {value, draw_below(seed, 4) ? share * fabs(wide_double(value)) : 0};
    arb_t step;
    arb_init(step);
    arb_set_d(step, draw_below(seed, 2) ? x.error : -x.error);
    arb_set_wide(truth, value);
    arb_add(truth, truth, step, BITS);
    arb_clear(step);
    return x;
}

static void operations_hold_the_truth(void **state) {
    (void)state;
    uint64_t seed = 1;
    long cases = test_cases(20000), quotients = 0;
    arb_ptr x = _arb_vec_init(3), y = x + 1, exact = x + 2;
    for (long i = 0; i < cases; i++) {
        bounded a = draw_bounded(&seed, i % 2 ? 2 : 1000, x), b = draw_bounded(&seed, i % 2 ? 2 : 1000, y);
        arb_sub(exact, x, y, BITS);
        assert_true(holds(bounded_sub(a, b), exact));
        arb_mul(exact, x, y, BITS);
        assert_true(holds(bounded_mul(a, b), exact));
        arb_div(exact, x, y, BITS);
        assert_true(holds(bounded_div(a, b), exact));
        arb_sqrt(exact, x, BITS);
        assert_true(holds(bounded_sqrt(a), exact));
        assert_true(!bounded_positive(a) || arb_is_positive(x));
        quotients += bounded_div(a, b).error < INFINITY;
    }
    assert_true(quotients > cases / 4);
    _arb_vec_clear(x, 3);
}

static void decimals_lie_within_their_errors(void **state) {
    (void)state;
    uint64_t seed = 2;
    arb_ptr exact = _arb_vec_init(3), error = exact + 1, size = exact + 2;
    for (long i = 0; i < test_cases(10000); i++) {
        char text[96];
        double x = i % 2 ? draw_any_double(&seed) / 2 : -draw_log_uniform(&seed, 1e-25, 1e25), value,
               relative;
        snprintf(text, sizeof text, "%.*e", draw_below(&seed, i % 3 ? 20 : 60), x);
        bounded wider;
        assert_non_null(ap_scan_bounded(text, '.', &value, &wider));
        assert_non_null(ap_scan_rounded(text, '.', &value, &relative));
        assert_int_equal(arb_set_str(exact, text, BITS), 0);
        assert_true(holds(wider, exact) && wider.error <= 1e-28 * fabs(value) + 2 * BOUNDED_FLOOR);
        arb_set_d(error, relative), arb_set_d(size, fabs(value));
        arb_mul(error, error, size, BITS);
        arb_set_d(size, value);
        assert_true(relative == 0 ? arb_contains(exact, size) : is_within(exact, wide_from(value), error));
        assert_true(relative < 1.001 * UNIT_ROUNDOFF || fabs(value) < DBL_MIN);
    }
    _arb_vec_clear(exact, 3);
}

static void a_decimal_that_a_double_holds_has_no_error(void **state) {
    (void)state;
    const char *const texts[] = {"0", "-10.5", "2000", "0.125", "1e22", "2.5e3"};
    double value, error;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_true(ap_scan_rounded(texts[i], '.', &value, &error) && error == 0);
    assert_true(ap_scan_rounded("0.1", '.', &value, &error) && error > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(operations_hold_the_truth),
                                       cmocka_unit_test(decimals_lie_within_their_errors),
                                       cmocka_unit_test(a_decimal_that_a_double_holds_has_no_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
