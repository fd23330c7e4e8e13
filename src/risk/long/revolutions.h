/* Whether the revolutions next to the automatic interval hold a share of the risk. */
#ifndef AP_RISK_LONG_REVOLUTIONS_H
#define AP_RISK_LONG_REVOLUTIONS_H

#include "risk/long/passage.h"

/** The search reaches this many of the shorter period to each side. Passes come at whole and half
 *  revolutions, so it ends between two. */
#define AP_NEIGHBOURING_PERIODS 2.25
#define AP_NEIGHBOURS_SHARE 0.1   /* of the whole risk, from which they are warned of */
#define AP_NEIGHBOURS_FLOOR 1e-10 /* a smaller probability is never warned of */

/** Adds APPULSE_WARN_OTHER_REVOLUTIONS to `*warnings` if they do. `within` is the probability in the
 * interval. Nothing is done for a stated interval.
 *
 *  @return APPULSE_OK, APPULSE_NO_MEMORY or APPULSE_CANCELLED.
 */
appulse_status ap_weigh_revolutions(const ap_passage *passage, double within, unsigned *warnings);

#endif
