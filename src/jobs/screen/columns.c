#include "jobs/screen/columns.h"

#include "risk/risk.h"

// clang-format off
enum {
    ID1, ID2, TCA, DISTANCE, SPEED, MISS_R, MISS_T, MISS_N, NAME1, NAME2, AGE1, AGE2,
    PC, PC_MAX, COMBINED1, COMBINED2, WARNINGS, RISK, RISK_BASIS, RISK_COMBINED1, RISK_COMBINED2,
    MESSAGE_ID, MESSAGE_TEXT, COLUMNS
};
// clang-format on

static const ap_result_column columns[COLUMNS] = {
    [ID1] = {AP_INTEGER_COLUMN("id1", "the first object's catalogue number; it is the primary, if one is"),
             .priority = 1},
    [ID2] = {AP_INTEGER_COLUMN("id2", "the second object's catalogue number"), .priority = 1},
    [TCA] = {AP_TEXT_COLUMN("tca", "the time of closest approach, in UTC"), .priority = 2, .is_time = true},
    [DISTANCE] = {AP_NUMBER_COLUMN("distance_km", "km", 4, "the miss distance"), .priority = 3,
                  .urgent = AP_LEAST},
    [SPEED] = {AP_NUMBER_COLUMN("speed_km_s", "km/s", 5, "the relative speed"), .priority = 6},
    [MISS_R] = {AP_NUMBER_COLUMN("miss_r_km", "km", 4, "the miss along the first object's radial axis"),
                .priority = 7},
    [MISS_T] = {AP_NUMBER_COLUMN("miss_t_km", "km", 4, "the miss along its transverse axis"), .priority = 7},
    [MISS_N] = {AP_NUMBER_COLUMN("miss_n_km", "km", 4, "the miss along its normal axis"), .priority = 7},
    [NAME1] = {AP_TEXT_COLUMN("name1", "the first object's name"), .priority = 4},
    [NAME2] = {AP_TEXT_COLUMN("name2", "the second object's name"), .priority = 4},
    [AGE1] = {AP_NUMBER_COLUMN("age1_days", "d", 3, "the time from the first object's epoch to TCA"),
              .priority = AP_SPARE},
    [AGE2] = {AP_NUMBER_COLUMN("age2_days", "d", 3, "the time from the second object's epoch to TCA"),
              .priority = AP_SPARE},
    [PC] = {AP_PROBABILITY_COLUMN("pc", "the encounter plane's Pc, with the assumed covariances")},
    [PC_MAX] = {AP_PROBABILITY_COLUMN("pc_max", "the largest Pc found by scaling them")},
    [COMBINED1] = {AP_PROBABILITY_COLUMN("pc_combined1", "the first object's Pc over all its approaches")},
    [COMBINED2] = {AP_PROBABILITY_COLUMN("pc_combined2", "the second's, if all of them were screened")},
    [WARNINGS] = {AP_TEXT_COLUMN("warnings", "codes joined by ;")},
    [RISK] = {AP_RISK_COLUMN("the probability of collision to act on, with the assumed covariances")},
    [RISK_BASIS] = {AP_RISK_BASIS_COLUMN, .priority = 5},
    [RISK_COMBINED1] = {AP_PROBABILITY_COLUMN("risk_combined1",
                                              "the first object's risk over all its approaches")},
    [RISK_COMBINED2] = {AP_PROBABILITY_COLUMN("risk_combined2",
                                              "the second's, if all of them were screened")},
    [MESSAGE_ID] = {AP_TEXT_COLUMN("id", "the message's MESSAGE_ID")},
    [MESSAGE_TEXT] = {AP_TEXT_COLUMN("text", "the conjunction data message, in KVN")},
};

void ap_approach_columns(ap_results *results, const ap_screen_subject *subject) {
    ap_results_init(results, "results", columns, subject);
    results->nouns[0] = "approach", results->nouns[1] = "approaches";
    ap_results_choose(results, ID1, subject->has_odds ? COMBINED2 : AGE2);
    ap_results_choose(results, WARNINGS, subject->has_odds ? RISK_COMBINED2 : WARNINGS);
}

