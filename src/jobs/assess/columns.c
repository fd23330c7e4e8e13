#include "jobs/assess/columns.h"

enum { DIGITS = 6, ESTIMATE_DIGITS = 4, ERROR_DIGITS = 2, BOUND_DIGITS = 3, CODES_SIZE = 1024 };

// clang-format off
enum {
    ID, PC, PC_LO, PC_HI, BOUNDS, PC_LONG, PC_LONG_ERROR, VERDICT, VERDICT_BASIS, PC_ERROR, ENTRIES, PEAK,
    HITS, TRIALS, CONFIDENCE, START, END, TERMS, TAIL_BOUND, LINEAR_BOUND, FULL_BOUND, PC_MAX, SIGMA_SCALE,
    BY_SIGMA_X, BY_SIGMA_Y, BY_X, BY_Y, BY_HBR, BY_SIGMA_Z, BY_Z, ID1, ID2, TCA, MISS, SPEED, NAME1, NAME2,
    STATED_PC, SOURCE_FILE, HBR_SOURCE, HBR, SIGMA_X, SIGMA_Y, X, Y, SIGMA_Z, Z, EVENTS, WARNINGS,
    RISK, RISK_BASIS, PC_MAX_HI, COLUMNS
};
// clang-format on

_Static_assert((int)COLUMNS <= AP_MOST_COLUMNS, "each column needs a cell");

