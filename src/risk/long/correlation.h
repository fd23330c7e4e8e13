/* The correlation that a shared error in the atmosphere's density makes between two clouds. */
#ifndef AP_RISK_LONG_CORRELATION_H
#define AP_RISK_LONG_CORRELATION_H

#include "risk/long/cloud.h"
#include "risk/long/density.h"

enum { AP_DEVIATES = 12 }; /* six for each object */

/** Finds the matrix `mix` that turns independent deviates into the clouds' own, so that each cloud keeps its
 *  covariance and their states have the cross-covariance shift[0] shift[1]'. Shifts that the covariances have
 *  no room for are shortened. Returns APPULSE_WARN_ bits. The shifts in position must be finite. */
unsigned ap_correlate(const ap_cloud clouds[2], const ap_density *density,
                      double mix[AP_DEVIATES][AP_DEVIATES]);

#endif
