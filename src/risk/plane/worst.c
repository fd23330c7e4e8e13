#include "risk/plane/worst.h"

#include "orbit/vec3.h"

#define ROOT_OF_2_PI_BELOW 2.5066282
#define EXP_OF_MINUS_HALF_ABOVE 0.6065307
#define ROUNDING 1e-12 /* far above the relative error of the few dozen operations in a bound */

static void forget_covariance(appulse_object *object) {
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            object->covariance[i][j] = i < 3 && j < 3 ? 0 : NAN;
}

/* The squared Mahalanobis distance, which is the sum of (miss/sigma)^2. A `power` of 2 has sigma^2. */
static double squared_distance(const appulse_ball *n, bool is_ball, int power) {
    const double sigma[] = {n->sigma_x, n->sigma_y, n->sigma_z}, miss[] = {n->x, n->y, n->z};
    double sum = 0;
    for (int i = 0; i < 2 + is_ball; i++) {
        double term = miss[i] / sigma[i] / (power == 2 ? sigma[i] : 1);
        sum += term * term;
    }
    return sum;
}

/* The density at k deviations from the mean is at most this share of the peak, whatever covariance is added.
 * Up to k = 1 it is exp(-k^2/2), which three terms of its series bound from above. */
static double most_density(double k) {
    return k > 1 ? EXP_OF_MINUS_HALF_ABOVE / k : 1 - k * k / 2 + k * k * k * k / 8;
}

/* The size of the region times the most density anywhere in it; or that of the strip which holds it. */
static double find_ceiling(const ap_axes *known, bool square) {
    appulse_ball n;
    double slack = known->slack.covariance;
    if (!(slack < 0.5) || !ap_outer_numbers(known, &n))
        return 1;
    double shrink = sqrt(1 - slack) * (1 - ROUNDING), radius = n.hbr;
    /* A square turns with the principal axes, so it may reach as far as its corner in any direction. */
    double reach = square ? radius * M_SQRT2 * (1 + ROUNDING) : radius;
    n.sigma_x *= shrink, n.sigma_y *= shrink, n.sigma_z *= shrink;
    double k = sqrt(squared_distance(&n, known->is_ball, 1));
    double inward = reach * sqrt(squared_distance(&n, known->is_ball, 2)) / k;
    double nearest = fmax(k * (1 - ROUNDING) - inward * (1 + ROUNDING), 0);
    double x = radius / (ROOT_OF_2_PI_BELOW * n.sigma_x), y = radius / (ROOT_OF_2_PI_BELOW * n.sigma_y);
    double whole = known->is_ball ? 4 * M_PI / 3 * x * y * (radius / (ROOT_OF_2_PI_BELOW * n.sigma_z))
                                  : (square ? 4 : M_PI) * x * y;
    double strip =
        2 * reach / (ROOT_OF_2_PI_BELOW * n.sigma_x) * most_density(fmax((n.x - reach) / n.sigma_x, 0));
    return fmin(fmin(whole * most_density(nearest), strip) * (1 + ROUNDING) + 0x1p-500, 1);
}

/* m m' (1 - 1/k^2), for the miss m and its Mahalanobis distance k under the known covariance. */
static void set_worst_covariance(appulse_conjunction *conjunction, int index, const ap_axes *known) {
    const appulse_object *first = &conjunction->objects[0], *second = &conjunction->objects[1];
    appulse_object *object = &conjunction->objects[index];
    vec3 miss = vec3_sub(vec3_load(second->position), vec3_load(first->position)), rtn[3];
    if (!known->is_ball) {
        vec3 normal = vec3_unit(vec3_sub(vec3_load(second->velocity), vec3_load(first->velocity)));
        miss = vec3_sub(miss, vec3_scale(normal, vec3_dot(miss, normal)));
    }
    vec3_rtn(vec3_load(object->position), vec3_load(object->velocity), rtn);
    double share = fmax(1 - 1 / squared_distance(&known->numbers, known->is_ball, 1), 0);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            object->covariance[i][j] = share * vec3_dot(miss, rtn[i]) * vec3_dot(miss, rtn[j]);
}

static double plain_pc(const ap_axes *axes, const appulse_pc_options *options) {
    appulse_pc_options any_method = {.region = options->region, .simd = options->simd};
    appulse_scaled pc;
    ap_pc_of_doubles(&axes->numbers, axes->is_ball, &any_method, &pc);
    return appulse_scaled_plain(&pc).value;
}

void ap_find_worst_case(const appulse_conjunction *conjunction, const ap_written *written,
                        const bool unknown[2], ap_projection how, const appulse_pc_options *options,
                        ap_worst_case *worst) {
    worst->conjunction = *conjunction;
    for (int k = 0; k < 2; k++)
        if (unknown[k])
            forget_covariance(&worst->conjunction.objects[k]);
    ap_axes known;
    bool clipped = ap_project(&worst->conjunction, written, how, &known) & AP_VARIANCE_CLIPPED;
    set_worst_covariance(&worst->conjunction, unknown[1], &known);
    ap_project(&worst->conjunction, NULL, how, &worst->axes);
    worst->pc = fmax(plain_pc(&worst->axes, options), plain_pc(&known, options));
    worst->ceiling = clipped ? 1 : fmax(find_ceiling(&known, how.square), worst->pc);
}
