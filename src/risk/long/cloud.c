#include "risk/long/cloud.h"

#include <string.h>

#include "arith/numerics/symmetric.h"

/* Making a covariance positive semidefinite raises its velocity variances. By under 1%, that is the rounding
 * of the message's digits; when one doubles, the velocity rows do not belong to the position block. */
#define ROUNDING_EXCESS 1.01
#define IMPOSSIBLE_EXCESS 2.0
/* A covariance that was turned to other axes has errors in proportion to its largest entries. So a variance
 * near zero, of either sign, may also grow by these shares of the sum of the velocity variances: the first is
 * for binary64 arithmetic, and the second for entries that were cut to seven digits before the turn. */
#define ROUNDING_SHARE 1e-12
#define IMPOSSIBLE_SHARE 1e-6
/* A position variance below this share of the largest is rounding, and so are its products with velocity. */
#define LEAST_POSITION_SHARE 1e-18
/* Every orbit within this many deviations must be an ellipse. */
#define ELLIPTIC_DEVIATIONS 8
/* A deviation of an angle, in radians, beyond which the Gaussian wraps round the orbit. */
#define WIDEST_ANGLE 0.5

/* Below, `root` times its transpose is a covariance on the RTN axes. Its position rows use three columns. */

/* Fills a diagonal 3 by 3 block of `root`, with negative eigenvalues taken as zero. */
static void fill_block(const ap_symmetric *block, int first, double root[6][6], double variances[3]) {
    double vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
    ap_symmetric_eigen(block, variances, vectors);
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++)
            root[first + i][first + j] = vectors[j][i] * sqrt(fmax(variances[j], 0));
}

static double velocity_trace(const double c[6][6]) { return c[3][3] + c[4][4] + c[5][5]; }

static bool has_velocity_rows(const double c[6][6]) {
    for (int i = 3; i < 6; i++)
        for (int j = 0; j <= i; j++)
            if (!(fabs(c[i][j]) < 1e60))
                return false;
    return velocity_trace(c) > 0;
}

/* Fills the velocity rows and keeps the position block as it is, so that every model starts from the same
 * one. */
static void fill_velocity_rows(const double c[6][6], const double variances[3], double root[6][6]) {
    for (int i = 3; i < 6; i++)
        for (int j = 0; j < 3 && variances[j] > LEAST_POSITION_SHARE * fabs(variances[0]); j++)
            root[i][j] = (c[i][0] * root[0][j] + c[i][1] * root[1][j] + c[i][2] * root[2][j]) / variances[j];
    ap_symmetric rest = {.size = 3};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            rest.at[i][j] = rest.at[j][i] =
                c[3 + i][3 + j] - vec3_dot(vec3_load(root[3 + i]), vec3_load(root[3 + j]));
    double unused[3];
    fill_block(&rest, 3, root, unused);
}

/* Whether each velocity variance of `root` is under `excess` times that of `c`, plus `share` of their sum. A
 * negative one has to grow to zero within the share alone. */
static bool grew_within(const double c[6][6], double root[6][6], double excess, double share) {
    for (int i = 3; i < 6; i++) {
        double variance = 0;
        for (int j = 0; j < 6; j++)
            variance += root[i][j] * root[i][j];
        if (!(variance < fmax(excess * c[i][i], c[i][i]) + share * velocity_trace(c)))
            return false;
    }
    return true;
}

/* Takes the error along the track as an error in time, `lead`. The velocity then differs by the acceleration
 * of gravity times that time. */
static void assume_timing_error(const appulse_object *object, const ap_equinoctial *mean, double root[6][6]) {
    vec3 r = vec3_load(object->position), v = vec3_load(object->velocity);
    double radial = vec3_dot(v, mean->axes[0]), transverse = vec3_dot(v, mean->axes[1]);
    memset(root[3], 0, 3 * sizeof root[3]);
    for (int j = 0; j < 3; j++) {
        double lead = (root[0][j] * radial + root[1][j] * transverse) / vec3_dot(v, v);
        root[3][j] = -lead * mean->mu / vec3_dot(r, r);
    }
}

/* A variance of zero discounts its whole row and column (CCSDS 508.0-B-1, 5.2.8). */
static appulse_object discounted(const appulse_object *given) {
    appulse_object object = *given;
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6 && given->covariance[i][i] == 0; j++)
            object.covariance[i][j] = object.covariance[j][i] = 0;
    return object;
}

