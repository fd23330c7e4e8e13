/* The methods behind appulse_meet. Each takes a timetable that has been checked. */
#ifndef AP_MEET_METHODS_H
#define AP_MEET_METHODS_H

#include <appulse/meet.h>
#include <stdbool.h>

#include "arith/ieee.h"

bool ap_timetable_valid(const appulse_timetable *timetable);

/** The first meeting, or the next after `after`. Either pointer may be NULL; a horizon is finite.
 *  Leaves `time` unset. */
appulse_meeting ap_meet_exact(const appulse_timetable *timetable, const appulse_meeting *after,
                              const double *horizon);

/** The x-search or the y-search. Leaves `time` unset. */
appulse_meeting ap_meet_thesis(const appulse_timetable *timetable, appulse_meet_method method,
                               uint64_t max_steps);

#endif
