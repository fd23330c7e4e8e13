/* What is done with an object's position covariance before it is used, and whether it can be. */
#ifndef AP_RISK_PLANE_COVARIANCE_H
#define AP_RISK_PLANE_COVARIANCE_H

#include <appulse/risk.h>
#include <stdbool.h>

#include "arith/ieee.h"

/** Whether an entry counts. A variance of zero discounts its row and column (CCSDS 508.0-B-1, 5.2.8). */
static inline bool ap_entry_counts(const appulse_object *object, int row, int column) {
    return object->covariance[row][row] != 0 && object->covariance[column][column] != 0;
}

/** Zeroes the entries that do not count, and then raises each negative eigenvalue to zero. Returns the
 *  APPULSE_WARN_ bits that the covariance calls for. */
unsigned ap_prepare_covariance(appulse_object *object);

double ap_largest_variance(const appulse_object *object);

/** Whether it says nothing about the object's error: it is zero, as large as the Earth, or further from
 *  positive definite than the rounding of its digits can explain. */
bool ap_covariance_is_unusable(const appulse_object *object);

/** The Mahalanobis length of a shift along R, T and N, under a usable covariance with the same allowance for
 *  rounding. */
double ap_length_in_deviations(const appulse_object *object, const double shift[3]);

#endif
