/* What makes a conjunction unfit for a plane, and the quick way to its principal axes, in plain doubles. */
#include "risk/plane/encounter.h"

#include "arith/numerics/symmetric.h"
#include "orbit/vec3.h"
#include "risk/plane/covariance.h"

/* Beyond this, squares of squares overflow; nothing in orbit comes near it. */
#define LARGEST_INPUT 1e60
/* An encounter is plainly straight when errors of this many deviations stray from the straight line by less
 * than this share of the plane's smaller deviation, or too little to make a hit; and its relative speed is
 * above this share of the orbit's. */
#define STRAIGHT_DEVIATIONS 6
#define STRAIGHT_SHIFT 0.1
#define STRAIGHT_SPEED 0.01

static bool within_range(const double *values, int count) {
    for (int i = 0; i < count; i++)
        if (!(fabs(values[i]) < LARGEST_INPUT))
            return false;
    return true;
}

static vec3 relative_velocity(const appulse_conjunction *conjunction) {
    return vec3_sub(vec3_load(conjunction->objects[1].velocity), vec3_load(conjunction->objects[0].velocity));
}

const char *ap_geometry_fault(const appulse_conjunction *conjunction, bool needs_plane) {
    if (!(conjunction->hbr >= 0 && conjunction->hbr < LARGEST_INPUT))
        return "the hard-body radius is negative or out of range";
    for (int i = 0; i < 2; i++) {
        const appulse_object *object = &conjunction->objects[i];
        if (!within_range(object->position, 3) || !within_range(object->velocity, 3))
            return "a state vector is out of range";
        if (!(vec3_norm(vec3_cross(vec3_load(object->position), vec3_load(object->velocity))) >
              1 / LARGEST_INPUT))
            return "an object's position and velocity are zero or parallel, so it has no RTN frame";
        for (int row = 0; row < 3; row++)
            if (!within_range(object->covariance[row], row + 1))
                return "a covariance is out of range";
    }
    if (needs_plane && !(vec3_norm(relative_velocity(conjunction)) > 1 / LARGEST_INPUT))
        return "zero relative speed, so there is no encounter plane";
    return NULL;
}

/* Why neither the plane nor the ball can be formed; NULL when they can. */
static const char *common_fault(const appulse_conjunction *conjunction) {
    const char *fault = ap_geometry_fault(conjunction, false);
    if (!fault && !(ap_largest_variance(&conjunction->objects[0]) > 0) &&
        !(ap_largest_variance(&conjunction->objects[1]) > 0))
        return "neither object has a position covariance above zero";
    return fault;
}

const char *appulse_conjunction_fault(const appulse_conjunction *conjunction) {
    const char *fault = common_fault(conjunction);
    return fault ? fault : ap_geometry_fault(conjunction, true);
}

double ap_clipped_sigma(const appulse_conjunction *conjunction) {
    return fmax(1e-4 * conjunction->hbr, 1e-9); /* the second term serves a radius of zero */
}

bool ap_contradicts_miss(const appulse_conjunction *conjunction, double stated, double *distance,
                         double *speed) {
    vec3 apart =
        vec3_sub(vec3_load(conjunction->objects[1].position), vec3_load(conjunction->objects[0].position));
    vec3 velocity = relative_velocity(conjunction);
    *distance = vec3_norm(apart);
    *speed = vec3_norm(velocity);
    /* The states may stand a rounded millisecond off the true TCA, so anything from the closest distance
     * up to theirs agrees. Messages cut the figure to whole metres. */
    double closest = *speed > 0 ? vec3_norm(vec3_cross(apart, velocity)) / *speed : *distance;
    double slack = 2 + 0.01 * stated;
    return stated < fmax(closest, *distance - 1e-3 * *speed) - slack || stated > *distance + slack;
}

/* The summed position covariance along `count` orthonormal directions. Each entry is formed from the
 * message's own numbers, so that a thin direction keeps its digits. */
static ap_symmetric project(const appulse_conjunction *conjunction, const vec3 *directions, int count) {
    ap_symmetric sum = {.size = count};
    for (int k = 0; k < 2; k++) {
        const appulse_object *object = &conjunction->objects[k];
        vec3 rtn[3];
        vec3_rtn(vec3_load(object->position), vec3_load(object->velocity), rtn);
        double local[3][3];
        for (int i = 0; i < count; i++)
            for (int axis = 0; axis < 3; axis++)
                local[i][axis] = vec3_dot(directions[i], rtn[axis]);
        for (int i = 0; i < count; i++)
            for (int j = 0; j <= i; j++)
                sum.at[j][i] = sum.at[i][j] += ap_bilinear_form(object->covariance, local[i], local[j]);
    }
    return sum;
}

