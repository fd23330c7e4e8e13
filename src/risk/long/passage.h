/* Two uncertain orbits over an interval: what the check, the integral and the Monte Carlo all start from. */
#ifndef AP_RISK_LONG_PASSAGE_H
#define AP_RISK_LONG_PASSAGE_H

#include "risk/long/correlation.h"

typedef struct {
    ap_cloud clouds[2];
    bool correlated;                      /* if not, each object's own deviates are six of the twelve */
    double mix[AP_DEVIATES][AP_DEVIATES]; /* if so, they are this times the twelve */
    double hbr;
    appulse_long_options options; /* with every default filled in */
    bool automatic;               /* whether the interval was a default */
    unsigned warnings;
    const char *fault; /* after a refusal */
} ap_passage;

/** Statuses as for appulse_pc_long. `density` and `options` may be NULL. */
appulse_status ap_passage_of(const appulse_conjunction *conjunction, const ap_density *density,
                             const appulse_long_options *options, ap_passage *passage);

double ap_shorter_period(const ap_passage *passage);

/** Each object's own deviates for the given ones. Returns `deviates`, or `room` after filling it. */
static inline const double *ap_own_deviates(const ap_passage *passage, const double deviates[AP_DEVIATES],
                                            double room[AP_DEVIATES]) {
    if (!passage->correlated)
        return deviates;
    for (int i = 0; i < AP_DEVIATES; i++) {
        room[i] = 0;
        for (int j = 0; j < AP_DEVIATES; j++)
            room[i] += passage->mix[i][j] * deviates[j];
    }
    return room;
}

/** A copy for work that follows the main task: it can be cancelled, and reports the task as done. It must not
 *  outlive `passage`. */
ap_passage ap_passage_afterwards(const ap_passage *passage);

/** Reports progress, and says whether the caller asks to stop. */
static inline bool ap_passage_cancelled(const ap_passage *passage, double share) {
    return passage->options.progress && passage->options.progress(passage->options.context, share);
}

#endif
