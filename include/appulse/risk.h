/** From the states and covariances of two objects to their probability of collision, or to the numbers that
 *  appulse/pc.h takes.
 *
 *  Units are metres and seconds. A pointer may be NULL only where that is stated.
 */
#ifndef APPULSE_RISK_H
#define APPULSE_RISK_H

#include <appulse/pc.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An object at the time of closest approach. */
typedef struct {
    /** In m and m/s, in an inertial frame centred on the central body. Both objects use the same frame. */
    double position[3], velocity[3];
    /** Of position and velocity along the object's own radial, transverse and normal axes, as a CDM gives
     *  it, in m^2, m^2/s and m^2/s^2. Only the lower triangle is read. The velocity rows may be NaN when they
     *  are not known. A variance of zero discounts its whole row and column. */
    double covariance[6][6];
} appulse_object;

/** A close approach: two objects at the same instant. */
typedef struct {
    appulse_object objects[2];
    double hbr; /**< The hard-body radius in m, which is the sum of both objects' radii; at least 0. */
} appulse_conjunction;

/** Bits that cast doubt on a result. */
enum {
    /** A covariance was not positive definite, and its eigenvalues were clipped. */
    APPULSE_WARN_COVARIANCE_REPAIRED = 1 << 0,
    /** An object's position covariance is zero, or as large as the Earth. */
    APPULSE_WARN_COVARIANCE_PLACEHOLDER = 1 << 1,
    /** One or two of an object's position variances are zero, so their rows and columns were discounted. */
    APPULSE_WARN_VARIANCE_ZERO = 1 << 2
};

/** Encloses the probability of collision in the encounter plane.
 *
 *  The bounds are proved for the doubles of the conjunction, through the RTN axes and the projection
 *  (docs/proofs/as-written.md). With APPULSE_WARN_COVARIANCE_REPAIRED they hold for the repaired covariance
 *  instead. With APPULSE_WARN_COVARIANCE_PLACEHOLDER they hold, but say nothing about the real risk.
 *  It allocates nothing, and takes some microseconds.
 *
 *  @param conjunction The two objects and their radius.
 *  @param options     The method, the region and the vector path; NULL for the defaults.
 *  @param pc          Receives the probability; {NaN, 0, 1} after a refusal.
 *  @param warnings    Receives APPULSE_WARN_ bits; may be NULL. It is untouched after a refusal.
 *  @return As for one plane of appulse_pc_scaled. APPULSE_WIDE is also given when the bounds differ by over a
 *          millionth, and APPULSE_BAD_INPUT for the causes that appulse_conjunction_fault names.
 *          APPULSE_OUT_OF_RANGE means that the axes are lost in rounding: the relative velocity is below
 * about 1e-20 of the velocities, or a position and a velocity are as nearly parallel.
 */
APPULSE_API appulse_status appulse_conjunction_pc(const appulse_conjunction *conjunction,
                                                  const appulse_pc_options *options, appulse_scaled *pc,
                                                  unsigned *warnings);

/** Projects a conjunction onto the plane normal to the relative velocity, and turns it to the principal
 *  axes, the wider one first.
 *
 *  This is ordinary floating point, so bounds on the plane's probability need not hold for the conjunction's.
 *  appulse_conjunction_pc gives bounds that do.
 *
 *  @param conjunction The two objects and their radius.
 *  @param plane       Receives the five numbers, in m. Both components of the miss are at least 0.
 *  @param warnings    Receives APPULSE_WARN_ bits; may be NULL.
 *  @return APPULSE_OK, or APPULSE_BAD_INPUT for the causes that appulse_conjunction_fault names, zero
 *          relative speed among them. `*plane` and `*warnings` are then untouched.
 */
APPULSE_API appulse_status appulse_conjunction_plane(const appulse_conjunction *conjunction,
                                                     appulse_plane *plane, unsigned *warnings);

/** Gives the relative position at the time of the states, on the three principal axes of its covariance.
 *
 *  Like appulse_conjunction_plane, this is ordinary floating point.
 *
 *  @param conjunction The two objects and their radius. The relative speed may be zero.
 *  @param ball        Receives the seven numbers, in m, with the widest axis first.
 *  @param warnings    Receives APPULSE_WARN_ bits; may be NULL.
 *  @return As appulse_conjunction_plane, except that zero relative speed is accepted.
 */
APPULSE_API appulse_status appulse_conjunction_ball(const appulse_conjunction *conjunction,
                                                    appulse_ball *ball, unsigned *warnings);

/** Says why appulse_conjunction_pc and appulse_conjunction_plane refuse a conjunction.
 *
 *  The causes are: a negative radius; a number that is NaN, or 1e60 or more in size; an object whose position
 *  and velocity are zero or parallel; no positive variance for either position; and zero relative speed.
 *
 *  @param conjunction The two objects and their radius.
 *  @return A static English phrase, or NULL when the conjunction is accepted.
 */
APPULSE_API const char *appulse_conjunction_fault(const appulse_conjunction *conjunction);

/** The largest probability that a scaling of the covariance can give. */
typedef struct {
    /** The factor on the standard deviations that reaches it, an estimate; the covariance takes its
     *  square. Below 1, the probability is diluted: better data could raise it. 0 when the miss is within
     *  the radius, where the probability rises as the covariance vanishes. */
    double sigma_scale;
    /** Encloses the probability at that scale, so `lo` is a proved lower bound on the maximum. As an
     *  upper bound, `hi` is only an estimate; appulse_run_assess gives a proved one, as pc_max_hi. */
    appulse_scaled pc;
} appulse_maximum;

/** Finds the maximum probability. Costs about as much as 40 single probabilities.
 *
 *  @param plane   The encounter, in any one unit of length.
 *  @param options The method, the region and the vector path; NULL for the defaults.
 *  @param maximum Receives the scale and the probability, which is {NaN, 0, 1} after a refusal.
 *  @return As appulse_pc_scaled, or APPULSE_OUT_OF_RANGE when the best scale, or a deviation times it, is
 *          outside the range of normal doubles.
 */
APPULSE_API appulse_status appulse_pc_max(const appulse_plane *plane, const appulse_pc_options *options,
                                          appulse_maximum *maximum);

/** appulse_pc_max in three dimensions.
 *
 *  @param ball    The deviations, the miss and the radius, in any one unit of length.
 *  @param options The method and the vector path; NULL for the defaults.
 *  @param maximum Receives the scale and the probability, which is {NaN, 0, 1} after a refusal.
 *  @return As appulse_pc_ball, or APPULSE_OUT_OF_RANGE as for appulse_pc_max.
 */
APPULSE_API appulse_status appulse_pc_ball_max(const appulse_ball *ball, const appulse_pc_options *options,
                                               appulse_maximum *maximum);

/** Encloses 1 - (1 - p1)(1 - p2)..., the probability that any of `count` independent encounters is a hit.
 *
 *  @param count    The number of encounters; 0 gives a probability of 0.
 *  @param pcs      Their probabilities.
 *  @param combined Receives the total; {NaN, 0, 1} after a refusal.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT unless 0 <= lo <= value <= hi <= 1 for each; or APPULSE_UNSUPPORTED
 *          outside the default rounding mode.
 */
APPULSE_API appulse_status appulse_pc_combined(size_t count, const appulse_scaled *pcs,
                                               appulse_scaled *combined);

#ifdef __cplusplus
}
#endif
#endif
