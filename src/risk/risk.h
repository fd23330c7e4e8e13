/* From a conjunction to the probability to act on, what stands behind it, its warnings and its verdict.
 * Every job, report and face takes these from here, and none works them out for itself. */
#ifndef AP_RISK_RISK_H
#define AP_RISK_RISK_H

#include "risk/assessed.h"

/** Assesses a conjunction, and returns its status. NULL circumstances mean an Earth orbit whose doubles are
 *  all that is known of it. */
appulse_status ap_risk_of(const appulse_conjunction *conjunction, const ap_circumstances *circumstances,
                          const ap_risk_options *options, ap_risk *risk);

enum { AP_RISK_BATCH = 256 };

/** The same for up to AP_RISK_BATCH encounters that are known only by their `axes`, which is all that need be
 *  set. They have no orbits to follow or check. */
void ap_risk_of_axes(size_t count, ap_risk *risks, const ap_risk_options *options);

/** The verdict on a probability, such as a total of several. It is undecided unless both bounds agree. */
ap_verdict ap_verdict_on(const appulse_scaled *pc, double threshold);

/** "proved", "estimated", "sampled" or "worst-case". */
const char *ap_basis_name(ap_basis basis);

/** "above", "below" or "undecided"; empty for no verdict. */
const char *ap_verdict_name(ap_verdict verdict);

#endif
