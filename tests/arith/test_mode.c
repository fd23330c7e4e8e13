/* Every entry point outside the default floating-point mode: the caller's, a callback's, or a worker's. */
#include <appulse/appulse.h>
#include <appulse/io.h>
#include <fenv.h>
#include <omp.h>
#include <stdlib.h>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "arith/ieee.h"
#include "support/airy.h"
#include "support/satellite_draw.h"
#include "support/swarm.h"

/* The three other directions of rounding, and then each way of flushing subnormals. */
#if defined(__x86_64__)
enum { MODES = 5 };
static void flush_subnormals(int way) { _mm_setcsr(_mm_getcsr() | (way ? 0x8000 : 0x40)); /* FTZ, DAZ */ }
#elif defined(__aarch64__)
enum { MODES = 4 };
static void flush_subnormals(int way) {
    uint64_t control;
    (void)way;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1 << 24)); /* FZ */
}
#else
enum { MODES = 3 };
static void flush_subnormals(int way) { (void)way; }
#endif

static void set_mode(int mode) {
    static const int directions[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    if (mode < 3)
        fesetround(directions[mode]);
    else
        flush_subnormals(mode - 3);
}

static int restore_mode(void **state) {
    (void)state;
    return fesetenv(FE_DFL_ENV);
}

static const appulse_timetable TIMETABLE = {1, 0, M_SQRT2, 0.3, 0.001};
static const appulse_screen_window WINDOW = {TEST_DAY, 0, 3600, 300};

static int ignore_overlap(void *context, const appulse_collision *overlap) {
    (void)context, (void)overlap;
    return 0;
}

static void the_kernels_refuse(void **state) {
    uint64_t seed = 1;
    appulse_body bodies[2];
    draw_system(&seed, SYSTEM_GENERAL, 2, bodies);
    appulse_element_set sets[] = {draw_satellite(&seed, ORBIT_LOW), draw_satellite(&seed, ORBIT_LOW)};
    const appulse_plane plane = {2, 1, 3, 1, 1};
    const appulse_ball ball = {2, 1, 1, 3, 1, 1, 1};
    for (int mode = -1; mode < MODES; mode++) { /* the default first, to show that the inputs are good */
        appulse_scaled pc = {{0.5, 0.5, 0.5}, 0};
        appulse_collision *passes = NULL, *events = NULL;
        appulse_screening *found = NULL;
        size_t count, none = 0;
        if (mode >= 0)
            set_mode(mode);
        const appulse_status statuses[] = {
            appulse_pc(&plane, &(appulse_enclosure){0}),
            appulse_pc_batch(1, &plane, &(appulse_enclosure){0}, NULL),
            appulse_pc_log(&plane, &(appulse_enclosure){0}),
            appulse_pc_scaled(1, &plane, NULL, &(appulse_scaled){0}, NULL),
            appulse_pc_ball(&ball, NULL, &(appulse_scaled){0}),
            appulse_pc_log_gradient(&plane, &(appulse_plane){0}),
            appulse_pc_ball_log_gradient(&ball, &(appulse_ball){0}),
            appulse_pc_serra(&plane, 0, &(appulse_serra){0}),
            appulse_pc_max(&plane, NULL, &(appulse_maximum){0}),
            appulse_pc_ball_max(&ball, NULL, &(appulse_maximum){0}),
            appulse_pc_combined(1, &pc, &(appulse_scaled){0}),
            appulse_meet(&TIMETABLE, NULL, &(appulse_meeting){0}),
            appulse_meet_spread(&TIMETABLE, 1e-9, 3, 1, &(appulse_spread){0}),
            appulse_moid(&bodies[0].orbit, &bodies[1].orbit, NULL, &(appulse_moid_result){0}),
            appulse_collide(2, bodies, 1, 10, NULL, &passes, &count),
            appulse_merge(2, (appulse_body[]){bodies[0], bodies[1]}, 1, 10, NULL, (unsigned char[2]){0},
                          &events, &count),
            appulse_overlaps(2, bodies, 1, NULL, ignore_overlap, NULL),
            appulse_screen(2, sets, &WINDOW, NULL, &found),
            appulse_screen_join(2, sets, &WINDOW, NULL, &none, NULL)};
        assert_int_equal(appulse_meet_decided(&TIMETABLE, 0x1p-53), mode < 0);
        restore_mode(state);
        for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
            assert_int_equal(statuses[i], mode < 0 ? APPULSE_OK : APPULSE_UNSUPPORTED);
        appulse_collisions_free(passes);
        appulse_collisions_free(events);
        appulse_screening_free(found);
    }
}

/* What the callbacks have seen, and the mode that the first record makes them set; -1 for none. */
typedef struct {
    int mode, records, failures;
} witness;

static int note_record(witness *w) {
    w->records++;
    if (w->mode >= 0)
        set_mode(w->mode);
    return 0;
}

static int note_row(void *context, const appulse_table *table, const appulse_record *record) {
    (void)table, (void)record;
    return note_record(context);
}

static int note_orbit(void *context, const appulse_orbit_record *record) {
    (void)record;
    return note_record(context);
}

static int note_set(void *context, const appulse_element_record *record) {
    (void)record;
    return note_record(context);
}

static int note_conjunction(void *context, const appulse_conjunction_record *record) {
    (void)record;
    return note_record(context);
}

static void note_diagnostic(void *context, const appulse_diagnostic *diagnostic) {
    ((witness *)context)->failures +=
        diagnostic->severity == APPULSE_FAILURE && strcmp(diagnostic->code, "floating-point") == 0;
}

static appulse_input input_of(const char *text) {
    return (appulse_input){.name = "table", .data = text, .size = strlen(text)};
}

static const char PLANES[] = "sigma_x,sigma_y,x,y,hbr\n2,1,3,1,1\n2,1,4,1,1\n";
static const char ORBITS[] = "id,a,e,i,node,peri\nA,1,0.1,1,2,3\nB,2,0.1,1,2,3\n";
static const appulse_read_options ONLY_ORBITS = {.extent = APPULSE_READ_ORBIT};

static void the_jobs_and_readers_refuse(void **state) {
    const appulse_input input = input_of(PLANES);
    for (int mode = 0; mode < MODES; mode++) {
        witness w = {.mode = -1};
        const appulse_listener listener = {.record = note_row, .diagnostic = note_diagnostic, .context = &w};
        set_mode(mode);
        const appulse_status statuses[] = {
            appulse_run_assess(1, &input, NULL, &listener),
            appulse_run_screen(1, &input, NULL, &listener),
            appulse_run_collide(1, &input, NULL, &listener),
            appulse_run_moid(1, &input, NULL, &listener),
            appulse_run_meet(1, &input, NULL, &listener),
            appulse_read_conjunctions(&input, NULL, note_conjunction, note_diagnostic, &w),
            appulse_read_element_sets(&input, NULL, note_set, note_diagnostic, &w),
            appulse_read_orbits(&input, NULL, note_orbit, note_diagnostic, &w)};
        restore_mode(state);
        for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
            assert_int_equal(statuses[i], APPULSE_FAILED);
        assert_int_equal(w.failures, sizeof statuses / sizeof *statuses);
        assert_int_equal(w.records, 0);
    }
}

static void a_callback_that_changes_the_mode_gets_no_more_records(void **state) {
    const appulse_input planes = input_of(PLANES), orbits = input_of(ORBITS);
    for (int mode = -1; mode < MODES; mode++) {
        for (int job = 0; job < 2; job++) {
            witness w = {.mode = mode};
            const appulse_listener listener = {
                .record = note_row, .diagnostic = note_diagnostic, .context = &w};
            appulse_status status =
                job ? appulse_run_assess(1, &planes, NULL, &listener)
                    : appulse_read_orbits(&orbits, &ONLY_ORBITS, note_orbit, note_diagnostic, &w);
            restore_mode(state);
            assert_int_equal(status, mode < 0 ? APPULSE_OK : APPULSE_FAILED);
            assert_int_equal(w.records, mode < 0 ? 2 : 1);
            assert_int_equal(w.failures, mode >= 0);
        }
    }
}

static int change_mode(void *mode, double share) {
    (void)share;
    set_mode(*(int *)mode);
    return 0;
}

static void a_progress_function_that_changes_the_mode_stops_the_search(void **state) {
    uint64_t seed = 2;
    appulse_body bodies[20];
    draw_system(&seed, SYSTEM_DISC, 20, bodies);
    appulse_element_set sets[] = {draw_satellite(&seed, ORBIT_LOW), draw_satellite(&seed, ORBIT_LOW)};
    for (int mode = 0; mode < MODES; mode++) {
        const appulse_collide_options options = {.progress = change_mode, .context = &mode};
        appulse_collision *passes;
        appulse_screening *found;
        size_t count;
        assert_int_equal(appulse_collide(20, bodies, 1, 10, &options, &passes, &count), APPULSE_UNSUPPORTED);
        restore_mode(state);
        assert_int_equal(appulse_merge(20, bodies, 1, 10, &options, (unsigned char[20]){0}, &passes, &count),
                         APPULSE_UNSUPPORTED);
        restore_mode(state);
        assert_int_equal(appulse_overlaps(20, bodies, 1, &options, ignore_overlap, NULL),
                         APPULSE_UNSUPPORTED);
        restore_mode(state);
        assert_int_equal(appulse_screen(2, sets, &WINDOW,
                                        &(appulse_screen_options){.progress = change_mode, .context = &mode},
                                        &found),
                         APPULSE_UNSUPPORTED);
        restore_mode(state);
    }
}

/* Leaves OpenMP's second thread in a mode, as another library could. Returns whether it was in the default.
 */
static bool set_workers_mode(int mode) {
    bool was_default = true;
#pragma omp parallel num_threads(2)
    if (omp_get_thread_num() == 1) {
        was_default = ap_default_rounding();
        fesetenv(FE_DFL_ENV);
        if (mode >= 0)
            set_mode(mode);
    }
    return was_default;
}

static void a_workers_mode_changes_no_result(void **state) {
    (void)state;
    enum { BODIES = 1100, SETS = 600 }; /* enough for every loop to be shared */
    static appulse_body bodies[BODIES];
    static appulse_element_set sets[SETS];
    uint64_t seed = 3;
    draw_system(&seed, SYSTEM_GENERAL, BODIES, bodies);
    for (int i = 0; i < SETS; i++)
        sets[i] = draw_satellite(&seed, ORBIT_LOW);
    appulse_collision *passes[2];
    appulse_screening *found[2];
    size_t counts[2];
    for (int i = 0; i < 2; i++) {
        set_workers_mode(i ? 0 : -1);
        bool lasts = !set_workers_mode(i ? 0 : -1); /* LLVM's runtime hands each region the caller's mode */
        const appulse_collide_options options = {.threads = 2, .distance = 0.02};
        assert_int_equal(appulse_collide(BODIES, bodies, 1, 3, &options, &passes[i], &counts[i]), APPULSE_OK);
        assert_int_equal(
            appulse_screen(SETS, sets, &WINDOW, &(appulse_screen_options){.threads = 2}, &found[i]),
            APPULSE_OK);
        assert_int_equal(!set_workers_mode(-1), lasts); /* the worker got its own mode back */
    }
    assert_true(counts[0] > 20 && counts[0] == counts[1]);
    for (size_t i = 0; i < counts[0]; i++)
        assert_memory_equal(&passes[0][i], &passes[1][i], offsetof(appulse_collision, flags));
    assert_true(found[0]->approach_count > 20 && found[0]->approach_count == found[1]->approach_count);
    assert_memory_equal(found[0]->approaches, found[1]->approaches,
                        found[0]->approach_count * sizeof(appulse_approach));
    for (int i = 0; i < 2; i++) {
        appulse_collisions_free(passes[i]);
        appulse_screening_free(found[i]);
    }
}

static void airy_is_right_in_every_mode(void **state) {
    uint64_t seed = 4;
    mpfr_t x, expected, got;
    mpfr_inits2(64, x, expected, got, (mpfr_ptr)NULL);
    for (long i = 0; i < test_cases(60); i++) {
        long precision = 2 + draw_below(&seed, 1000);
        airy_draw(x, &seed, precision, (i % 2 ? -1 : 1) * draw_log_uniform(&seed, i % 3 ? 0.1 : 1e-200, 300));
        mpfr_set_prec(expected, precision);
        mpfr_set_prec(got, precision);
        airy_rounded_by_arb(expected, x, MPFR_RNDN);
        for (int mode = 0; mode < MODES; mode++) {
            set_mode(mode);
            appulse_airy_free_cache();
            appulse_airy_ai(got, x, MPFR_RNDN);
            restore_mode(state);
            assert_true(mpfr_equal_p(got, expected));
        }
    }
    mpfr_clears(x, expected, got, (mpfr_ptr)NULL);
    appulse_airy_free_cache();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_kernels_refuse, restore_mode),
        cmocka_unit_test_teardown(the_jobs_and_readers_refuse, restore_mode),
        cmocka_unit_test_teardown(a_callback_that_changes_the_mode_gets_no_more_records, restore_mode),
        cmocka_unit_test_teardown(a_progress_function_that_changes_the_mode_stops_the_search, restore_mode),
        cmocka_unit_test_teardown(a_workers_mode_changes_no_result, restore_mode),
        cmocka_unit_test_teardown(airy_is_right_in_every_mode, restore_mode)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
