/* The worst that an unknown covariance can do (Frisbee 2015; docs/proofs/as-written.md, "The worst case"). */
#ifndef AP_RISK_PLANE_WORST_H
#define AP_RISK_PLANE_WORST_H

#include "risk/plane/projection.h"

typedef struct {
    appulse_conjunction conjunction; /* with Frisbee's covariance in place of the unknown one */
    ap_axes axes;                    /* of that conjunction */
    double pc;      /* its probability, or that with no error at all for the unknown object if that is more */
    double ceiling; /* no covariance of the unknown object gives more; 1 where that cannot be bounded */
} ap_worst_case;

/** For a conjunction that ap_project has taken, in which one covariance is `unknown`, or both are. */
void ap_find_worst_case(const appulse_conjunction *conjunction, const ap_written *written,
                        const bool unknown[2], ap_projection how, const appulse_pc_options *options,
                        ap_worst_case *worst);

#endif
