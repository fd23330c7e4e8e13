/* Signs that a message is not what it seems. */
#ifndef AP_RISK_DOUBTS_H
#define AP_RISK_DOUBTS_H

#include "risk/assessed.h"

/** Adds the warnings on a state or a covariance whose size suggests the wrong unit. Returns whether the doubt
 *  is so grave that the message can carry no verdict. */
bool ap_doubt_sizes(const appulse_conjunction *conjunction, const ap_circumstances *told,
                    const ap_risk_options *options, ap_risk *risk);

/** Whether the message's own Pc is orders of magnitude from all that another convention could give. */
bool ap_contradicts_stated_pc(const appulse_conjunction *conjunction, const ap_circumstances *told,
                              const ap_risk_options *options, const ap_risk *risk);

#endif
