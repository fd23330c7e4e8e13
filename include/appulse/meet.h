/** When two periodic passes first coincide, such as those of two bodies where their orbits cross.
 *
 *  Times are in any one unit. Only appulse_meet_spread allocates.
 */
#ifndef APPULSE_MEET_H
#define APPULSE_MEET_H

#include <appulse/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Body 1 passes at `pass1 + k * period1` and body 2 at `pass2 + l * period2`, for k, l >= 0. They meet
 *  when the two times differ by less than `window`. All finite; periods > 0; window >= 0. */
typedef struct {
    double period1, pass1, period2, pass2, window;
} appulse_timetable;

typedef enum {
    APPULSE_MEET_FOUND = 0,
    APPULSE_MEET_NEVER = 1,        /**< Proved: there is no such meeting, however late. */
    APPULSE_MEET_PAST_HORIZON = 2, /**< There is one, after the horizon. */
    APPULSE_MEET_PAST_64_BITS = 3, /**< There is one, but k or l is 2^64 or more. */
    APPULSE_MEET_GAVE_UP = 4       /**< An inexact search met a rational ratio or its step limit. */
} appulse_meet_outcome;

typedef struct {
    appulse_meet_outcome outcome;
    uint64_t k, l;  /**< The revolutions of body 1 and of body 2; zero unless found. */
    uint64_t steps; /**< Levels of the continued fraction, or points tried by an inexact search. */
    double time;    /**< pass1 + k * period1, rounded; NaN unless found. */
} appulse_meeting;

typedef enum {
    APPULSE_MEET_EXACT = 0,
    APPULSE_MEET_X_SEARCH = 1, /**< Schouten (TU Delft, 2022): about sqrt(k) steps, rounded, so inexact. */
    APPULSE_MEET_Y_SEARCH = 2  /**< Visser's search, as that thesis gives it; also inexact. */
} appulse_meet_method;

typedef struct {
    appulse_meet_method method;
    const appulse_meeting *after; /**< Find the next one after this, by k and then l. Exact method only. */
    const double *horizon;        /**< The latest time wanted for body 1's pass; NULL for no limit. */
    uint64_t max_steps;           /**< Where an inexact search gives up; zero means 10^8. */
    int reserved[4];              /**< Must be zero. */
} appulse_meet_options;

/** Finds the first meeting: no other has a smaller k, or a smaller l.
 *
 *  Exact for the given binary64 values, in O(log k) steps (docs/proofs/meeting.md).
 *
 *  @param timetable The periods, the first passes and the window.
 *  @param options   The method and the limits; NULL for the defaults.
 *  @param meeting   Receives the outcome. It may be `options->after`, and is untouched after a refusal.
 *  @return APPULSE_OK whatever the outcome; APPULSE_BAD_INPUT for a NULL pointer, a number or option outside
 *          its range, or an `after` that was not found; or APPULSE_UNSUPPORTED for `after` with an inexact
 *          method, or outside the default floating-point mode (docs/c.md).
 */
APPULSE_API appulse_status appulse_meet(const appulse_timetable *timetable,
                                        const appulse_meet_options *options, appulse_meeting *meeting);

/** Tests whether the first meeting stays the same within the error of the inputs.
 *
 *  @param timetable      The periods, the first passes and the window.
 *  @param relative_error How far each of those five may move, as a fraction of itself, in [0, 1). 2^-53
 *                        covers their rounding to binary64.
 *  @return Nonzero when it is proved that the first meeting keeps its k and l. Zero when that proof fails,
 *          when there is no first meeting within 64 bits, for bad input, or outside the default
 *          floating-point mode.
 */
APPULSE_API int appulse_meet_decided(const appulse_timetable *timetable, double relative_error);

/** Estimates the mean of k, for inputs that do not decide it. The distribution of k is roughly exponential,
 *  but its real tail is heavier.
 *
 *  @param timetable The periods, the first passes and the window.
 *  @return period2 / (2 window), in revolutions of body 1; infinite for a window of 0, and NaN for bad input.
 */
APPULSE_API double appulse_meet_estimate(const appulse_timetable *timetable);

/** What an ensemble found. A run without a meeting within 64 bits counts as k = infinity. */
typedef struct {
    double k05, k25, k50, k75, k95; /**< Quantiles of k, by nearest rank. */
    double agree;                   /**< The share of runs with the outcome, k and l of the given inputs. */
} appulse_spread;

/** Solves `runs` copies of a timetable, each input times its own factor, uniform in 1 +- relative_error.
 *
 *  @param timetable      The periods, the first passes and the window.
 *  @param relative_error The error of each input, as a fraction of itself, in [0, 1).
 *  @param runs           The number of copies; at least 1.
 *  @param seed           Of the random factors. The same seed gives the same result everywhere.
 *  @param spread         Receives the quantiles. It is untouched after a refusal.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for a NULL pointer or a number outside its range, also in a copy;
 *          APPULSE_UNSUPPORTED outside the default floating-point mode; or APPULSE_NO_MEMORY.
 */
APPULSE_API appulse_status appulse_meet_spread(const appulse_timetable *timetable, double relative_error,
                                               size_t runs, uint64_t seed, appulse_spread *spread);

#ifdef __cplusplus
}
#endif
#endif