/* A length that has no unit here is in metres for a message, and in a table's own unit for its rows. */
static const ap_result_column columns[COLUMNS] = {
    [ID] = {AP_TEXT_COLUMN("id", "the message's or the row's id; for a total, \"all\" or the object"),
            .priority = 11},
    [PC] = {AP_PROBABILITY_COLUMN("pc", "the probability of collision, by the model that was asked for"),
            .priority = 12, .urgent = AP_HIGHEST},
    [PC_LO] = {AP_PROBABILITY_COLUMN("pc_lo", "its lower bound"), .priority = 13},
    [PC_HI] = {AP_PROBABILITY_COLUMN("pc_hi", "its upper bound"), .priority = 13},
    [BOUNDS] = {AP_TEXT_COLUMN("bounds", "whether they are proved, estimated, sampled or worst-case")},
    [PC_LONG] = {AP_NUMBER_COLUMN("pc_long", "", ESTIMATE_DIGITS,
                                  "the long-encounter estimate, where the plane fails")},
    [PC_LONG_ERROR] = {AP_NUMBER_COLUMN("pc_long_error", "", ERROR_DIGITS, "an estimate of its error"),
                       .detail = true},
    [VERDICT] = {AP_TEXT_COLUMN("verdict", "above, below or undecided, against the threshold"),
                 .priority = 10},
    [VERDICT_BASIS] = {AP_TEXT_COLUMN("verdict_basis", "what that rests on, as in risk_basis")},
    [PC_ERROR] = {AP_NUMBER_COLUMN("pc_error", "", ERROR_DIGITS, "an estimate of the long model's error")},
    [ENTRIES] = {AP_NUMBER_COLUMN("entries", "", ESTIMATE_DIGITS,
                                  "the expected number of entries into the sphere"),
                 .detail = true},
    [PEAK] = {AP_NUMBER_COLUMN("peak_s", "s", ESTIMATE_DIGITS, "when the rate of entry peaks, from TCA"),
              .detail = true},
    [HITS] = {AP_INTEGER_COLUMN("hits", "the Monte Carlo trials that were hits")},
    [TRIALS] = {AP_INTEGER_COLUMN("trials", "the Monte Carlo trials in all")},
    [CONFIDENCE] = {AP_NUMBER_COLUMN("confidence", "", 15, "the confidence of the bounds")},
    [START] = {AP_NUMBER_COLUMN("start_s", "s", DIGITS, "the start of the interval followed, from TCA"),
               .detail = true},
    [END] = {AP_NUMBER_COLUMN("end_s", "s", DIGITS, "its end"), .detail = true},
    [TERMS] = {AP_INTEGER_COLUMN("terms", "the terms of the published recurrence")},
    [TAIL_BOUND] = {AP_NUMBER_COLUMN("tail_bound", "", BOUND_DIGITS, "its bound on the terms left out")},
    [LINEAR_BOUND] = {AP_NUMBER_COLUMN("linear_bound", "", BOUND_DIGITS,
                                       "its bound on rounding, to first order")},
    [FULL_BOUND] = {AP_NUMBER_COLUMN("full_bound", "", BOUND_DIGITS, "its whole bound on rounding")},
    [PC_MAX] = {AP_PROBABILITY_COLUMN("pc_max", "the largest Pc found by scaling the covariance"),
                .priority = 2},
    [SIGMA_SCALE] = {AP_NUMBER_COLUMN("sigma_scale", "", DIGITS, "the factor on the sigmas that gives it")},
    [BY_SIGMA_X] = {AP_NUMBER_COLUMN("dpc_dsigma_x", "", DIGITS, "the derivative of Pc by sigma_x"),
                    .priority = 3},
    [BY_SIGMA_Y] = {AP_NUMBER_COLUMN("dpc_dsigma_y", "", DIGITS, "the derivative of Pc by sigma_y"),
                    .priority = 3},
    [BY_X] = {AP_NUMBER_COLUMN("dpc_dx", "", DIGITS, "the derivative of Pc by x"), .priority = 4},
    [BY_Y] = {AP_NUMBER_COLUMN("dpc_dy", "", DIGITS, "the derivative of Pc by y"), .priority = 4},
    [BY_HBR] = {AP_NUMBER_COLUMN("dpc_dhbr", "", DIGITS, "the derivative of Pc by hbr"), .priority = 5},
    [BY_SIGMA_Z] = {AP_NUMBER_COLUMN("dpc_dsigma_z", "", DIGITS, "the derivative of Pc by sigma_z"),
                    .priority = 3},
    [BY_Z] = {AP_NUMBER_COLUMN("dpc_dz", "", DIGITS, "the derivative of Pc by z"), .priority = 4},
    [ID1] = {AP_TEXT_COLUMN("id1", "the first object's designator"), .priority = 1},
    [ID2] = {AP_TEXT_COLUMN("id2", "the second object's designator"), .priority = 1},
    [TCA] = {AP_TEXT_COLUMN("tca", "the time of closest approach, in UTC"), .priority = 6, .is_time = true},
    [MISS] = {AP_NUMBER_COLUMN("miss_m", "m", DIGITS, "the distance between the two states"), .priority = 8},
    [SPEED] = {AP_NUMBER_COLUMN("speed_m_s", "m/s", DIGITS, "their relative speed"), .detail = true},
    [NAME1] = {AP_TEXT_COLUMN("name1", "the first object's name"), .detail = true, .priority = 9},
    [NAME2] = {AP_TEXT_COLUMN("name2", "the second object's name"), .detail = true, .priority = 9},
    [STATED_PC] = {AP_TEXT_COLUMN("stated_pc", "the message's own probability, as written"), .detail = true},
    [SOURCE_FILE] = {AP_TEXT_COLUMN("file", "the input that the case came from"), .detail = true},
    [HBR_SOURCE] = {AP_TEXT_COLUMN("hbr_source", "where the radius came from"), .detail = true},
    [HBR] = {AP_NUMBER_COLUMN("hbr", "", DIGITS, "the combined hard-body radius"), .detail = true},
    [SIGMA_X] = {AP_NUMBER_COLUMN("sigma_x", "", DIGITS,
                                  "the standard deviation along the first principal axis"),
                 .detail = true},
    [SIGMA_Y] = {AP_NUMBER_COLUMN("sigma_y", "", DIGITS, "the standard deviation along the second"),
                 .detail = true},
    [X] = {AP_NUMBER_COLUMN("x", "", DIGITS, "the miss along the first principal axis"), .detail = true},
    [Y] = {AP_NUMBER_COLUMN("y", "", DIGITS, "the miss along the second"), .detail = true},
    [SIGMA_Z] = {AP_NUMBER_COLUMN("sigma_z", "", DIGITS, "the standard deviation along a ball's third axis"),
                 .detail = true},
    [Z] = {AP_NUMBER_COLUMN("z", "", DIGITS, "the miss along that axis"), .detail = true},
    [EVENTS] = {AP_INTEGER_COLUMN("events", "how many events the total combines"), .priority = 2},
    [WARNINGS] = {AP_TEXT_COLUMN("warnings", "codes joined by ;")},
    [RISK] = {AP_RISK_COLUMN("the probability of collision to act on")},
    [RISK_BASIS] = {AP_RISK_BASIS_COLUMN, .priority = 7},
    [PC_MAX_HI] = {AP_PROBABILITY_COLUMN("pc_max_hi",
                                         "a proved bound on Pc at every scaling of the covariance")},
};