const char *ap_approach_warnings(const ap_screen_subject *subject, const ap_screen_row *row,
                                 char text[AP_APPROACH_WARNINGS_SIZE]) {
    const ap_screen_catalog *catalog = &subject->catalog;
    const appulse_approach *approach = &row->approach;
    uint32_t flags = approach->flags;
    bool stale =
        fmax(fabs(ap_satellite_age(catalog, &catalog->satellites[approach->first], approach->time)),
             fabs(ap_satellite_age(catalog, &catalog->satellites[approach->second], approach->time))) >
        AP_STALE_DAYS;
    bool together = ap_is_docked_or_twin(approach);
    const struct {
        bool holds;
        const char *code;
    } warnings[] = {{flags & APPULSE_APPROACH_SAME_ELEMENTS, "same-elements"},
                    {flags & APPULSE_APPROACH_DOCKED, "docked"},
                    {flags & APPULSE_APPROACH_SLOW && !together, "slow"},
                    {flags & APPULSE_APPROACH_EDGE, "window-edge"},
                    {stale, "stale-epoch"},
                    {row->odds.known, "assumed-sigma"},
                    {subject->has_odds && !row->odds.known && !together, "no-pc"}};
    *text = '\0';
    for (size_t i = 0; i < sizeof warnings / sizeof *warnings; i++)
        if (warnings[i].holds)
            ap_add_code(text, AP_APPROACH_WARNINGS_SIZE, warnings[i].code);
    ap_add_risk_codes(text, AP_APPROACH_WARNINGS_SIZE, row->odds.warnings);
    return text;
}

static ap_cell probability_if(bool known, const appulse_scaled *pc) {
    return known ? ap_probability_cell(pc) : ap_empty_cell();
}

static void set_odds(ap_cell *cells, const ap_screen_catalog *catalog, const ap_screen_row *row,
                     const ap_combined_odds *combined) {
    const ap_odds *odds = &row->odds;
    cells[PC] = probability_if(odds->known, &odds->pc);
    cells[PC_MAX] = probability_if(odds->known, &odds->maximum);
    cells[RISK] = probability_if(odds->known, &odds->risk);
    cells[RISK_BASIS] = ap_text_cell(odds->known ? ap_basis_name(odds->basis) : "");
    for (int k = 0; k < 2; k++) {
        size_t object = k ? row->approach.second : row->approach.first;
        bool whole = k == 0 || !catalog->primary || catalog->primary[object];
        cells[COMBINED1 + k] = probability_if(whole, &combined[object].pc);
        cells[RISK_COMBINED1 + k] = probability_if(whole, &combined[object].risk);
    }
}

bool ap_emit_approach(ap_job *job, ap_results *results, const ap_screen_row *row,
                      const ap_combined_odds *combined) {
    const ap_screen_subject *subject = results->subject;
    const ap_screen_catalog *catalog = &subject->catalog;
    const appulse_approach *approach = &row->approach;
    ap_cell *cells = results->cells;
    char tca[AP_TIME_TEXT_SIZE], warnings[AP_APPROACH_WARNINGS_SIZE];
    for (int k = 0; k < 2; k++) {
        const ap_satellite *satellite = &catalog->satellites[k ? approach->second : approach->first];
        cells[ID1 + k] = ap_integer_cell(satellite->id);
        cells[NAME1 + k] = ap_text_cell(satellite->name);
        cells[AGE1 + k] = ap_number_cell(ap_satellite_age(catalog, satellite, approach->time));
    }
    ap_time_format(ap_time_add(catalog->start, approach->time), tca);
    cells[TCA] = ap_text_cell(tca);
    cells[DISTANCE] = ap_number_cell(approach->distance);
    cells[SPEED] = ap_number_cell(approach->speed);
    for (int k = 0; k < 3; k++)
        cells[MISS_R + k] = ap_number_cell(approach->miss[k]);
    if (subject->has_odds)
        set_odds(cells, catalog, row, combined);
    cells[WARNINGS] = ap_text_cell(ap_approach_warnings(subject, row, warnings));
    results->set_aside = ap_is_docked_or_twin(approach) ? "docked or twins" : NULL;
    results->item = row;
    return ap_job_emit(job, results);
}

void ap_message_columns(ap_results *results) {
    ap_results_init(results, "messages", columns, NULL);
    ap_results_choose(results, MESSAGE_ID, MESSAGE_TEXT);
}

void ap_emit_message(ap_job *job, ap_results *results, const ap_approach_message *message) {
    results->cells[MESSAGE_ID] = ap_text_cell(message->id);
    results->cells[MESSAGE_TEXT] = ap_text_cell(message->text);
    results->item = message;
    ap_job_emit(job, results);
}
