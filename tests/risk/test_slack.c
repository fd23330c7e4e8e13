/* Real slacks are far below the kernel's own width, which would hide a wrong constant. These are larger. */
#include "gauss/gauss.h"
#include "risk/plane/slack.h"
#include "support/testing.h"

static const appulse_pc_options defaults;

static appulse_scaled pc_of(const appulse_ball *numbers, bool is_ball) {
    appulse_scaled pc;
    assert_int_equal(ap_pc_of_doubles(numbers, is_ball, &defaults, &pc), APPULSE_OK);
    return pc;
}

static double either_sign(uint64_t *seed, double size) { return draw_below(seed, 2) ? size : -size; }

static ap_axes draw_axes(uint64_t *seed, double most_slack) {
    ap_axes a = {.is_ball = draw_below(seed, 3) == 0};
    double sigma[3], miss[3], radius = draw_log_uniform(seed, 0.01, 100),
                              reach = draw_log_uniform(seed, 0.1, 300);
    for (int i = 0; i < 3; i++) {
        sigma[i] = draw_log_uniform(seed, 0.1, 10);
        miss[i] = sigma[i] * reach * draw_normal(seed) + (i == 1 && draw_below(seed, 2) ? radius : 0);
        a.slack.miss[i] = draw_below(seed, 2) ? most_slack * fabs(miss[i]) : 0;
    }
    a.numbers = (appulse_ball){sigma[0], sigma[1], sigma[2], miss[0], miss[1], miss[2], radius};
    a.slack.covariance = draw_below(seed, 4) ? most_slack : 0;
    a.slack.radius = draw_below(seed, 2) ? most_slack : 0;
    return a;
}

/* An encounter near the edge of the slack. A plane may get a correlation, and is then turned to its new axes.
 */
static appulse_ball draw_within(uint64_t *seed, const ap_axes *a) {
    appulse_ball n = a->numbers;
    double edge = 0.9, e = edge * a->slack.covariance;
    n.x += either_sign(seed, edge * a->slack.miss[0]);
    n.y += either_sign(seed, edge * a->slack.miss[1]);
    n.z += either_sign(seed, edge * a->slack.miss[2]);
    n.hbr *= 1 + either_sign(seed, edge * a->slack.radius);
    if (a->is_ball || draw_below(seed, 2)) {
        n.sigma_x *= sqrt(1 + either_sign(seed, e));
        n.sigma_y *= sqrt(1 + either_sign(seed, e));
        n.sigma_z *= sqrt(1 + either_sign(seed, e));
        return n;
    }
    double xx = n.sigma_x * n.sigma_x, yy = n.sigma_y * n.sigma_y,
           xy = either_sign(seed, e) * n.sigma_x * n.sigma_y;
    double angle = atan(2 * xy / (xx - yy)) / 2, c = cos(angle), s = sin(angle);
    return (appulse_ball){sqrt(xx + tan(angle) * xy),
                          sqrt(yy - tan(angle) * xy),
                          0,
                          c * n.x + s * n.y,
                          c * n.y - s * n.x,
                          0,
                          n.hbr};
}

static void large_slacks_take_two_more_calls(void **state) {
    (void)state;
    uint64_t seed = 1;
    double closest = 0; /* how much of the widening was needed, at best */
    for (long i = 0; i < test_cases(3000); i++) {
        ap_axes a = draw_axes(&seed, draw_log_uniform(&seed, 1e-11, 0x1p-10));
        appulse_scaled centre = pc_of(&a.numbers, a.is_ball), widened = centre;
        ap_allow_for_slack(&a, &defaults, &widened);
        appulse_enclosure allowed = appulse_scaled_log(&widened);
        for (int corner = 0; corner < 4; corner++) {
            appulse_ball within = draw_within(&seed, &a);
            appulse_scaled there = pc_of(&within, a.is_ball);
            assert_false(ap_scaled_below(&there, &widened) || ap_scaled_below(&widened, &there));
            double from = appulse_scaled_log(&centre).value;
            if (allowed.hi - from > 1e-11)
                closest = fmax(closest, (appulse_scaled_log(&there).value - from) / (allowed.hi - from));
        }
    }
    assert_true(closest > 0.7);
}

static void small_slacks_take_the_slope(void **state) {
    (void)state;
    uint64_t seed = 2;
    /* Far in the tail, one step of each double moves P by much more than the kernel's width. */
    for (long i = 0; i < test_cases(3000); i++) {
        appulse_ball n = {draw_uniform(&seed, 1, 2),         draw_uniform(&seed, 1, 2),         0,
                          draw_log_uniform(&seed, 1e3, 1e6), draw_log_uniform(&seed, 1e3, 1e6), 0,
                          draw_log_uniform(&seed, 1e-3, 100)};
        appulse_ball moved = n, errors = {0};
        double *numbers[] = {&moved.sigma_x, &moved.sigma_y, &moved.x, &moved.y};
        double *shares[] = {&errors.sigma_x, &errors.sigma_y, &errors.x, &errors.y};
        for (int k = 0; k < 4; k++) {
            double before = *numbers[k];
            *numbers[k] = nextafter(before, (k < 2) == (i % 2) ? 0 : INFINITY);
            *shares[k] = fabs(*numbers[k] - before) / before * (1 + 0x1p-50);
        }
        ap_axes a = {false, n, ap_slack_of_roundings(&n, &errors)};
        appulse_scaled centre = pc_of(&n, false), widened = centre, there = pc_of(&moved, false);
        ap_allow_for_slack(&a, &defaults, &widened);
        assert_true(ap_scaled_below(&there, &centre) || ap_scaled_below(&centre, &there));
        assert_false(ap_scaled_below(&there, &widened) || ap_scaled_below(&widened, &there) ||
                     ap_is_wide(&widened));
    }
}

static void a_slack_that_says_nothing_gives_no_bounds(void **state) {
    (void)state;
    const ap_slack slacks[] = {
        {.covariance = 0.01}, {.covariance = NAN}, {.radius = INFINITY}, {.miss = {0, NAN}}};
    for (size_t i = 0; i < sizeof slacks / sizeof *slacks; i++) {
        ap_axes a = {false, {50, 25, 0, 10, 0, 0, 5}, slacks[i]};
        appulse_scaled pc = pc_of(&a.numbers, false);
        ap_allow_for_slack(&a, &defaults, &pc);
        assert_true(pc.mantissa.lo == 0 && pc.mantissa.hi == 1 && pc.exponent == 0 && ap_is_wide(&pc));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(large_slacks_take_two_more_calls),
                                       cmocka_unit_test(small_slacks_take_the_slope),
                                       cmocka_unit_test(a_slack_that_says_nothing_gives_no_bounds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
