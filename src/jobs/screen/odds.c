#include "jobs/screen/odds.h"

#include <stdio.h>

#include "orbit/teme.h"
#include "risk/risk.h"
#include "risk/warnings.h"

/* The other warnings are about the assumed covariance, and so are the same for every approach. */
enum {
    OF_THE_APPROACH = APPULSE_WARN_SHORT_MODEL_INVALID | APPULSE_WARN_SHORT_MODEL_UNCHECKED |
                      APPULSE_WARN_LONG_REPEATED | APPULSE_WARN_LONG_TRUNCATED |
                      APPULSE_WARN_LONG_INACCURATE | AP_WARN_COVARIANCE_UNUSABLE
};

static bool states_at(const ap_screen_catalog *catalog, const appulse_approach *approach,
                      appulse_sgp4_state states[2]) {
    bool fine = true;
    for (int i = 0; i < 2; i++) {
        const ap_satellite *satellite = &catalog->satellites[i ? approach->second : approach->first];
        double minutes = 1440 * ap_satellite_age(catalog, satellite, approach->time);
        fine &= appulse_sgp4(&satellite->set, 1, &minutes, NULL, &states[i], NULL) == APPULSE_OK;
    }
    return fine;
}

static appulse_conjunction conjunction_of(const appulse_sgp4_state states[2],
                                          const appulse_screen_job *options) {
    appulse_conjunction conjunction = {.hbr = options->hbr};
    for (int i = 0; i < 2; i++) {
        for (int k = 0; k < 3; k++) {
            conjunction.objects[i].position[k] = 1000 * states[i].position[k];
            conjunction.objects[i].velocity[k] = 1000 * states[i].velocity[k];
            conjunction.objects[i].covariance[k][k] = options->sigma[k] * options->sigma[k];
        }
    }
    return conjunction;
}

ap_odds ap_odds_of(const ap_screen_catalog *catalog, const appulse_approach *approach,
                   const appulse_screen_job *options) {
    appulse_sgp4_state states[2];
    if (ap_is_docked_or_twin(approach) || !states_at(catalog, approach, states))
        return (ap_odds){0};
    appulse_conjunction conjunction = conjunction_of(states, options);
    const ap_risk_options asked = {.check = !options->no_check,
                                   .screening = true,
                                   .maximum = true,
                                   .pc.simd = options->simd,
                                   .motion.simd = options->simd};
    ap_risk risk;
    if (ap_risk_of(&conjunction, NULL, &asked, &risk) != APPULSE_OK || risk.warnings & AP_WARN_NO_MAXIMUM ||
        !(risk.pc.mantissa.lo > 0))
        return (ap_odds){0};
    /* What is proved is proved of SGP4's states in doubles, and not of the element sets. */
    return (ap_odds){true,
                     risk.pc,
                     risk.maximum.pc,
                     risk.risk,
                     risk.basis == AP_PROVED ? AP_ESTIMATED : risk.basis,
                     risk.warnings & OF_THE_APPROACH};
}

/* Such as 000024946_conj_000022675_20090210_165559_796. */
static void name_message(const ap_cdm_draft *draft, ap_approach_message *message) {
    char t[AP_TIME_TEXT_SIZE];
    ap_time_format(draft->tca, t);
    snprintf(message->id, sizeof message->id, "%09u_conj_%09u_%.4s%.2s%.2s_%.2s%.2s%.2s_%.3s",
             draft->satellites[0]->id, draft->satellites[1]->id, t, t + 5, t + 8, t + 11, t + 14, t + 17,
             t + 20);
}

bool ap_approach_message_of(const ap_screen_catalog *catalog, const appulse_approach *approach,
                            const ap_odds *odds, const appulse_screen_job *options, ap_time created,
                            ap_approach_message *message) {
    appulse_sgp4_state states[2];
    if (!odds->known || !states_at(catalog, approach, states))
        return false;
    ap_cdm_draft draft = {
        .message_id = message->id,
        .created = created,
        .tca = ap_time_add(catalog->start, approach->time),
        .satellites = {&catalog->satellites[approach->first], &catalog->satellites[approach->second]},
        .pc = &odds->pc};
    ap_teme_to_eme2000(draft.tca, 2, states);
    draft.conjunction = conjunction_of(states, options);
    name_message(&draft, message);
    message->text[ap_cdm_write(&draft, message->text)] = '\0';
    return true;
}
