/* The printed bounds hold the Pc of the decimals as written, in messages and in tables.
 *
 * APPULSE_TEST_CASES sets the count. To share a long run among processes, give each its own
 * APPULSE_TEST_SEED. An argument such as "messages*" chooses among the tests. */
#include <appulse/io.h>
#include <erfa.h>
#include <erfam.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/gauss_oracle.h"
#include "support/testing.h"
#include "support/written_oracle.h"

enum {
    FIRST_GOAL = 50, /* the oracle's bits, which double until it can decide */
    LAST_GOAL = 400,
    READING_BITS = 4 * LAST_GOAL,
    FAULTS_SHOWN = 5,
    MOST_KINDS = 32,
    ENOUGH_CASES = 1000 /* to expect every kind, and to judge the shares within one */
};

static uint64_t first_seed(uint64_t usual) {
    const char *asked = getenv("APPULSE_TEST_SEED");
    uint64_t seed = asked ? strtoull(asked, NULL, 10) : 0;
    return draw_bits(&seed) + usual;
}

/* What the product says of one input. */
typedef struct {
    int records;
    char lo[128], hi[128], warnings[512], refusal[512];
} answer;

static int keep_record(void *context, const appulse_table *table, const appulse_record *record) {
    (void)table;
    answer *a = context;
    a->records++;
    snprintf(a->lo, sizeof a->lo, "%s", appulse_record_text(record, "pc_lo"));
    snprintf(a->hi, sizeof a->hi, "%s", appulse_record_text(record, "pc_hi"));
    snprintf(a->warnings, sizeof a->warnings, "%s", appulse_record_text(record, "warnings"));
    return 0;
}

static void keep_refusal(void *context, const appulse_diagnostic *diagnostic) {
    answer *a = context;
    if (diagnostic->severity >= APPULSE_REFUSAL)
        snprintf(a->refusal, sizeof a->refusal, "%s", diagnostic->text);
}

/* A message or a row. */
typedef struct {
    const written_message *message;
    const written_row *row;
    char text[WRITTEN_TEXT_SIZE];
    appulse_assess_job job;
} trial;

/* An input that is refused, or that gets no bounds, has no records. */
static answer ask(const trial *t) {
    answer a = {0};
    appulse_input input = {.name = "drawn", .data = t->text, .size = strlen(t->text)};
    appulse_listener listener = {.record = keep_record, .diagnostic = keep_refusal, .context = &a};
    if (appulse_run_assess(1, &input, &t->job, &listener) != APPULSE_OK || !*a.lo || !*a.hi)
        a.records = 0;
    return a;
}

typedef enum { HELD, MISSED, TOO_WIDE, REFUSED, UNDECIDED, REPAIRED, OUTCOMES } outcome;

static const char *const outcome_names[] = {"held", "missed", "too wide", "refused", "undecided", "repaired"};

typedef struct {
    outcome outcome;
    bool warned_wide;
    double width, log_pc; /* hi/lo - 1, and ln Pc */
    written_route route;
} finding;

/* Every true probability here lies strictly between 0 and 1, however near it comes. */
static outcome compare(const arb_t lo, const arb_t hi, const arb_t pc) {
    if (arb_is_one(lo) || arb_is_zero(hi))
        return MISSED;
    if (!arb_is_finite(pc))
        return UNDECIDED;
    if (arb_lt(pc, lo) || arb_gt(pc, hi))
        return MISSED;
    return (arb_is_zero(lo) || arb_le(lo, pc)) && (arb_is_one(hi) || arb_le(pc, hi)) ? HELD : UNDECIDED;
}

static finding judge(const trial *t, const answer *a, arb_t pc) {
    finding f = {.outcome = UNDECIDED, .warned_wide = strstr(a->warnings, "wide-enclosure") != NULL};
    arb_ptr lo = _arb_vec_init(3), hi = lo + 1, x = lo + 2;
    if (a->records == 1) {
        written_read(lo, a->lo, READING_BITS);
        written_read(hi, a->hi, READING_BITS);
    }
    for (slong goal = FIRST_GOAL; f.outcome == UNDECIDED && goal <= LAST_GOAL; goal *= 2) {
        f.route = t->message ? written_message_pc(pc, t->message, goal) : written_row_pc(pc, t->row, goal);
        f.outcome = a->records != 1                              ? REFUSED
                    : strstr(a->warnings, "covariance-repaired") ? REPAIRED
                                                                 : compare(lo, hi, pc);
    }
    arb_log(x, pc, 64);
    f.log_pc = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    arb_div(x, hi, lo, 128);
    arb_sub_ui(x, x, 1, 128);
    f.width = arb_is_positive(lo) ? arf_get_d(arb_midref(x), ARF_RND_UP) : INFINITY;
    if (f.outcome == HELD && !f.warned_wide && !(f.width <= 2e-12 + 1e-14 * fabs(f.log_pc)))
        f.outcome = TOO_WIDE;
    _arb_vec_clear(lo, 3);
    return f;
}