static unsigned find_root(const appulse_object *given, const ap_equinoctial *mean, double root[6][6]) {
    const appulse_object object = discounted(given);
    const double(*c)[6] = object.covariance;
    ap_symmetric block = {.size = 3};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            block.at[i][j] = block.at[j][i] = c[i][j];
    double variances[3];
    memset(root, 0, 6 * sizeof root[0]);
    fill_block(&block, 0, root, variances);
    if (has_velocity_rows(c)) {
        fill_velocity_rows(c, variances, root);
        if (grew_within(c, root, ROUNDING_EXCESS, ROUNDING_SHARE))
            return 0;
        if (grew_within(c, root, IMPOSSIBLE_EXCESS, IMPOSSIBLE_SHARE))
            return APPULSE_WARN_COVARIANCE_REPAIRED;
    }
    assume_timing_error(&object, mean, root);
    return APPULSE_WARN_NO_VELOCITY_COVARIANCE;
}

/* Replaces b by the solution of a x = b, by Gauss-Jordan elimination with row pivoting. */
static void solve(double a[6][6], double b[6][6]) {
    for (int column = 0; column < 6; column++) {
        int pivot = column;
        for (int i = column + 1; i < 6; i++)
            pivot = fabs(a[i][column]) > fabs(a[pivot][column]) ? i : pivot;
        double scale = 1 / a[pivot][column];
        for (int j = 0; j < 6; j++) {
            double left = a[pivot][j] * scale, right = b[pivot][j] * scale;
            a[pivot][j] = a[column][j], b[pivot][j] = b[column][j];
            a[column][j] = left, b[column][j] = right;
        }
        for (int i = 0; i < 6; i++) {
            double factor = a[i][column];
            for (int j = 0; j < 6 && i != column; j++) {
                a[i][j] -= factor * a[column][j];
                b[i][j] -= factor * b[column][j];
            }
        }
    }
}

/* Whether the Gaussian is narrow enough to describe orbits, by the two limits at the top of this file. */
static bool is_compact(const ap_cloud *cloud) {
    double variances[AP_EQ_COUNT] = {0};
    for (int i = 0; i < AP_EQ_COUNT; i++)
        for (int j = 0; j < 6; j++)
            variances[i] += cloud->root[i][j] * cloud->root[i][j];
    const double *mean = cloud->mean.elements;
    double e = sqrt(mean[AP_EQ_K] * mean[AP_EQ_K] + mean[AP_EQ_H] * mean[AP_EQ_H]);
    return ELLIPTIC_DEVIATIONS * sqrt(variances[AP_EQ_RATE]) < mean[AP_EQ_RATE] &&
           ELLIPTIC_DEVIATIONS * sqrt(variances[AP_EQ_K] + variances[AP_EQ_H]) < 1 - e &&
           2 * sqrt(variances[AP_EQ_Q] + variances[AP_EQ_P]) < WIDEST_ANGLE &&
           sqrt(variances[AP_EQ_LONGITUDE]) < WIDEST_ANGLE;
}

const char *ap_cloud_of(const appulse_object *object, double mu, ap_cloud *cloud, unsigned *warnings) {
    ap_equinoctial *mean = &cloud->mean;
    if (!ap_equinoctial_of((ap_kepler_state){vec3_load(object->position), vec3_load(object->velocity)}, mu,
                           mean))
        return "an object's path is not an ellipse about the central body";
    *warnings |= find_root(object, mean, cloud->state_root);
    memcpy(cloud->root, cloud->state_root, sizeof cloud->root);
    ap_kepler_state partials[AP_EQ_COUNT];
    ap_equinoctial_at(mean, mean->elements, 0, partials);
    double jacobian[6][6];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < AP_EQ_COUNT; j++) {
            jacobian[i][j] = vec3_dot(partials[j].r, mean->axes[i]);
            jacobian[3 + i][j] = vec3_dot(partials[j].v, mean->axes[i]);
        }
    }
    solve(jacobian, cloud->root);
    return is_compact(cloud) ? NULL : "an object's covariance is too large to describe an orbit";
}

void ap_cloud_elements(const ap_cloud *cloud, const double deviates[6], double elements[AP_EQ_COUNT]) {
    for (int i = 0; i < AP_EQ_COUNT; i++) {
        double shift = 0;
        for (int j = 0; j < 6; j++)
            shift += cloud->root[i][j] * deviates[j];
        elements[i] = cloud->mean.elements[i] + shift;
    }
}
