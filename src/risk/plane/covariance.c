#include "risk/plane/covariance.h"

#include <math.h>

#include "arith/numerics/symmetric.h"
#include "orbit/vec3.h"

/* A deviation of this many metres, the Earth's radius or more, means "unknown" in real messages. */
#define PLACEHOLDER_SIGMA 6.3e6
/* A variance below zero by this share of the largest one is what a rotation in doubles leaves of a zero. */
#define ROUNDED_VARIANCE 1e-12
/* Entries cut to three digits move an eigenvalue of the correlation matrix by up to about this. */
#define ROUNDED_CORRELATION 0.02

double ap_largest_variance(const appulse_object *object) {
    return fmax(object->covariance[0][0], fmax(object->covariance[1][1], object->covariance[2][2]));
}

static bool is_placeholder(const appulse_object *object) {
    double largest = ap_largest_variance(object);
    return largest <= 0 || largest >= PLACEHOLDER_SIGMA * PLACEHOLDER_SIGMA;
}

static ap_symmetric counted_block(const appulse_object *object) {
    ap_symmetric block = {.size = 3};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            block.at[i][j] = block.at[j][i] = ap_entry_counts(object, i, j) ? object->covariance[i][j] : 0;
    return block;
}

/* A quick test that passes nearly every real covariance: the determinant of the correlation matrix, and one
 * minor of it, are above zero by far more than their rounding. */
static bool is_clearly_definite(const ap_symmetric *block) {
    const double(*c)[AP_SYMMETRIC_SIZE] = block->at;
    double diagonal = c[0][0] * c[1][1] * c[2][2];
    double first = c[0][0] * c[1][1] - c[1][0] * c[1][0], second = c[0][0] * c[2][2] - c[2][0] * c[2][0];
    double mixed = c[0][0] * c[2][1] - c[1][0] * c[2][0];
    return c[0][0] > 1e-60 && c[1][1] > 1e-60 && c[2][2] > 1e-60 && first > 0 &&
           first * second - mixed * mixed > 1e-12 * c[0][0] * diagonal;
}

unsigned ap_prepare_covariance(appulse_object *object) {
    ap_symmetric block = counted_block(object);
    unsigned warnings = is_placeholder(object) ? APPULSE_WARN_COVARIANCE_PLACEHOLDER : 0;
    if (is_clearly_definite(&block))
        return warnings;
    if (!warnings && (block.at[0][0] == 0 || block.at[1][1] == 0 || block.at[2][2] == 0))
        warnings = APPULSE_WARN_VARIANCE_ZERO;
    double values[3], vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
    ap_symmetric_eigen(&block, values, vectors);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
            object->covariance[i][j] = block.at[i][j];
            for (int k = 2; k >= 0 && values[k] < 0; k--)
                object->covariance[i][j] -= values[k] * vectors[k][i] * vectors[k][j];
        }
    }
    return warnings | (values[2] < 0 ? APPULSE_WARN_COVARIANCE_REPAIRED : 0U);
}

/* The eigenvalues and eigenvectors, once each variance is raised by what rounding can have taken from it. */
static void raised_eigen(const appulse_object *object, double values[3],
                         double vectors[][AP_SYMMETRIC_SIZE]) {
    ap_symmetric block = counted_block(object);
    double noise = ROUNDED_VARIANCE * ap_largest_variance(object);
    for (int i = 0; i < 3; i++)
        block.at[i][i] += ROUNDED_CORRELATION * fabs(block.at[i][i]) + noise;
    ap_symmetric_eigen(&block, values, vectors);
}

bool ap_covariance_is_unusable(const appulse_object *object) {
    if (is_placeholder(object))
        return true;
    ap_symmetric block = counted_block(object);
    if (is_clearly_definite(&block))
        return false;
    double values[3], vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
    raised_eigen(object, values, vectors);
    return values[2] < 0;
}

double ap_length_in_deviations(const appulse_object *object, const double shift[3]) {
    double values[3], vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE], sum = 0;
    raised_eigen(object, values, vectors);
    for (int k = 0; k < 3; k++) {
        double along = vec3_dot(vec3_load(vectors[k]), vec3_load(shift));
        sum += along * along / values[k];
    }
    return sqrt(sum);
}
