/* A conjunction as pc_states takes it, with both triangles of each covariance. */
#ifndef CORE_STATES_H
#define CORE_STATES_H

#include <appulse/risk.h>

typedef struct {
    struct {
        double position[3], velocity[3], covariance[3][3];
    } objects[2];
    double hbr;
} core_states_case;

typedef struct {
    appulse_scaled pc;
    unsigned warnings;
    const char *fault; /* after a refusal that the status does not explain; else NULL */
} core_states_result;

/** appulse_conjunction_pc, which also refuses a covariance that is not symmetric. */
appulse_status core_states_pc(const core_states_case *states, const appulse_pc_options *options,
                              core_states_result *result);

#endif
