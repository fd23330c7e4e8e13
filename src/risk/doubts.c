#include "risk/doubts.h"

#include "orbit/vec3.h"
#include "risk/plane/covariance.h"
#include "risk/plane/encounter.h"
#include "risk/warnings.h"

/* In metres and seconds. An Earth orbit lies between the ground and about the Earth's Hill sphere, and a low
 * one that is written in metres for kilometres lies well outside. No orbit in the solar system is as fast. */
#define LOWEST_ORBIT 6.3e6
#define HIGHEST_ORBIT 2e9
#define FASTEST_ORBIT 2e5
/* In m^2. Few predictions are good to a metre on every axis, but most seem so when they are given in km^2. */
#define SMALLEST_VARIANCE 1.0

/* States that pass farther apart than this multiple of the stated miss, plus these metres, are another pass.
 */
#define OTHER_MISS 2.0
#define ROUNDED_MISS 2.0

#define CONTRADICTION 100.0 /* the least ratio of two probabilities that is one */
#define STATED_FLOOR 1e-10  /* many messages state 0, or this, for anything smaller */
#define OTHER_RADIUS 10.0   /* the factor by which an option's radius may differ from the message's own */

static bool is_odd_state(const appulse_object *object, bool about_earth) {
    double distance = vec3_norm(vec3_load(object->position));
    return vec3_norm(vec3_load(object->velocity)) > FASTEST_ORBIT ||
           (about_earth && (distance < LOWEST_ORBIT || distance > HIGHEST_ORBIT));
}

bool ap_doubt_sizes(const appulse_conjunction *conjunction, const ap_circumstances *told,
                    const ap_risk_options *options, ap_risk *risk) {
    bool grave = false;
    for (int k = 0; k < 2; k++) {
        double variance = ap_largest_variance(&conjunction->objects[k]);
        bool odd = is_odd_state(&conjunction->objects[k], told->about_earth && options->motion.mu == 0);
        bool small = variance > 0 && variance < SMALLEST_VARIANCE;
        risk->warnings |= (odd ? AP_WARN_STATE_SIZE : 0U) | (small ? AP_WARN_COVARIANCE_SIZE : 0U);
        grave = grave || odd || (small && !told->states_units[k]);
    }
    return grave;
}

bool ap_misses_wider_than_stated(const appulse_conjunction *conjunction, double stated) {
    const appulse_object *first = &conjunction->objects[0], *second = &conjunction->objects[1];
    vec3 apart = vec3_sub(vec3_load(second->position), vec3_load(first->position));
    vec3 velocity = vec3_sub(vec3_load(second->velocity), vec3_load(first->velocity));
    double speed = vec3_norm(velocity);
    double closest = speed > 0 ? vec3_norm(vec3_cross(apart, velocity)) / speed : vec3_norm(apart);
    return closest > OTHER_MISS * stated + ROUNDED_MISS;
}

bool ap_density_fits(const appulse_conjunction *conjunction, const ap_density *density) {
    double correlation = 1;
    for (int k = 0; k < 2; k++)
        correlation *= ap_length_in_deviations(&conjunction->objects[k], density->shift[k]);
    return correlation <= 1;
}

/* The range of the probabilities that the message's maker may have meant. */
typedef struct {
    double least, most;
} range;

static void include(range *r, const appulse_scaled *pc) {
    double value = fmax(appulse_scaled_plain(pc).value, STATED_FLOOR);
    *r = (range){fmin(r->least, value), fmax(r->most, value)};
}

static bool is_far_outside(const range *r, double stated) {
    stated = fmax(stated, STATED_FLOOR);
    return stated * CONTRADICTION < r->least || stated > CONTRADICTION * r->most;
}

/* The disc and the square, with each radius that is likely, and the maximum if that is what is stated. */
static void include_conventions(range *r, const ap_circumstances *told, const appulse_ball *numbers) {
    double factor = told->own_radius ? 1 : OTHER_RADIUS;
    appulse_plane least = ap_plane_of(numbers), most = least;
    least.hbr /= factor, most.hbr *= factor;
    appulse_scaled pc;
    appulse_maximum maximum;
    if (appulse_pc_scaled(1, &least, NULL, &pc, NULL) != APPULSE_BAD_INPUT)
        include(r, &pc);
    if (appulse_pc_scaled(1, &most, &(appulse_pc_options){.region = APPULSE_REGION_SQUARE}, &pc, NULL) !=
        APPULSE_BAD_INPUT)
        include(r, &pc);
    if (told->stated_is_maximum && appulse_pc_max(&most, NULL, &maximum) == APPULSE_OK)
        include(r, &maximum.pc);
}

bool ap_contradicts_stated_pc(const appulse_conjunction *conjunction, const ap_circumstances *told,
                              const ap_risk_options *options, const ap_risk *risk) {
    if (isnan(told->stated_pc) || options->model == AP_MODEL_INSTANT || risk->basis == AP_WORST_CASE ||
        risk->warnings & APPULSE_WARN_MC_FEW_HITS)
        return false;
    range meant = {INFINITY, 0};
    include(&meant, &risk->risk);
    if (!is_far_outside(&meant, told->stated_pc) || ap_geometry_fault(conjunction, true))
        return false;
    for (int correlated = 0; correlated <= told->has_density; correlated++) {
        ap_axes axes;
        if (!(ap_project(conjunction, &told->written, (ap_projection){.correlated = correlated}, &axes) &
              AP_NO_AXES))
            include_conventions(&meant, told, &axes.numbers);
    }
    return is_far_outside(&meant, told->stated_pc);
}
