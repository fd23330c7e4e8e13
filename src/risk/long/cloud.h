/* An uncertain orbit: a Gaussian in equinoctial elements. It is called a cloud, after the shape that its
 * possible positions take. In this folder, a length "in deviations" is a Mahalanobis distance. */
#ifndef AP_RISK_LONG_CLOUD_H
#define AP_RISK_LONG_CLOUD_H

#include <appulse/long.h>

#include "orbit/equinoctial.h"

/** The elements are those of `mean` plus `root` times six standard normal deviates. */
typedef struct {
    ap_equinoctial mean;
    double root[AP_EQ_COUNT][6];
    /* The same for the state at time 0, on the RTN axes. The position uses only the first three deviates, and
     * each 3 by 3 block on the diagonal has orthogonal columns. */
    double state_root[6][6];
} ap_cloud;

/** Adds APPULSE_WARN_ bits to `*warnings`. Returns why the object has no such Gaussian, or NULL. */
const char *ap_cloud_of(const appulse_object *object, double mu, ap_cloud *cloud, unsigned *warnings);

void ap_cloud_elements(const ap_cloud *cloud, const double deviates[6], double elements[AP_EQ_COUNT]);

#endif
