/* The job `meet`: when two periodic passes first coincide. */
#include "formats/orbits/orbits.h"
#include "formats/records/impostor.h"
#include "jobs/kinds.h"
#include "jobs/meet/options.h"

/* The relative error of rounding a decimal to binary64. */
#define ROUNDING 0x1p-53

enum { PERIOD1, PASS1, PERIOD2, PASS2, WINDOW, ID, COLUMNS };

static const ap_column columns[COLUMNS] = {
    [PERIOD1] = {"period1", true, AP_DURATION}, [PASS1] = {"pass1", true, AP_DURATION},
    [PERIOD2] = {"period2", true, AP_DURATION}, [PASS2] = {"pass2", true, AP_DURATION},
    [WINDOW] = {"window", true, AP_DURATION},   [ID] = {"id|name", false, AP_PLAIN},
};

/* A third body, a window for each, or a column that only an option can give. */
static const char suspects[] = "period*|pass*|window*|phase*|offset*|epoch*|horizon|spread|after";

enum { ROW, K, L, TIME, STEPS, ESTIMATE, WARNINGS, K05, K25, K50, K75, K95, AGREE, RESULT_COLUMNS };

/* Where there is no such count, its cell has a word that says why. */
static const ap_result_column result_columns[RESULT_COLUMNS] = {
    [ROW] = {AP_TEXT_COLUMN("id", "the timetable")},
    [K] = {AP_NUMBER_COLUMN("k", "", AP_ALL_DIGITS, "the pass of body 1 that meets, from 0")},
    [L] = {AP_NUMBER_COLUMN("l", "", AP_ALL_DIGITS, "the pass of body 2 that it meets, from 0")},
    [TIME] = {AP_NUMBER_COLUMN("time", "", 12, "the time of the former, in the table's unit")},
    [STEPS] = {AP_INTEGER_COLUMN("steps", "the steps that the search took")},
    [ESTIMATE] = {AP_NUMBER_COLUMN("k_estimate", "", 3, "the mean of k, when the inputs do not decide it")},
    [WARNINGS] = {AP_TEXT_COLUMN("warnings", "codes joined by ;")},
    [K05] = {AP_NUMBER_COLUMN("k05", "", AP_ALL_DIGITS, "the 5% quantile of k over the ensemble")},
    [K25] = {AP_NUMBER_COLUMN("k25", "", AP_ALL_DIGITS, "the 25% quantile")},
    [K50] = {AP_NUMBER_COLUMN("k50", "", AP_ALL_DIGITS, "the median")},
    [K75] = {AP_NUMBER_COLUMN("k75", "", AP_ALL_DIGITS, "the 75% quantile")},
    [K95] = {AP_NUMBER_COLUMN("k95", "", AP_ALL_DIGITS, "the 95% quantile")},
    [AGREE] = {AP_NUMBER_COLUMN("agree", "", 4, "the share of the ensemble that has this k and l")},
};

typedef struct {
    ap_job *job;
    const appulse_meet_job *options;
    double horizon; /* in the unit of the table in hand */
    ap_results results;
} solver;

static bool read_timetable(ap_table *table, appulse_timetable *timetable) {
    double cell[WINDOW + 1];
    for (int i = PERIOD1; i <= WINDOW; i++) {
        if (!ap_table_number(table, i, &cell[i]))
            return false;
        bool period = i == PERIOD1 || i == PERIOD2;
        if (period ? cell[i] <= 0 : i == WINDOW && cell[i] < 0) {
            ap_table_refuse(table, i, period ? "must be above 0" : "cannot be negative");
            return false;
        }
    }
    *timetable = (appulse_timetable){cell[PERIOD1], cell[PASS1], cell[PERIOD2], cell[PASS2], cell[WINDOW]};
    return true;
}

static ap_cell count_cell(appulse_meet_outcome outcome, uint64_t count, char digits[AP_NUMBER_SIZE]) {
    static const char *const words[] = {[APPULSE_MEET_NEVER] = "never",
                                        [APPULSE_MEET_PAST_HORIZON] = "past-horizon",
                                        [APPULSE_MEET_PAST_64_BITS] = "past-64-bits",
                                        [APPULSE_MEET_GAVE_UP] = "gave-up"};
    ap_format_integer(digits, count);
    return outcome == APPULSE_MEET_FOUND ? ap_digits_cell(digits) : ap_text_cell(words[outcome]);
}

static appulse_status set_spread(solver *s, const appulse_timetable *timetable) {
    const appulse_meet_job *o = s->options;
    appulse_spread spread = {0};
    appulse_status status = appulse_meet_spread(timetable, o->spread, (size_t)o->runs, o->seed, &spread);
    const double quantiles[] = {spread.k05, spread.k25, spread.k50, spread.k75, spread.k95};
    for (int i = 0; i <= K95 - K05; i++)
        s->results.cells[K05 + i] =
            isfinite(quantiles[i]) ? ap_number_cell(quantiles[i]) : ap_text_cell("never");
    s->results.cells[AGREE] = ap_number_cell(spread.agree);
    return status;
}

