#include "states.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Entries across the diagonal may differ by this share of the product of their two deviations, as a filter's
 * do, and by this share of the largest variance, which is what rounding leaves when a matrix is rotated. */
#define CORRELATION_SLACK 1e-9
#define ROTATION_SLACK 1e-14

/* True also with a NaN, which the library refuses in its own words. */
static bool is_symmetric(const double c[3][3]) {
    double largest = fmax(fabs(c[0][0]), fmax(fabs(c[1][1]), fabs(c[2][2])));
    for (int i = 1; i < 3; i++)
        for (int j = 0; j < i; j++)
            if (fabs(c[i][j] - c[j][i]) >
                CORRELATION_SLACK * sqrt(fabs(c[i][i] * c[j][j])) + ROTATION_SLACK * largest)
                return false;
    return true;
}

/* The library reads the lower triangle alone, so that one is given the mean of the two. */
static void set_covariance(appulse_object *object, const double c[3][3]) {
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            object->covariance[i][j] = i < 3 && j < 3 ? (c[i][j] + c[j][i]) / 2 : NAN;
}

appulse_status core_states_pc(const core_states_case *states, const appulse_pc_options *options,
                              core_states_result *result) {
    static const char *const lopsided[] = {"cov1 is not symmetric", "cov2 is not symmetric"};
    appulse_conjunction conjunction = {.hbr = states->hbr};
    for (int k = 0; k < 2; k++) {
        if (!is_symmetric(states->objects[k].covariance)) {
            *result = (core_states_result){.fault = lopsided[k]};
            return APPULSE_BAD_INPUT;
        }
        appulse_object *object = &conjunction.objects[k];
        memcpy(object->position, states->objects[k].position, sizeof object->position);
        memcpy(object->velocity, states->objects[k].velocity, sizeof object->velocity);
        set_covariance(object, states->objects[k].covariance);
    }
    *result = (core_states_result){0};
    appulse_status status = appulse_conjunction_pc(&conjunction, options, &result->pc, &result->warnings);
    result->fault = status == APPULSE_BAD_INPUT ? appulse_conjunction_fault(&conjunction) : NULL;
    return status;
}
