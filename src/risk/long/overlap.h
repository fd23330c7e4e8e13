/* The relative state at one time, as a Gaussian: both orbits are linearised where their clouds overlap most.
 */
#ifndef AP_RISK_LONG_OVERLAP_H
#define AP_RISK_LONG_OVERLAP_H

#include "risk/long/passage.h"

/** Object 2's position and velocity less object 1's are `mean` plus `slopes` times the deviates. */
typedef struct {
    double mean[6], slopes[6][AP_DEVIATES];
    double radius; /* the lesser distance from the central body */
} ap_linear;

/** The same Gaussian, conditioned on the position. An isotropic error, the blur, is first added to that.
 *
 *  With u standard normal, the position is its mean plus `root` u, and the velocity its mean plus `gain` u
 *  plus an independent error whose covariance is `noise`.
 */
typedef struct {
    double root[3][3]; /* lower triangular */
    double gain[3][3], noise[3][3];
    double basis[3][AP_DEVIATES + 3]; /* u from the deviates and the blur's; the rows are orthonormal */
    vec3 contact;                     /* the u at which the position is zero */
    vec3 velocity;                    /* the mean velocity there */
} ap_conditional;

typedef struct {
    double time, deviates[AP_DEVIATES]; /* where the orbits are linearised */
    ap_linear linear;
    ap_conditional blurred; /* by ap_overlap_blur */
    double distance;        /* the length of its `contact`, in deviations */
    bool settled;
} ap_overlap;

/** The standard deviation, along one axis, of a point spread evenly over the sphere's cross-section. With
 *  that error added to the position, the sphere can be treated as a point. */
static inline double ap_overlap_blur(const ap_passage *passage) { return passage->hbr / 2; }

/** The time in which a circular orbit of that radius advances by a radian. */
static inline double ap_time_per_radian(const ap_passage *passage, double radius) {
    return radius * sqrt(radius / passage->options.mu);
}

/** False, and nothing is done, when the deviates do not give two ellipses. */
bool ap_linearise(const ap_passage *passage, double time, const double deviates[AP_DEVIATES],
                  ap_linear *linear);

void ap_condition(const ap_linear *linear, double blur, ap_conditional *conditional);

/** Expresses a displacement x in deviations: the inverse of `root` times x. */
vec3 ap_whiten(const ap_conditional *conditional, vec3 x);

/** The speed of the contact in deviations a second, and the relative rate at which the covariance can change.
 */
void ap_conditional_rates(const ap_conditional *conditional, double *speed, double *growth);

/** Finds the likeliest pair of orbits that meet at `time`, starting from the deviates `guess`. Takes less
 *  care when they lie more than `cutoff` deviations out. */
void ap_overlap_at(const ap_passage *passage, double time, const double guess[AP_DEVIATES], double cutoff,
                   ap_overlap *overlap);

/** Estimates the relative error that linearising leaves in the density at contact. */
double ap_overlap_error(const ap_passage *passage, const ap_overlap *overlap);

/** Two long clouds that lie side by side can meet anywhere along their length. If they bend differently they
 *  cross twice, and an overlap is only one of the crossings. */
typedef struct {
    bool both_long;                 /* compared with the blur; the rest is given only then */
    double likelihood;              /* an estimate of the other crossing's density over this one's, up to 1 */
    int shorter;                    /* the object whose cloud is the shorter */
    double lengthwise[AP_DEVIATES]; /* the unit vector of deviates that moves it along the clouds */
    double place;                   /* the overlap's deviate in that direction */
    bool nearer;                    /* whether the other crossing seems the likelier */
    double other[AP_DEVIATES];      /* about where it is then */
} ap_second_crossing;

/** Estimates, to second order in the curvature, whether the clouds also cross away from this overlap. */
ap_second_crossing ap_overlap_second_crossing(const ap_passage *passage, const ap_overlap *overlap);

#endif