/* Two effects move a position out of the plane's straight line. An error along the track bends with the
 * orbit, and the errors turn with the orbit while the encounter lasts. Each is an angle times the error's
 * length. */
bool ap_is_plainly_straight(const appulse_conjunction *conjunction, const appulse_plane *plane) {
    const appulse_object *objects = conjunction->objects;
    vec3 velocity = relative_velocity(conjunction), normal = vec3_unit(velocity);
    double longest = sqrt(fmax(ap_largest_variance(&objects[0]), ap_largest_variance(&objects[1])));
    double reach = STRAIGHT_DEVIATIONS * longest + conjunction->hbr;
    double depth = STRAIGHT_DEVIATIONS * sqrt(project(conjunction, &normal, 1).at[0][0]) + conjunction->hbr;
    double radius = vec3_norm(vec3_load(objects[0].position)),
           speed = vec3_norm(vec3_load(objects[0].velocity));
    double angle = (reach / 2 + depth * speed / vec3_norm(velocity)) / radius;
    double distance = hypot(plane->x / plane->sigma_x, plane->y / plane->sigma_y);
    double stray = reach * angle / plane->sigma_y;
    bool out_of_reach = distance - stray - plane->hbr / plane->sigma_y > STRAIGHT_DEVIATIONS;
    return (stray <= STRAIGHT_SHIFT || out_of_reach) && vec3_norm(velocity) > STRAIGHT_SPEED * speed;
}

/* Turns `directions` to the principal axes, widest first. The second pass starts from nearly the right
 * axes, which gives the small variances to full relative accuracy. */
static void find_axes(const appulse_conjunction *conjunction, vec3 *directions, int count,
                      double *variances) {
    for (int pass = 0; pass < 2; pass++) {
        ap_symmetric covariance = project(conjunction, directions, count);
        double vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
        ap_symmetric_eigen(&covariance, variances, vectors);
        vec3 turned[3] = {{0, 0, 0}};
        for (int i = 0; i < count; i++)
            for (int j = 0; j < count; j++)
                turned[i] = vec3_add(turned[i], vec3_scale(directions[j], vectors[i][j]));
        for (int i = 0; i < count; i++)
            directions[i] = turned[i];
    }
}

/* Finds the deviations and the miss along the principal axes within the span of `directions`. */
static unsigned reduce(const appulse_conjunction *given, vec3 *directions, int count, double *sigma,
                       double *miss) {
    appulse_conjunction conjunction = *given;
    unsigned warnings = ap_prepare_covariance(&conjunction.objects[0]);
    warnings |= ap_prepare_covariance(&conjunction.objects[1]);
    double variances[3];
    find_axes(&conjunction, directions, count, variances);
    vec3 apart = vec3_sub(vec3_load(given->objects[1].position), vec3_load(given->objects[0].position));
    for (int i = 0; i < count; i++) {
        warnings |= variances[i] > 0 ? 0U : APPULSE_WARN_COVARIANCE_REPAIRED;
        sigma[i] = variances[i] > 0 ? sqrt(variances[i]) : ap_clipped_sigma(given);
        miss[i] = vec3_dot(apart, directions[i]);
    }
    return warnings;
}

appulse_status appulse_conjunction_plane(const appulse_conjunction *conjunction, appulse_plane *plane,
                                         unsigned *warnings) {
    if (appulse_conjunction_fault(conjunction))
        return APPULSE_BAD_INPUT;
    vec3 normal = vec3_unit(relative_velocity(conjunction)), directions[2];
    directions[0] = vec3_unit(vec3_cross(normal, fabs(normal.x) < 0.6 ? (vec3){1, 0, 0} : (vec3){0, 1, 0}));
    directions[1] = vec3_cross(normal, directions[0]);
    double sigma[2], miss[2];
    unsigned found = reduce(conjunction, directions, 2, sigma, miss);
    *plane = (appulse_plane){sigma[0], sigma[1], fabs(miss[0]), fabs(miss[1]), conjunction->hbr};
    if (warnings)
        *warnings = found;
    return APPULSE_OK;
}

appulse_status appulse_conjunction_ball(const appulse_conjunction *conjunction, appulse_ball *ball,
                                        unsigned *warnings) {
    if (common_fault(conjunction))
        return APPULSE_BAD_INPUT;
    vec3 directions[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double sigma[3], miss[3];
    unsigned found = reduce(conjunction, directions, 3, sigma, miss);
    *ball = (appulse_ball){sigma[0],      sigma[1],      sigma[2],        fabs(miss[0]),
                           fabs(miss[1]), fabs(miss[2]), conjunction->hbr};
    if (warnings)
        *warnings = found;
    return APPULSE_OK;
}