static void show_fault(const trial *t, const answer *a, const finding *f, const arb_t pc) {
    char *truth = arb_get_str(pc, 25, 0);
    printf("--- %s, under appulse pc --no-check%s%s%s\n%s", outcome_names[f->outcome],
           t->job.model == APPULSE_MODEL_INSTANT ? " --model instant" : "",
           t->job.region == APPULSE_REGION_SQUARE ? " --region square" : "",
           t->message && t->message->density_correlation ? " --density-correlation" : "", t->text);
    printf("pc_lo  %s\ntruth %s\npc_hi  %s\nwarnings: %s\n%s\n", a->lo, truth, a->hi, a->warnings,
           a->refusal);
    flint_free(truth);
}

/* The outcomes for each kind of case. The first kind is that of all cases. */
typedef struct {
    struct {
        const char *name;
        long cases, outcomes[OUTCOMES], warned_wide;
    } kinds[MOST_KINDS];
    double *widths;
    long width_count;
} tally;

static tally new_tally(long cases) {
    tally all = {.widths = malloc((size_t)cases * sizeof(double))};
    assert_true(cases > 0 && all.widths);
    return all;
}

static void count_if(tally *all, const finding *f, bool applies, const char *name) {
    int k = 0;
    while (k < MOST_KINDS - 1 && all->kinds[k].name && strcmp(all->kinds[k].name, name) != 0)
        k++;
    all->kinds[k].name = name;
    all->kinds[k].cases += applies;
    all->kinds[k].outcomes[f->outcome] += applies;
    all->kinds[k].warned_wide += applies && f->warned_wide;
}

static finding run(tally *all, const trial *t) {
    arb_t pc;
    arb_init(pc);
    answer a = ask(t);
    finding f = judge(t, &a, pc);
    if (f.outcome != HELD && f.outcome != REPAIRED && all->kinds[0].outcomes[f.outcome] < FAULTS_SHOWN)
        show_fault(t, &a, &f, pc);
    arb_clear(pc);
    if (f.outcome != REFUSED && f.outcome != REPAIRED)
        all->widths[all->width_count++] = f.width;
    count_if(all, &f, true, "all");
    count_if(all, &f, f.log_pc > log(0.5), "Pc above 1/2");
    count_if(all, &f, f.log_pc <= log(0.5) && f.log_pc > log(1e-10), "Pc 1e-10 to 1/2");
    count_if(all, &f, f.log_pc < -30000 * M_LN10, "Pc below 1e-30000");
    count_if(all, &f, f.route.condition > 1e11, "condition above 1e11");
    count_if(all, &f, f.route.by_quadrature, "by quadrature");
    count_if(all, &f, t->job.region == APPULSE_REGION_SQUARE, "square");
    count_if(all, &f, t->message ? t->message->instant : t->row->dimension == 3, "ball");
    return f;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void print_tally(tally *all) {
    printf("%-22s%10s", "", "cases");
    for (int o = 0; o < OUTCOMES; o++)
        printf("%10s", outcome_names[o]);
    printf("  wide-enclosure\n");
    for (int k = 0; k < MOST_KINDS && all->kinds[k].name; k++) {
        printf("%-22s%10ld", all->kinds[k].name, all->kinds[k].cases);
        for (int o = 0; o < OUTCOMES; o++)
            printf("%10ld", all->kinds[k].outcomes[o]);
        printf("%15.3f%%\n", 100 * (double)all->kinds[k].warned_wide / fmax(1, (double)all->kinds[k].cases));
    }
    static const double shares[] = {0.1, 0.5, 0.9, 0.99, 0.999, 1};
    qsort(all->widths, (size_t)all->width_count, sizeof(double), ascending);
    printf("hi/lo - 1 by quantile:");
    for (int i = 0; i < 6 && all->width_count; i++)
        printf("  %g: %.2g", shares[i], all->widths[(long)(shares[i] * (double)(all->width_count - 1))]);
    printf("\n");
}

static void conclude(tally *all) {
    print_tally(all);
    fflush(stdout);
    free(all->widths);
    const long *outcomes = all->kinds[0].outcomes, cases = all->kinds[0].cases;
    assert_int_equal(outcomes[MISSED], 0);
    assert_int_equal(outcomes[TOO_WIDE], 0);
    assert_int_equal(outcomes[REFUSED], 0);
    assert_true(outcomes[UNDECIDED] <= cases / 100000);
    assert_true(outcomes[REPAIRED] <= cases / 50);
    for (int k = 0; k < MOST_KINDS && all->kinds[k].name && cases >= ENOUGH_CASES; k++)
        if (10 * all->kinds[k].outcomes[HELD] <= 9 * all->kinds[k].cases)
            fail_msg("too few cases of the kind \"%s\" were judged", all->kinds[k].name);
}

static bool has_zero_variance(const written_message *message) {
    bool zero = false;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < 3; i++)
            zero = zero || strtod(message->object[side].covariance[i * (i + 3) / 2], NULL) == 0;
    return zero;
}

