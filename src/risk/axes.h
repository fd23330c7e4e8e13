/* All that follows from an encounter's principal axes: its probability, the maximum and the gradient. */
#ifndef AP_RISK_AXES_H
#define AP_RISK_AXES_H

#include "risk/assessed.h"

/** For a risk with its `axes`, and with the `pc` of their doubles, which came with that status. Returns the
 *  risk's status. */
appulse_status ap_finish_axes(const ap_risk_options *options, ap_risk *risk, appulse_status status);

#endif
