/** Every collision in a population of bodies on Kepler orbits, without time steps.
 *
 *  A pass is a local minimum in time of the distance between two bodies, below their reach: the sum of their
 *  radii, or one distance for all. Each period is rounded once to binary64; for those periods no pass is
 *  missed, but for a dip of under 1e-5 of the distance, or one at the very start (docs/proofs/collide.md).
 *  Lengths and times are in the caller's units, which are those of `mu`, as in orbit.h.
 */
#ifndef APPULSE_COLLIDE_H
#define APPULSE_COLLIDE_H

#include <appulse/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The bits of appulse_collision.flags. */
enum {
    /** Rounding the inputs to binary64 can turn this pass into a miss, or an earlier miss into a pass. */
    APPULSE_COLLISION_UNDECIDED = 1,
    /** The two were within reach from the start, or from the merger that made one of them. */
    APPULSE_COLLISION_OVERLAP = 2,
    APPULSE_COLLISION_ESCAPED = 4, /**< appulse_merge: the new body left on an open orbit. */
    APPULSE_COLLISION_FELL = 8     /**< appulse_merge: the body fell into the centre. */
};

/** A pass or a merger. Times count from the start of the search. */
typedef struct {
    size_t first, second;         /**< Indices of the bodies. */
    double time, distance, speed; /**< At the closest approach; the speed is relative. */
    double contact;               /**< When they last came within reach before that. */
    unsigned flags;               /**< The APPULSE_COLLISION bits. */
} appulse_collision;

/** Zero in any field asks for its default. */
typedef struct {
    double start;          /**< When the search begins, on the axis of the epochs. */
    double distance;       /**< The reach of every pair; zero means the sum of the two radii. */
    double central_radius; /**< appulse_merge: a body that touches this sphere is removed. */
    int all;               /**< Nonzero for every pass, not only each pair's first. */
    int threads;           /**< Zero leaves it to OpenMP. Results do not depend on it. */
    /** Does only one of `parts` shares of the pairs, counted from zero; zero parts means one. The shares'
     *  results, joined and given to appulse_collisions_sort, equal the whole. */
    int part, parts;
    appulse_simd simd;         /**< The vector path. Results do not depend on it. */
    appulse_progress progress; /**< May be NULL. Called often, also within one pair's search. */
    void *context;             /**< Given to `progress`. */
    int reserved[8];           /**< Must be zero. */
} appulse_collide_options;

/** Finds the passes in the `span` after the start, in order of time, then `first`, then `second`.
 *
 *  `first` < `second`. Two bodies that start within reach and only draw apart make no pass; see
 *  appulse_overlaps. Memory is proportional to the numbers of bodies and of passes. A process may fork after
 *  the call, and search again in the child.
 *
 *  @param count      How many bodies there are.
 *  @param bodies     Their orbits, with angles in radians, and their radii.
 *  @param mu         The centre's gravitational parameter, GM, in length^3 / time^2; > 0.
 *  @param span       How long to search; >= 0.
 *  @param options    NULL for the defaults.
 *  @param passes     Receives the passes, for appulse_collisions_free. NULL if there are none, or on failure.
 *  @param pass_count Receives how many there are.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for a NULL pointer, a body outside the ranges of appulse_body, or a
 *          `mu`, `span` or option that is out of range or not finite; APPULSE_OUT_OF_RANGE when a body would
 *          make over 2^50 revolutions; APPULSE_UNSUPPORTED for a vector path that does not run here, or
 *          outside the default floating-point mode (docs/c.md); APPULSE_NO_MEMORY; or APPULSE_CANCELLED by
 *          `progress`.
 */
APPULSE_API appulse_status appulse_collide(size_t count, const appulse_body *bodies, double mu, double span,
                                           const appulse_collide_options *options, appulse_collision **passes,
                                           size_t *pass_count);

/** Jumps from collision to collision for `span`, merging the two bodies each time (Visser, A&A 669, A97).
 *
 *  At the first contact of a pass, the two become one body at their centre of mass, with their mass, momentum
 *  and volume. Two massless bodies are weighted by volume. The new body takes the index of the heavier, which
 *  is `first`; `time`, `distance` and `speed` are those of the pass that the merger cut short, or of a moment
 *  one to two revolutions after the contact if they would still be closing then. A body that
 *  reaches the central sphere is an event with `first` = `second`. Events are in order of `contact`.
 *
 *  @param count       How many bodies there are.
 *  @param bodies      As for appulse_collide, with masses in any one unit. On success, each body that remains
 *                     is given at the epoch start + span.
 *  @param mu          The centre's gravitational parameter, GM, in length^3 / time^2; > 0.
 *  @param span        How long to simulate; >= 0.
 *  @param options     NULL for the defaults.
 *  @param remains     Receives `count` flags: nonzero for a body that is still there.
 *  @param events      Receives the events, for appulse_collisions_free. NULL if there are none, or on
 * failure.
 *  @param event_count Receives how many there are.
 *  @return As appulse_collide, and APPULSE_UNSUPPORTED with `all`, `distance` or several `parts`. After any
 *          failure `bodies` and `remains` are untouched.
 */
APPULSE_API appulse_status appulse_merge(size_t count, appulse_body *bodies, double mu, double span,
                                         const appulse_collide_options *options, unsigned char *remains,
                                         appulse_collision **events, size_t *event_count);

/** Takes two bodies that are within reach at the start.
 *
 *  @param context The pointer that was given to appulse_overlaps.
 *  @param overlap Their indices, distance and relative speed; its times are zero. It lasts only for the call.
 *  @return 0 to go on. Any other value cancels.
 */
typedef int (*appulse_overlap_visitor)(void *context, const appulse_collision *overlap);

/** Visits each pair that is within reach at the start, in an order that depends only on the input.
 *
 *  @param count   How many bodies there are.
 *  @param bodies  As for appulse_collide.
 *  @param mu      The centre's gravitational parameter, GM, in length^3 / time^2; > 0.
 *  @param options Only `start`, `distance`, `progress` and `context` are used. NULL for the defaults.
 *  @param visit   Called for each pair, on the calling thread.
 *  @param context Given to `visit`.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT as for appulse_collide, or for a NULL `visit`; APPULSE_UNSUPPORTED
 *          outside the default floating-point mode; APPULSE_NO_MEMORY; or APPULSE_CANCELLED by
 *          `visit` or `progress`.
 */
APPULSE_API appulse_status appulse_overlaps(size_t count, const appulse_body *bodies, double mu,
                                            const appulse_collide_options *options,
                                            appulse_overlap_visitor visit, void *context);

/** Puts passes in the order of appulse_collide: by time, then `first`, then `second`. It cannot fail.
 *
 *  @param passes Sorted in place.
 *  @param count  How many there are.
 */
APPULSE_API void appulse_collisions_sort(appulse_collision *passes, size_t count);

/** Frees the passes of appulse_collide, or the events of appulse_merge.
 *
 *  @param collisions NULL does nothing.
 */
APPULSE_API void appulse_collisions_free(appulse_collision *collisions);

#ifdef __cplusplus
}
#endif
#endif
