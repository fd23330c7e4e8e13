/* Rows that wait to be sorted stay within their limits. */
#include "report/held.h"
#include "support/testing.h"

static const ap_result_column columns[] = {{AP_INTEGER_COLUMN("n", "a number")}};

static void add_scrambled(ap_held *held, int64_t count) {
    ap_results results;
    ap_results_init(&results, "results", columns, NULL);
    ap_results_choose(&results, 0, 0);
    held->order = ap_order_named(held->job, &results, "-n");
    for (int64_t n = 0; n < count && ap_job_going(held->job); n++) {
        results.cells[0] = ap_integer_cell(n * 7919 % count);
        ap_held_add(held, &results);
        assert_true(held->bytes <= held->most_mebibytes << 20);
    }
}

static void the_first_rows_need_little_memory(void **state) {
    (void)state;
    ap_job job;
    ap_job_begin(&job, NULL);
    ap_held held = {&job, .most_rows = 10, .most_mebibytes = 1};
    add_scrambled(&held, 100000);
    ap_held_sort(&held);
    assert_int_equal(held.count, 10);
    assert_int_equal(held.added, 100000);
    for (size_t i = 0; i < held.count; i++)
        assert_int_equal(held.rows[i]->cells[0].integer, 99999 - i);
    ap_held_clear(&held);
    assert_int_equal(ap_job_end(&job), APPULSE_OK);
}

static void count_failure(void *count, const appulse_diagnostic *diagnostic) {
    assert_int_equal(diagnostic->severity, APPULSE_FAILURE);
    assert_string_equal(diagnostic->code, "out-of-range");
    assert_string_equal(diagnostic->field, "--sort");
    ++*(int *)count;
}

static void too_many_rows_fail_the_job(void **state) {
    (void)state;
    int failures = 0;
    ap_job job;
    ap_job_begin(&job, &(appulse_listener){.diagnostic = count_failure, .context = &failures});
    ap_held held = {&job, .most_mebibytes = 1};
    add_scrambled(&held, 100000);
    ap_held_clear(&held);
    assert_int_equal(ap_job_end(&job), APPULSE_FAILED);
    assert_int_equal(failures, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_first_rows_need_little_memory),
                                       cmocka_unit_test(too_many_rows_fail_the_job)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
