/** Encounters that are slow, repeated or curved, where the plane of appulse/risk.h gives the wrong answer.
 *
 *  Each object's state and 6 by 6 covariance become a Gaussian in equinoctial elements that moves by two-body
 *  motion. Units are metres and seconds, and times count from that of the states. Every result here is an
 *  estimate: nothing is proved. docs/models.md gives the methods and their limits.
 *  A pointer may be NULL only where that is stated.
 */
#ifndef APPULSE_LONG_H
#define APPULSE_LONG_H

#include <appulse/risk.h>

#ifdef __cplusplus
extern "C" {
#endif

/** More APPULSE_WARN_ bits. */
enum {
    /** The plane's probability is off by more than 10%. */
    APPULSE_WARN_SHORT_MODEL_INVALID = 1 << 8,
    /** The check could not tell whether the plane model holds. */
    APPULSE_WARN_SHORT_MODEL_UNCHECKED = 1 << 9,
    /** An object's velocity covariance is missing, zero or impossible. Its error along the track was taken
     *  as an error in timing, and its velocity as otherwise exact. */
    APPULSE_WARN_NO_VELOCITY_COVARIANCE = 1 << 10,
    /** The encounter lasts long enough for one path to enter twice, so the value may be too high. */
    APPULSE_WARN_LONG_REPEATED = 1 << 11,
    /** The encounter is under way at an end of the interval, so a longer one would give more. */
    APPULSE_WARN_LONG_TRUNCATED = 1 << 12,
    /** The estimated error is above 2%. */
    APPULSE_WARN_LONG_INACCURATE = 1 << 13,
    /** Under 10 trials were hits, so only the interval means much. */
    APPULSE_WARN_MC_FEW_HITS = 1 << 14,
    /** The automatic interval leaves out a tenth or more of the risk within 2.25 revolutions on each side,
     *  and at least 1e-10. */
    APPULSE_WARN_OTHER_REVOLUTIONS = 1 << 15
};

/** Bits that say why the plane model fails. */
enum {
    APPULSE_CAUSE_CURVED = 1 << 0,   /**< The uncertainty bends with the orbit. */
    APPULSE_CAUSE_SLOW = 1 << 1,     /**< The paths and covariances change during the encounter. */
    APPULSE_CAUSE_VELOCITY = 1 << 2, /**< The relative velocity is uncertain. */
    APPULSE_CAUSE_ELSEWHEN = 1 << 3  /**< Much of the risk lies at another time than the closest approach. */
};

typedef struct {
    /** The interval, in seconds from the time of the states, with start < end. Each end must lie within 1000
     *  times the shorter orbital period. When both are 0 the interval is half that period on each side, cut
     *  short where the objects are farthest apart if that is over 1% of the orbit's radius. */
    double start, end;
    double mu; /**< The central body's GM in m^3/s^2; 0 for the Earth's. */
    appulse_simd simd;
    appulse_progress progress; /**< May be NULL. */
    void *context;             /**< Passed to `progress`. */
    int reserved[8];           /**< Must be zero. */
} appulse_long_options;

typedef struct {
    double pc;         /**< `entries`, but at most 1. It is 0 below about 1e-300. */
    double error;      /**< An estimate of its absolute error, from quadrature and linearisation. */
    double entries;    /**< The expected number of entries into the sphere; being inside at `start` is one. */
    double start, end; /**< The interval that was covered, in seconds. */
    double peak_time;  /**< When the rate of entry is highest, in seconds; NaN when `pc` is 0. */
    unsigned warnings; /**< APPULSE_WARN_ bits. */
    unsigned causes;   /**< APPULSE_CAUSE_ bits; set only with APPULSE_WARN_SHORT_MODEL_INVALID. */
} appulse_long;

/** Integrates the rate of entry into the hard-body sphere over the interval. The relative speed may be zero.
 *
 *  @param conjunction The two objects and their radius.
 *  @param options     The interval, the central body and the progress function; NULL for the defaults.
 *  @param result      Receives the estimate. It is untouched unless the status is APPULSE_OK.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for a conjunction that appulse_conjunction_ball refuses, or for an
 *          option outside its range; APPULSE_OUT_OF_RANGE for a path that is not an ellipse, a covariance too
 *          large to describe an orbit, or too long an interval; APPULSE_UNSUPPORTED for a vector path that
 *          does not run here; APPULSE_NO_MEMORY; or APPULSE_CANCELLED. appulse_long_fault gives the cause of
 *          the first three in words.
 */
APPULSE_API appulse_status appulse_pc_long(const appulse_conjunction *conjunction,
                                           const appulse_long_options *options, appulse_long *result);

/** The check does not compare two probabilities that are both below this. */
#define APPULSE_CHECK_FLOOR 1e-30

/** Checks the probability that appulse_conjunction_plane leads to.
 *
 *  When it is off by more than 10%, and it or the right value is above APPULSE_CHECK_FLOOR, `*result` is that
 *  of appulse_pc_long with APPULSE_WARN_SHORT_MODEL_INVALID and the causes. Otherwise only `warnings`,
 * `start` and `end` are given, and the other numbers are NaN. APPULSE_WARN_LONG_TRUNCATED is also set when a
 *  stated interval gives over 10% less than the automatic one. A conjunction that is out of range for
 *  appulse_pc_long has APPULSE_WARN_SHORT_MODEL_UNCHECKED, and every number NaN.
 *
 *  @param conjunction The two objects and their radius.
 *  @param options     The interval, the central body and the progress function; NULL for the defaults.
 *  @param result      Receives the finding. It is untouched unless the status is APPULSE_OK.
 *  @return As appulse_pc_long, but never APPULSE_OUT_OF_RANGE; zero relative speed is APPULSE_BAD_INPUT.
 */
APPULSE_API appulse_status appulse_check_short_model(const appulse_conjunction *conjunction,
                                                     const appulse_long_options *options,
                                                     appulse_long *result);

/** Says why appulse_pc_long and appulse_pc_mc refuse their input.
 *
 *  @param conjunction The conjunction that was given to them.
 *  @param options     The options that were given to them; may be NULL.
 *  @return A static English phrase, or NULL when both are accepted.
 */
APPULSE_API const char *appulse_long_fault(const appulse_conjunction *conjunction,
                                           const appulse_long_options *options);

/** The default and the largest number of trials, and the default level of confidence. */
#define APPULSE_MC_TRIALS 10000000
#define APPULSE_MC_MOST_TRIALS 1000000000000000
#define APPULSE_MC_CONFIDENCE 0.95

typedef struct {
    int64_t trials;    /**< Up to APPULSE_MC_MOST_TRIALS; 0 for APPULSE_MC_TRIALS. */
    uint64_t seed;     /**< Of the random numbers; any value. */
    double confidence; /**< Of the interval, from 0.5 to below 1; 0 for APPULSE_MC_CONFIDENCE. */
    int threads;       /**< 0 for every core. */
    int reserved[7];   /**< Must be zero. */
} appulse_mc_options;

typedef struct {
    double pc;                           /**< hits / trials. */
    double confidence_lo, confidence_hi; /**< The exact binomial interval of Clopper and Pearson. */
    int64_t hits, trials;                /**< The pairs that touched, and those drawn. */
    double start, end;                   /**< The interval that was covered, in seconds. */
    unsigned warnings;                   /**< APPULSE_WARN_ bits. */
} appulse_mc;

/** Draws pairs of orbits, and counts those that come within the radius during the interval.
 *
 *  The result depends on the seed, and not on the threads or the vector path.
 *
 *  @param conjunction The two objects and their radius.
 *  @param options     The interval, the central body and the progress function; NULL for the defaults.
 *  @param sampling    The trials, the seed, the confidence and the threads; NULL for the defaults.
 *  @param result      Receives the estimate. It is untouched unless the status is APPULSE_OK.
 *  @return As appulse_pc_long; APPULSE_BAD_INPUT also for `sampling` out of its ranges.
 */
APPULSE_API appulse_status appulse_pc_mc(const appulse_conjunction *conjunction,
                                         const appulse_long_options *options,
                                         const appulse_mc_options *sampling, appulse_mc *result);

#ifdef __cplusplus
}
#endif
#endif
