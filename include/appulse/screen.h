/** Every close approach in a catalogue of Earth satellites, under SGP4.
 *
 *  An approach is a local minimum of the distance between two SGP4 positions, at or below a limit.
 *  docs/proofs/screening.md states the margins with which everything else is ruled out.
 */
#ifndef APPULSE_SCREEN_H
#define APPULSE_SCREEN_H

#include <appulse/sgp4.h>

#ifdef __cplusplus
extern "C" {
#endif

/** When to screen, and for how near a miss. */
typedef struct {
    double start_day;    /**< Modified Julian date, UTC; a whole number keeps the most digits. */
    double start_second; /**< Added to `start_day`. Every time in the results is in seconds from here. */
    double span;         /**< The length of the window, in seconds; > 0. */
    double distance;     /**< The greatest miss distance to report, in km; > 0. */
} appulse_screen_window;

/** Zero in any field asks for its default. */
typedef struct {
    /** One flag for each object: only pairs with a flagged member are screened. NULL for all pairs. */
    const unsigned char *primary;
    appulse_progress progress; /**< May be NULL. Called often; the share may repeat, and never falls. */
    void *context;             /**< For `progress`. */
    int threads;               /**< 0 for OpenMP's default. */
    appulse_simd simd;         /**< The vector path. */
    /** With parts > 1, the window is cut into so many parts, and only number `part`, from 0, is screened.
     *  appulse_screen_join makes the whole from their approaches. */
    int part, parts;
    int reserved[8]; /**< Leave these zero. */
} appulse_screen_options;

/** The bits of `appulse_approach.flags`. */
enum {
    /** The two have one element set. This is their only record, at the first time that is screened. */
    APPULSE_APPROACH_SAME_ELEMENTS = 1,
    /** Docked or in formation: slow, and within 5 km for a day, or for the whole window and at
     *  least one revolution. This is the closest point of that stay, and its only record. */
    APPULSE_APPROACH_DOCKED = 2,
    /** The distance is least where the window, or the screening of either object, begins or ends, or where
     *  SDP4's position jumps. */
    APPULSE_APPROACH_EDGE = 4,
    /** Below 20 m/s, where a straight, brief encounter is a poor model. */
    APPULSE_APPROACH_SLOW = 8
};

/** One close approach. */
typedef struct {
    uint32_t first, second;   /**< Into the sets: the primary first if only one is, else the lower. */
    uint32_t flags, reserved; /**< The APPULSE_APPROACH bits, and zero. */
    double time;              /**< Of closest approach, in seconds from the start. */
    double distance;          /**< The miss distance, in km. */
    double speed;             /**< Relative, in km/s. */
    /** `second` less `first`, in km, on the radial, transverse and normal axes of `first`. */
    double miss[3];
} appulse_approach;

/** A part of the window in which an object was not screened. It reaches one end of the window, or both. */
typedef struct {
    uint32_t object; /**< Its index in the sets. */
    /** SGP4's error at the end of the gap that is nearer the epoch. APPULSE_SGP4_OK means that it gave
     *  none, but that its drag terms have diverged: the position advances at a rate over 10% off the
     * velocity. */
    appulse_sgp4_error error;
    double from, until; /**< Seconds from the start. */
} appulse_screen_gap;

/** The results of a screen. Only the library makes one, and a later version may append fields. */
typedef struct {
    size_t approach_count, gap_count;
    appulse_approach *approaches; /**< By time, then `first`, then `second`. */
    appulse_screen_gap *gaps;     /**< By object, then time. */
    /** Indices, in order, of objects in deep space whose inclination can come within 0.001 rad of 180
     *  degrees, or is near 0 while their node swings round within minutes. SDP4 can move such an object far
     *  in seconds, and its approaches may then be missed. */
    size_t singular_count;
    uint32_t *singular;
} appulse_screening;

/** Finds the approaches among `count` objects. The result does not depend on threads or the vector path.
 *
 *  Apart from the result, memory is proportional to `count` and does not grow with the span. A process may
 *  fork after the call, and screen again in the child.
 *
 *  @param count   How many objects there are; at most 2^31 - 1.
 *  @param sets    Their element sets, in the units of appulse_element_set.
 *  @param window  The times to screen, and the greatest miss distance.
 *  @param options NULL for the defaults.
 *  @param result  Receives the results, for appulse_screening_free; NULL unless the status is APPULSE_OK.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for a NULL pointer, a window or an option outside its range, a set
 *          that appulse_sgp4 refuses, or an epoch over 1e8 minutes from the window; APPULSE_UNSUPPORTED for a
 *          vector path that does not run here, or outside the default floating-point mode (docs/c.md);
 *          APPULSE_NO_MEMORY; or APPULSE_CANCELLED by `progress`.
 */
APPULSE_API appulse_status appulse_screen(size_t count, const appulse_element_set *sets,
                                          const appulse_screen_window *window,
                                          const appulse_screen_options *options, appulse_screening **result);

/** Turns the approaches of all the parts, in any order, into exactly those of an undivided run, in place.
 *
 *  It sorts them, and folds those of each docked pair into one. Every part has all the gaps and singular
 *  objects already.
 *
 *  @param count          As given to appulse_screen for each part.
 *  @param sets           Likewise.
 *  @param window         Likewise.
 *  @param options        Only `simd`, `progress` and `context` are read, and the share is always 1. May be
 * NULL.
 *  @param approach_count How many approaches there are. It falls by as many as are folded away.
 *  @param approaches     Those of all the parts. Receives those of the whole.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT as for appulse_screen, or for an approach whose index or time is out
 *          of range; APPULSE_UNSUPPORTED as for appulse_screen; or APPULSE_CANCELLED by `progress`, which
 *          leaves the approaches of no use.
 */
APPULSE_API appulse_status appulse_screen_join(size_t count, const appulse_element_set *sets,
                                               const appulse_screen_window *window,
                                               const appulse_screen_options *options, size_t *approach_count,
                                               appulse_approach *approaches);

/** Frees the results of appulse_screen, with their arrays.
 *
 *  @param screening NULL does nothing.
 */
APPULSE_API void appulse_screening_free(appulse_screening *screening);

#ifdef __cplusplus
}
#endif
#endif
