/* Signs that a message is not what it seems. */
#ifndef AP_RISK_DOUBTS_H
#define AP_RISK_DOUBTS_H

#include "risk/assessed.h"

/** Adds the warnings on a state or a covariance whose size suggests the wrong unit. Returns whether the doubt
 *  is so grave that the message can carry no verdict. */
bool ap_doubt_sizes(const appulse_conjunction *conjunction, const ap_circumstances *told,
                    const ap_risk_options *options, ap_risk *risk);

/** Whether the states pass so much farther apart than the stated miss distance, which may be NaN, that they
 *  cannot be those of the approach that the message reports. */
bool ap_misses_wider_than_stated(const appulse_conjunction *conjunction, double stated);

/** Whether any pair of errors with these usable covariances can share the density's shifts in position. */
bool ap_density_fits(const appulse_conjunction *conjunction, const ap_density *density);

/** Whether the message's own Pc is orders of magnitude from all that another convention could give. */
bool ap_contradicts_stated_pc(const appulse_conjunction *conjunction, const ap_circumstances *told,
                              const ap_risk_options *options, const ap_risk *risk);

#endif