void ap_case_columns(ap_results *results, const char *name, const ap_assess_plan *plan) {
    const ap_risk_options *o = &plan->options;
    bool messages = plan->any_messages, is_long = o->model == AP_MODEL_LONG, judged = o->threshold > 0;
    const struct {
        int first, last;
        bool wanted;
    } groups[] = {{ID, PC_HI, true},
                  {BOUNDS, BOUNDS, ap_follows_orbits(o)},
                  {PC_LONG, PC_LONG_ERROR, o->check && messages},
                  {VERDICT, VERDICT, judged},
                  {VERDICT_BASIS, VERDICT_BASIS, judged && ap_may_estimate(plan)},
                  {PC_ERROR, PC_ERROR, is_long},
                  {ENTRIES, PEAK, is_long && messages},
                  {HITS, CONFIDENCE, o->model == AP_MODEL_MC},
                  {START, END, messages && ap_may_estimate(plan)},
                  {TERMS, FULL_BOUND, o->serra},
                  {PC_MAX, SIGMA_SCALE, o->maximum},
                  {BY_SIGMA_X, BY_HBR, o->gradient},
                  {BY_SIGMA_Z, BY_Z, o->gradient && plan->any_balls},
                  {ID1, Y, messages},
                  {SIGMA_Z, Z, messages && plan->any_balls},
                  {WARNINGS, WARNINGS, true},
                  {RISK, RISK_BASIS, messages},
                  {PC_MAX_HI, PC_MAX_HI, o->maximum}};
    ap_results_init(results, name, columns, plan);
    results->nouns[0] = "case", results->nouns[1] = "cases";
    results->threshold = o->threshold;
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        if (groups[i].wanted)
            ap_results_choose(results, groups[i].first, groups[i].last);
}

static const char *codes_of(unsigned warnings, char codes[CODES_SIZE]) {
    codes[0] = '\0';
    ap_add_risk_codes(codes, CODES_SIZE, warnings);
    return codes;
}

static void set_estimate(ap_cell *cells, const ap_risk_options *options, const ap_risk *r) {
    const appulse_long *e = &r->estimate;
    bool has_interval = e->start < e->end;
    cells[BOUNDS] = ap_text_cell(ap_basis_name(options->model == AP_MODEL_MC ? AP_SAMPLED : AP_ESTIMATED));
    cells[VERDICT_BASIS] = ap_text_cell(ap_basis_name(r->basis));
    cells[PC_LONG] = ap_number_cell(ap_plane_failed(r) ? e->pc : NAN);
    cells[PC_LONG_ERROR] = ap_number_cell(ap_plane_failed(r) ? e->error : NAN);
    cells[START] = ap_number_cell(has_interval ? e->start : NAN);
    cells[END] = ap_number_cell(has_interval ? e->end : NAN);
    if (!ap_follows_orbits(options))
        return;
    cells[PC_ERROR] = ap_number_cell(e->error);
    cells[ENTRIES] = ap_number_cell(e->entries);
    cells[PEAK] = ap_number_cell(e->peak_time);
    cells[HITS] = ap_integer_cell(r->hits);
    cells[TRIALS] = ap_integer_cell(options->sampling.trials);
    cells[CONFIDENCE] = ap_number_cell(options->sampling.confidence);
}

static void set_serra(ap_cell *cells, const appulse_serra *serra) {
    cells[TERMS] = ap_integer_cell(serra->terms);
    cells[TAIL_BOUND] = ap_number_cell(serra->tail_bound);
    cells[LINEAR_BOUND] = ap_number_cell(serra->linear_bound);
    cells[FULL_BOUND] = ap_number_cell(serra->full_bound);
}

ap_cell ap_slope_cell(const appulse_scaled *pc, double log_slope) {
    if (isnan(log_slope))
        return ap_empty_cell();
    wide slope = wide_mul(wide_from(pc->mantissa.value), wide_from(log_slope));
    return ap_scaled_cell(slope.hi, slope.exponent + pc->exponent, AP_NEAREST);
}

static void set_gradient(ap_cell *cells, const ap_risk *r) {
    const appulse_ball *g = &r->log_gradient;
    const double slopes[] = {g->sigma_x, g->sigma_y, g->x, g->y, g->hbr, g->sigma_z, g->z};
    for (int i = BY_SIGMA_X; i <= BY_Z; i++)
        cells[i] = ap_slope_cell(&r->pc, slopes[i - BY_SIGMA_X]);
}

