/* Probabilities and messages for the approaches of a screen, from assumed uncertainties. */
#ifndef AP_JOBS_SCREEN_ODDS_H
#define AP_JOBS_SCREEN_ODDS_H

#include "formats/cdm/write.h"
#include "jobs/screen/catalog.h"
#include "risk/assessed.h"

typedef struct {
    bool known; /* false for a docked pair, and where the encounter has no plane */
    appulse_scaled pc, maximum, risk;
    ap_basis basis;
    unsigned warnings; /* those of risk/warnings.h that say something about this approach */
} ap_odds;

/** Whether the two are docked or share an element set, so that this is no encounter. */
static inline bool ap_is_docked_or_twin(const appulse_approach *approach) {
    return approach->flags & (APPULSE_APPROACH_SAME_ELEMENTS | APPULSE_APPROACH_DOCKED);
}

/** From the options' radius and deviations. For any thread. */
ap_odds ap_odds_of(const ap_screen_catalog *catalog, const appulse_approach *approach,
                   const appulse_screen_job *options);

typedef struct {
    char id[64], text[AP_CDM_DRAFT_SIZE];
} ap_approach_message;

/** Writes the CDM of an approach. False when its odds are not known, so that it has none. */
bool ap_approach_message_of(const ap_screen_catalog *catalog, const appulse_approach *approach,
                            const ap_odds *odds, const appulse_screen_job *options, ap_time created,
                            ap_approach_message *message);

#endif
