/* Checks on a conjunction that the public interface does not need. */
#ifndef AP_RISK_PLANE_ENCOUNTER_H
#define AP_RISK_PLANE_ENCOUNTER_H

#include <appulse/risk.h>
#include <stdbool.h>

/** As appulse_conjunction_fault, but covariances that are both zero are no fault. Nor is zero relative speed,
 *  unless a plane is needed. */
const char *ap_geometry_fault(const appulse_conjunction *conjunction, bool needs_plane);

/** What a deviation becomes when its variance is not positive: a ten-thousandth of the radius, which is thin
 *  enough to act as zero. */
double ap_clipped_sigma(const appulse_conjunction *conjunction);

/** Whether an Earth orbit's encounter is so brief, and its uncertainty so short, that the plane can be
 * trusted without the check. It is a rule of thumb (docs/screen.md). */
bool ap_is_plainly_straight(const appulse_conjunction *conjunction, const appulse_plane *plane);

/** Gives the distance and relative speed of the states, and says whether they contradict a stated miss
 *  distance. A NaN contradicts nothing. */
bool ap_contradicts_miss(const appulse_conjunction *conjunction, double stated, double *distance,
                         double *speed);

#endif