/* A table's row, among messages, has only its file and its axes. */
static void set_encounter(ap_cell *cells, const ap_assessment *a, char tca[AP_TIME_TEXT_SIZE]) {
    static const ap_cdm no_message;
    const ap_cdm *m = a->message ? a->message : &no_message;
    const ap_risk *r = a->risk;
    *tca = '\0';
    if (m->has_tca)
        ap_time_format(m->tca, tca);
    cells[RISK] = ap_probability_cell(&r->risk);
    cells[RISK_BASIS] = ap_text_cell(ap_basis_name(r->basis));
    cells[ID1] = ap_text_cell(m->designators[0]);
    cells[ID2] = ap_text_cell(m->designators[1]);
    cells[TCA] = ap_text_cell(tca);
    cells[MISS] = ap_number_cell(r->miss);
    cells[SPEED] = ap_number_cell(r->speed);
    cells[NAME1] = ap_text_cell(m->names[0]);
    cells[NAME2] = ap_text_cell(m->names[1]);
    cells[STATED_PC] = ap_text_cell(m->stated_pc);
    cells[SOURCE_FILE] = ap_text_cell(a->file);
    cells[HBR_SOURCE] = ap_text_cell(m->hbr_source);
    cells[HBR] = ap_number_cell(r->axes.numbers.hbr);
    cells[SIGMA_X] = ap_number_cell(r->axes.numbers.sigma_x);
    cells[SIGMA_Y] = ap_number_cell(r->axes.numbers.sigma_y);
    cells[X] = ap_number_cell(r->axes.numbers.x);
    cells[Y] = ap_number_cell(r->axes.numbers.y);
    cells[SIGMA_Z] = ap_number_cell(r->axes.is_ball ? r->axes.numbers.sigma_z : NAN);
    cells[Z] = ap_number_cell(r->axes.is_ball ? r->axes.numbers.z : NAN);
}

void ap_emit_case(ap_job *job, ap_results *results, const ap_assessment *a) {
    const ap_assess_plan *plan = results->subject;
    const ap_risk *r = a->risk;
    ap_cell *cells = results->cells;
    char codes[CODES_SIZE], tca[AP_TIME_TEXT_SIZE];
    cells[ID] = ap_text_cell(a->id);
    ap_enclosure_cells(&cells[PC], &r->pc);
    cells[WARNINGS] = ap_text_cell(codes_of(r->warnings, codes));
    if (r->verdict != AP_NO_VERDICT)
        cells[VERDICT] = ap_text_cell(ap_verdict_name(r->verdict));
    if (ap_may_estimate(plan))
        set_estimate(cells, &plan->options, r);
    if (plan->options.serra)
        set_serra(cells, &r->serra);
    if (plan->options.maximum) {
        cells[PC_MAX] = ap_probability_cell(&r->maximum.pc);
        cells[SIGMA_SCALE] = ap_number_cell(r->maximum.sigma_scale);
        cells[PC_MAX_HI] = ap_scaled_cell(r->ceiling.mantissa.hi, r->ceiling.exponent, AP_UPWARD);
    }
    if (plan->options.gradient)
        set_gradient(cells, r);
    if (plan->any_messages)
        set_encounter(cells, a, tca);
    results->item = a;
    ap_job_emit(job, results);
}

void ap_total_columns(ap_results *results, const ap_assess_plan *plan) {
    ap_results_init(results, "results", columns, plan);
    results->nouns[0] = "total", results->nouns[1] = "totals";
    results->threshold = plan->options.threshold;
    ap_results_choose(results, ID, ap_may_estimate(plan) ? BOUNDS : PC_HI);
    if (plan->options.threshold > 0)
        ap_results_choose(results, VERDICT, VERDICT);
    ap_results_choose(results, EVENTS, plan->any_messages ? RISK_BASIS : WARNINGS);
}

void ap_emit_total(ap_job *job, ap_results *results, const ap_total *total) {
    ap_cell *cells = results->cells;
    char codes[CODES_SIZE];
    cells[ID] = ap_text_cell(total->id);
    ap_enclosure_cells(&cells[PC], total->pc);
    cells[RISK] = cells[PC];
    cells[BOUNDS] = cells[RISK_BASIS] = ap_text_cell(ap_basis_name(total->basis));
    cells[VERDICT] = ap_text_cell(ap_verdict_name(total->verdict));
    cells[EVENTS] = ap_integer_cell(total->events);
    cells[WARNINGS] = ap_text_cell(codes_of(total->warnings, codes));
    ap_job_emit(job, results);
}