static void messages_hold_their_pc(void **state) {
    (void)state;
    uint64_t seed = first_seed(1);
    long cases = test_cases(2500);
    tally all = new_tally(cases);
    for (long n = 0; n < cases; n++) {
        written_message m;
        do
            written_draw_message(&seed, &m);
        while (!written_is_definite(&m));
        trial t = {.message = &m, .job = {.no_check = 1}};
        t.job.model = m.instant ? APPULSE_MODEL_INSTANT : APPULSE_MODEL_DEFAULT;
        t.job.region = m.square ? APPULSE_REGION_SQUARE : APPULSE_REGION_DISC;
        t.job.density_correlation = m.density_correlation;
        written_message_text(&m, t.text);
        finding f = run(&all, &t);
        bool mixed = strcmp(m.object[0].frame, m.object[1].frame) != 0;
        bool fixed = strncmp(m.object[0].frame, "ITRF", 4) == 0;
        count_if(&all, &f, !mixed && !fixed, "one inertial frame");
        count_if(&all, &f, fixed, "ITRF");
        count_if(&all, &f, mixed, "GCRF with EME2000");
        count_if(&all, &f, has_zero_variance(&m), "a zero variance");
        count_if(&all, &f, m.density_correlation, "density correlation");
        count_if(&all, &f, m.radii == 2, "two radii");
        count_if(&all, &f, m.syntax == WRITTEN_KVN, "KVN");
        count_if(&all, &f, m.syntax == WRITTEN_XML, "XML");
        count_if(&all, &f, m.syntax == WRITTEN_JSON_STRINGS, "JSON strings");
        count_if(&all, &f, m.syntax == WRITTEN_JSON_NUMBERS, "JSON numbers");
    }
    conclude(&all);
}

static void tables_hold_their_pc(void **state) {
    (void)state;
    uint64_t seed = first_seed(2);
    long cases = test_cases(1500);
    tally all = new_tally(cases);
    for (long n = 0; n < cases; n++) {
        written_row row;
        written_draw_row(&seed, &row);
        trial t = {.row = &row, .job = {.no_check = 1}};
        t.job.region = row.square ? APPULSE_REGION_SQUARE : APPULSE_REGION_DISC;
        written_row_text(&row, t.text);
        finding f = run(&all, &t);
        count_if(&all, &f, !row.heading[0], "no units");
        count_if(&all, &f, row.heading[0] != NULL, "units");
    }
    conclude(&all);
}

static void oracle_has_the_frame_bias_of_erfa(void **state) {
    (void)state;
    double bias[3][3], precession[3][3], both[3][3];
    eraBp00(ERFA_DJ00, 0, bias, precession, both);
    arb_ptr matrix = _arb_vec_init(9);
    written_frame_bias(matrix, 128);
    for (int k = 0; k < 9; k++) {
        double expected = bias[k / 3][k % 3];
        assert_near(arf_get_d(arb_midref(matrix + k), ARF_RND_NEAR), expected, 1e-15 * fabs(expected));
    }
    _arb_vec_clear(matrix, 9);
}

static void oracle_routes_agree(void **state) {
    (void)state;
    uint64_t seed = first_seed(3);
    arb_ptr series = _arb_vec_init(2), laplace = series + 1;
    for (int n = 0; n < 40; n++) {
        slong goal = n % 5 ? FIRST_GOAL : 2 * FIRST_GOAL;
        oracle_ratios ratios;
        oracle_ratios_init(&ratios, 2 + n % 2, 256);
        for (int i = 0; i < ratios.dimension; i++) {
            arb_set_d(ratios.p + i, draw_log_uniform(&seed, 1e-3, 500));
            arb_set_d(ratios.mu + i, draw_log_uniform(&seed, 1e-2, 1e4));
        }
        oracle_ratios_series(series, &ratios, 2 * goal);
        oracle_ratios_laplace(laplace, &ratios, goal);
        assert_true(arb_overlaps(series, laplace));
        assert_true(arb_rel_accuracy_bits(series) > goal && arb_rel_accuracy_bits(laplace) > goal - 10);
        oracle_ratios_clear(&ratios);
    }
    _arb_vec_clear(series, 2);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(oracle_has_the_frame_bias_of_erfa),
        cmocka_unit_test(oracle_routes_agree),
        cmocka_unit_test(messages_hold_their_pc),
        cmocka_unit_test(tables_hold_their_pc),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
