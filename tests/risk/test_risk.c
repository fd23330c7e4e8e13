#include <fenv.h>

#include "risk/risk.h"
#include "risk/warnings.h"
#include "support/encounter_draw.h"
#include "support/testing.h"

static ap_risk risk_of(const appulse_conjunction *c, ap_risk_options options) {
    ap_risk risk;
    assert_int_equal(ap_risk_of(c, NULL, &options, &risk), APPULSE_OK);
    return risk;
}

static double proved_probability(const appulse_conjunction *c) {
    appulse_scaled pc;
    assert_int_equal(appulse_conjunction_pc(c, NULL, &pc, NULL), APPULSE_OK);
    return appulse_scaled_plain(&pc).value;
}

static appulse_conjunction compact(void) {
    return draw_conjunction(&(uint64_t){1}, LOW_ORBIT, 14e3, 100, 20, 10);
}

static void where_the_plane_holds_the_risk_is_its_enclosure(void **state) {
    (void)state;
    appulse_conjunction c = compact();
    ap_risk r = risk_of(&c, (ap_risk_options){.check = true});
    appulse_enclosure pc = appulse_scaled_plain(&r.risk);
    assert_true(pc.value == proved_probability(&c) && pc.value > 0);
    assert_true(r.basis == AP_PROVED && r.verdict == AP_NO_VERDICT && r.warnings == 0);
    assert_int_equal(risk_of(&c, (ap_risk_options){.threshold = 0.999 * pc.lo}).verdict, AP_ABOVE);
    assert_int_equal(risk_of(&c, (ap_risk_options){.threshold = 1.001 * pc.hi}).verdict, AP_BELOW);
    for (int end = 0; end < 2; end++)
        assert_int_equal(risk_of(&c, (ap_risk_options){.threshold = end ? pc.lo : pc.hi}).verdict,
                         AP_UNDECIDED);
}

static void where_it_fails_the_verdict_follows_the_long_model(void **state) {
    (void)state;
    appulse_conjunction bent = draw_conjunction(&(uint64_t){1}, LOW_ORBIT, 14e3, 3e5, 5, 10);
    appulse_long full;
    assert_int_equal(appulse_pc_long(&bent, NULL, &full), APPULSE_OK);
    double plane = proved_probability(&bent), between = (plane + full.pc) / 2;
    ap_risk checked = risk_of(&bent, (ap_risk_options){.check = true, .threshold = between});
    ap_risk unchecked = risk_of(&bent, (ap_risk_options){.threshold = between});
    assert_true(appulse_scaled_plain(&checked.risk).value == full.pc);
    assert_true(appulse_scaled_plain(&checked.pc).value == plane);
    assert_true(checked.basis == AP_ESTIMATED && unchecked.basis == AP_PROVED);
    assert_int_equal(checked.verdict, full.pc > plane ? AP_ABOVE : AP_BELOW);
    assert_int_equal(unchecked.verdict, full.pc > plane ? AP_BELOW : AP_ABOVE);
}

static void other_models_are_never_called_proved(void **state) {
    (void)state;
    appulse_conjunction c = compact();
    ap_risk estimated = risk_of(&c, (ap_risk_options){.model = AP_MODEL_LONG});
    ap_risk sampled = risk_of(&c, (ap_risk_options){.model = AP_MODEL_MC, .sampling.trials = 1000});
    assert_true(estimated.basis == AP_ESTIMATED && sampled.basis == AP_SAMPLED);
    assert_true(estimated.warnings & sampled.warnings & AP_WARN_NOT_PROVED);
}

static void heeds_what_the_message_says(void **state) {
    (void)state;
    appulse_conjunction c = compact();
    const ap_risk_options checked = {.check = true};
    ap_risk r;
    ap_circumstances told = {
        .written = ap_written_from(&c), .about_earth = true, .stated_miss = 1e6, .stated_pc = NAN};
    assert_int_equal(ap_risk_of(&c, &told, &checked, &r), APPULSE_OK);
    assert_int_equal(r.warnings, AP_WARN_MISS_MISMATCH);
    told.about_earth = false, told.stated_miss = NAN;
    assert_int_equal(ap_risk_of(&c, &told, &checked, &r), APPULSE_OK);
    assert_true(r.warnings == APPULSE_WARN_SHORT_MODEL_UNCHECKED && r.unchecked);
    for (int k = 0; k < 3; k++)
        c.objects[1].velocity[k] = c.objects[0].velocity[k];
    assert_int_equal(ap_risk_of(&c, NULL, &checked, &r), APPULSE_BAD_INPUT);
    assert_true(r.fault && r.advice && r.verdict == AP_NO_VERDICT);
}

static void gives_no_verdict_outside_the_rounding_mode_of_the_proofs(void **state) {
    (void)state;
    appulse_conjunction c = compact();
    ap_risk r;
    fesetround(FE_UPWARD);
    appulse_status status = ap_risk_of(&c, NULL, &(ap_risk_options){.threshold = 1}, &r);
    fesetround(FE_TONEAREST);
    assert_true(status == APPULSE_UNSUPPORTED && r.verdict == AP_NO_VERDICT);
}

static void axes_give_what_their_conjunction_does(void **state) {
    (void)state;
    enum { COUNT = 40 };
    uint64_t seed = 2;
    ap_risk whole[COUNT], axes[COUNT];
    ap_risk_options options = {.maximum = true, .threshold = 1e-4};
    for (int i = 0; i < COUNT; i++) {
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        options.model = i % 3 ? AP_MODEL_SHORT : AP_MODEL_INSTANT;
        whole[i] = risk_of(&c, options);
        axes[i] = (ap_risk){.axes = whole[i].axes};
    }
    ap_risk_of_axes(COUNT, axes, &options);
    for (int i = 0; i < COUNT; i++) {
        assert_true(axes[i].status == APPULSE_OK && axes[i].verdict == whole[i].verdict);
        assert_memory_equal(&axes[i].risk, &whole[i].risk, sizeof axes[i].risk);
        assert_memory_equal(&axes[i].maximum, &whole[i].maximum, sizeof axes[i].maximum);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(where_the_plane_holds_the_risk_is_its_enclosure),
        cmocka_unit_test(where_it_fails_the_verdict_follows_the_long_model),
        cmocka_unit_test(other_models_are_never_called_proved),
        cmocka_unit_test(heeds_what_the_message_says),
        cmocka_unit_test(gives_no_verdict_outside_the_rounding_mode_of_the_proofs),
        cmocka_unit_test(axes_give_what_their_conjunction_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
