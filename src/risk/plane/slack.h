/* From the doubles that the kernel takes to the numbers that the user wrote (docs/proofs/as-written.md).
 * The default rounding mode is the caller's to ensure. */
#ifndef AP_RISK_PLANE_SLACK_H
#define AP_RISK_PLANE_SLACK_H

#include <appulse/pc.h>
#include <stdbool.h>

#include "arith/ieee.h"

/** Bounds on how far the true encounter lies from its doubles. All zero says that they are exact. */
typedef struct {
    /** The true covariance is D (I + E) D, where D holds the deviations. This bounds the norm of E. */
    double covariance;
    double miss[3]; /* absolute, along each axis */
    double radius;  /* relative */
} ap_slack;

/** An encounter on the principal axes of its covariance. */
typedef struct {
    bool is_ball;
    appulse_ball numbers; /* a plane leaves sigma_z and z out */
    ap_slack slack;
} ap_axes;

static inline appulse_plane ap_plane_of(const appulse_ball *numbers) {
    return (appulse_plane){numbers->sigma_x, numbers->sigma_y, numbers->x, numbers->y, numbers->hbr};
}

/** The slack of numbers that were each rounded alone: the true one is within `errors` times its double. */
ap_slack ap_slack_of_roundings(const appulse_ball *numbers, const appulse_ball *errors);

/** Encloses the probability of the doubles alone, as appulse_pc_scaled or appulse_pc_ball does. */
appulse_status ap_pc_of_doubles(const appulse_ball *numbers, bool is_ball, const appulse_pc_options *options,
                                appulse_scaled *pc);

/** Widens an enclosure for the doubles until it holds for every encounter within the slack. Its value stays.
 *  This may take two more calls of the kernel, with those options. */
void ap_allow_for_slack(const ap_axes *axes, const appulse_pc_options *options, appulse_scaled *pc);

/** The largest radius and the least miss within the slack. False when a double cannot hold them. */
bool ap_outer_numbers(const ap_axes *axes, appulse_ball *outer);

/** Widens an enclosure for the slack of the covariance alone. */
void ap_allow_for_covariance(const ap_axes *axes, appulse_scaled *pc);

/** Whether the bounds are further apart than 2e-12 + 1e-14 |log P| of the lower one. */
bool ap_is_wide(const appulse_scaled *pc);

#endif