/* A resonance is taken as meant, unless the user has given the inputs an error. The exponential law does not
 * hold near one, so it gets no estimate. */
static bool is_undecided(const appulse_meet_job *o, const appulse_timetable *timetable, double *estimate) {
    appulse_meeting first;
    double error = o->runs ? o->spread : ROUNDING;
    *estimate = NAN;
    if (timetable->window == 0 || error == 0 || appulse_meet_decided(timetable, error))
        return false;
    if (appulse_meet(timetable, NULL, &first) == APPULSE_OK && first.outcome == APPULSE_MEET_NEVER)
        return o->runs > 0;
    *estimate = appulse_meet_estimate(timetable);
    return true;
}

static appulse_status answer(solver *s, const char *id, const appulse_timetable *timetable) {
    const appulse_meet_job *o = s->options;
    ap_cell *cells = s->results.cells;
    appulse_status status = o->runs ? set_spread(s, timetable) : APPULSE_OK;
    double estimate;
    cells[ROW] = ap_text_cell(id);
    cells[WARNINGS] = ap_text_cell(is_undecided(o, timetable, &estimate) ? "undecided" : "");
    cells[ESTIMATE] = ap_number_cell(estimate);
    appulse_meeting meeting = {.outcome = APPULSE_MEET_FOUND, .k = o->after_k, .l = o->after_l};
    appulse_meet_options asked = {.method = o->method,
                                  .after = o->has_after ? &meeting : NULL,
                                  .horizon = ap_amount_given(o->horizon) ? &s->horizon : NULL};
    for (int64_t n = 0;
         status == APPULSE_OK && (status = appulse_meet(timetable, &asked, &meeting)) == APPULSE_OK;) {
        char k[AP_NUMBER_SIZE], l[AP_NUMBER_SIZE];
        asked.after = &meeting;
        cells[K] = count_cell(meeting.outcome, meeting.k, k);
        cells[L] = count_cell(meeting.outcome, meeting.l, l);
        cells[TIME] = ap_number_cell(meeting.time);
        cells[STEPS] = ap_integer_cell((int64_t)meeting.steps);
        if (!ap_job_emit(s->job, &s->results) || ++n >= o->count || meeting.outcome != APPULSE_MEET_FOUND)
            break;
    }
    return status;
}

static void read_timetables(solver *s, ap_text *text) {
    if (!ap_table_fits(text, columns, COLUMNS) && ap_refuse_impostor(text))
        return;
    ap_table *table = ap_table_open(text, columns, COLUMNS);
    if (!table)
        return;
    ap_table_warn_unread(table, suspects);
    if (ap_amount_given(s->options->horizon) && s->options->horizon.unit <= 0)
        ap_table_doubt_bare_option(table, AP_DURATION, "--horizon");
    s->horizon = ap_amount_in(s->job, "--horizon", s->options->horizon, ap_table_unit(table, AP_DURATION));
    while (ap_job_going(s->job) && ap_table_next(table)) {
        appulse_timetable timetable;
        char label[AP_LINE_LABEL_SIZE];
        if (!read_timetable(table, &timetable))
            continue;
        appulse_status status = answer(s, ap_row_id(table, ID, label), &timetable);
        if (status != APPULSE_OK)
            ap_text_refuse(text, ap_table_line(table), "cannot-compute", "--spread", "with --spread: %s",
                           appulse_status_text(status));
        ap_job_progress(s->job, "meeting", ap_text_share(text));
    }
    ap_table_close(table);
}

static void run(ap_job *job, size_t count, const appulse_input *inputs, const void *options) {
    solver s = {.job = job, .options = options};
    ap_results_init(&s.results, "results", result_columns, NULL);
    ap_results_choose(&s.results, ROW, s.options->runs ? AGREE : WARNINGS);
    ap_job_start_table(job, &s.results);
    for (size_t i = 0; i < count; i++) {
        ap_text *text = ap_job_open(job, &inputs[i]);
        if (text)
            read_timetables(&s, text);
        ap_text_close(text);
    }
    ap_job_finish_table(job, &s.results);
}

const ap_job_kind ap_meet_kind = {.name = "meet",
                                  .options = ap_meet_option_list,
                                  .options_size = sizeof(appulse_meet_job),
                                  .parse = ap_meet_parse,
                                  .run = run};

appulse_status appulse_run_meet(size_t count, const appulse_input *inputs, const appulse_meet_job *options,
                                const appulse_listener *listener) {
    appulse_meet_job asked = options ? *options : (appulse_meet_job){0};
    ap_job job;
    ap_job_begin(&job, listener);
    ap_meet_check(&job, &asked, count, inputs);
    if (ap_job_going(&job))
        run(&job, count, inputs, &asked);
    return ap_job_end(&job);
}
