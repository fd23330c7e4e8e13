/* The passes of one pair of bodies (docs/proofs/collide.md).
 *
 * The slow body is the one with the longer period. Time is a count of its revolutions and its own time since
 * periapsis, so precision does not fall as time goes on. The offset is the fast body's time since periapsis
 * less the slow body's; it is fixed within a revolution, and the whole encounter depends on nothing else.
 *
 * collide/windows.c finds the stretches of the slow orbit, and the offsets, that allow a contact.
 * collide/scan.c follows the motion through one such stretch. collide/revolutions.c finds the revolutions
 * that have such an offset, and calls the other two.
 */
#ifndef AP_COLLIDE_PAIR_H
#define AP_COLLIDE_PAIR_H

#include <appulse/collide.h>

#include "arith/ieee.h"
#include "orbit/kepler.h"

typedef struct {
    const ap_kepler *slow, *fast;
    double mu, reach;
} ap_pair;

/** Takes a pass, without its indices. Returns whether to go on. */
typedef bool (*ap_pass_sink)(void *context, appulse_collision *pass);

/** An estimate of how far rounding can have put a body ahead or behind, as a time: at_zero + rate * time. */
typedef struct {
    double at_zero, rate;
} ap_timing_error;

/** The rate for an orbit as it was given: the rounding of its semi-major axis and of its period. */
#define TIMING_ERROR_RATE 0x1p-51

static inline double ap_timing_error_at(ap_timing_error timing_error, double time) {
    return fabs(timing_error.at_zero + timing_error.rate * time);
}

/** What to look for. Times are on the axis of the two bodies' epochs, and so are those of the passes. */
typedef struct {
    double from, until;           /* the closest approach lies between these */
    double contact_by;            /* and the contact no later than this */
    ap_timing_error timing_error; /* the mean of the two bodies' */
    double
        longest_contact; /* if not 0, a pass is given as it stands once it has been a contact for this long */
    ap_pass_sink sink;
    void *context;
} ap_pair_query;

/** Bounds the rounding error of a position. */
static inline double ap_pair_rounding(const ap_pair *pair) {
    return 0x1p-47 * (pair->slow->a + pair->fast->a);
}

#endif
