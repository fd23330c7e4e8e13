#include "formats/orbits/stated.h"

#include <stdio.h>

#include "formats/text/number.h"
#include "orbit/kepler.h"

#define DEGREE (M_PI / 180)
#define OBLIQUITY (84381.448 / 3600 * DEGREE) /* by which JPL and the MPC define the ecliptic of J2000 */

const char *ap_element_name(int element) {
    static const char *const names[AP_ELEMENTS] = {"a",     "e", "q", "Q",  "i",        "node", "peri",
                                                   "epoch", "M", "f", "tp", "diameter", "H",    "albedo"};
    return names[element];
}

bool ap_element_needed(int element, ap_orbit_need need) {
    return need >= (element >= AP_DIAMETER ? AP_NEED_RADIUS
                    : element > AP_EPOCH   ? AP_NEED_MOTION
                                           : AP_NEED_ORBIT);
}

bool ap_state_digits(ap_text *text, long line, const char *field, const char *digits, ap_written *element) {
    double value;
    if (ap_parse_number(digits, &value)) {
        *element = ap_written_as(value, digits);
        return true;
    }
    ap_text_refuse(text, line, *digits ? "not-a-number" : "missing-field", field, "%.60s: \"%.60s\" is %s",
                   field, digits, *digits ? "not a number" : "empty");
    return false;
}

static bool refuse_lack(ap_text *text, const ap_orbit_record *record, int element, const char *lack) {
    ap_text_refuse(text, record->line, "missing-field", ap_element_name(element),
                   "%.60s: the record lacks %s", record->id, lack);
    return false;
}

static vec3 to_ecliptic(vec3 v) {
    return (vec3){v.x, v.y * cos(OBLIQUITY) + v.z * sin(OBLIQUITY),
                  v.z * cos(OBLIQUITY) - v.y * sin(OBLIQUITY)};
}

static void turn_to_ecliptic(appulse_orbit *orbit) {
    ap_kepler_axes axes = ap_orbit_axes(orbit);
    vec3 pole = to_ecliptic(axes.w), periapsis = to_ecliptic(axes.p);
    orbit->i = atan2(hypot(pole.x, pole.y), pole.z);
    orbit->node = atan2(pole.x, -pole.y);
    vec3 node = {cos(orbit->node), sin(orbit->node), 0};
    orbit->peri = atan2(vec3_dot(periapsis, vec3_cross(pole, node)), vec3_dot(periapsis, node));
}

static double mean_anomaly_at(double true_anomaly, double e) {
    double eccentric = 2 * atan2(sqrt(1 - e) * sin(true_anomaly / 2), sqrt(1 + e) * cos(true_anomaly / 2));
    return eccentric - e * sin(eccentric);
}

/* On a long orbit, the last digit of a rounded mean anomaly is years, and that of the time of perihelion is
 * minutes. The two are held against each other, as mean anomalies in degrees. */
static bool passage_is_better(ap_text *text, const ap_stated *stated, const ap_shape *shape,
                              const ap_orbit_record *record) {
    const ap_written *anomaly = &stated->of[AP_MEAN_ANOMALY], *passage = &stated->of[AP_PASSAGE];
    double rate = sqrt(APPULSE_MU_SUN / shape->a) / shape->a / DEGREE;
    double implied = rate * (stated->of[AP_EPOCH].value - passage->value);
    double doubt = rate * passage->doubt + 1.5 * fabs(implied) * shape->a_doubt / shape->a;
    /* Sources differ in the Sun's GM, to which some add a planet's. */
    double room = 2 * (anomaly->doubt + doubt) + 1e-3 * fabs(implied) + 1e-6;
    double gap = remainder(anomaly->value - implied, 360);
    if (fabs(gap) <= room)
        return 4 * (doubt + 1e-9 * fabs(implied)) < anomaly->doubt;
    ap_text_warn(
        text, record->line, "inconsistent", "tp",
        "%.60s: the mean anomaly and the time of perihelion are %.3g degrees apart; the former is used",
        record->id, fabs(gap));
    return false;
}

/* A body that is placed by its time of periapsis has that for its epoch, which needs no GM. */
static bool place(ap_text *text, const ap_stated *stated, const ap_shape *shape, bool solar,
                  ap_orbit_record *record) {
    const ap_written *of = stated->of;
    appulse_body *body = &record->body;
    bool timed = record->has_epoch || !solar, by_mean = timed && of[AP_MEAN_ANOMALY].given;
    if (by_mean && !(solar && of[AP_PASSAGE].given && passage_is_better(text, stated, shape, record))) {
        body->mean_anomaly = ap_radians(of[AP_MEAN_ANOMALY].value);
    } else if (!by_mean && timed && of[AP_TRUE_ANOMALY].given) {
        body->mean_anomaly = mean_anomaly_at(ap_radians(of[AP_TRUE_ANOMALY].value), shape->e);
    } else if (of[AP_PASSAGE].given) {
        body->epoch = of[AP_PASSAGE].value;
        record->epoch = record->has_epoch ? record->epoch : body->epoch;
        record->has_epoch = true;
    } else {
        return refuse_lack(text, record, timed ? AP_MEAN_ANOMALY : AP_EPOCH,
                           "an epoch with a mean anomaly, or a time of perihelion");
    }
    return true;
}

bool ap_stated_orbit(ap_text *text, const ap_stated *stated, ap_orbit_need need, bool solar,
                     ap_orbit_record *record) {
    const ap_written *of = stated->of;
    appulse_orbit *orbit = &record->body.orbit;
    ap_shape shape;
    if (!ap_shape_of(of, &shape))
        return refuse_lack(text, record, of[AP_ECCENTRICITY].given ? AP_AXIS : AP_ECCENTRICITY,
                           "two of a, e, q and Q");
    *orbit = (appulse_orbit){shape.a, shape.e, ap_radians(of[AP_INCLINATION].value),
                             ap_radians(of[AP_NODE].value), ap_radians(of[AP_ARGUMENT].value)};
    if (!ap_orbit_accept(text, record->line, record->id, orbit))
        return false;
    for (int i = AP_INCLINATION; i <= AP_ARGUMENT; i++)
        if (!of[i].given)
            return refuse_lack(text, record, i, ap_element_name(i));
    if (shape.at_odds >= 0)
        ap_text_warn(text, record->line, "inconsistent", ap_element_name(shape.at_odds),
                     "%.60s: %s is %.10g, but %s and %s, which are used, make it %.10g", record->id,
                     ap_element_name(shape.at_odds), of[shape.at_odds].value, ap_element_name(shape.from[0]),
                     ap_element_name(shape.from[1]), shape.expected);
    if (stated->equatorial)
        turn_to_ecliptic(orbit);
    record->has_epoch = of[AP_EPOCH].given;
    record->epoch = record->body.epoch = record->has_epoch ? of[AP_EPOCH].value : 0;
    return need < AP_NEED_MOTION || place(text, stated, &shape, solar, record);
}

bool ap_stated_radius(ap_text *text, const ap_stated *stated, ap_orbit_record *record) {
    const ap_written *of = stated->of;
    record->radius_estimated = !of[AP_DIAMETER].given;
    int element = record->radius_estimated ? AP_MAGNITUDE : AP_DIAMETER;
    if (!of[element].given || (element == AP_MAGNITUDE && of[element].value >= AP_NO_MAGNITUDE)) {
        ap_text_refuse(
            text, record->line, "no-radius", "diameter",
            "%.60s: the record has no diameter, and no asteroid's H to estimate it from; see --distance",
            record->id);
        return false;
    }
    double value = of[element].value, albedo = of[AP_ALBEDO].given ? of[AP_ALBEDO].value : 0;
    double radius = record->body.radius = element == AP_DIAMETER ? value / 2 * (1000 / AP_METRES_PER_AU)
                                                                 : ap_radius_from_magnitude(value, albedo);
    bool sound = radius >= 0 && isfinite(radius);
    if (!sound)
        ap_text_refuse(text, record->line, "bad-value", ap_element_name(element),
                       "%s: %.10g gives no size that a body can have", ap_element_name(element), value);
    return sound;
}

void ap_stated_deliver(ap_text *text, const ap_stated *stated, const char *id, const char *name, long line,
                       const ap_orbit_sink *sink) {
    char label[AP_LINE_LABEL_SIZE];
    if (!*id)
        snprintf(label, sizeof label, "line %ld", line);
    ap_orbit_record record = {.id = *id ? id : label,
                              .name = name,
                              .length_unit = AP_METRES_PER_AU,
                              .time_unit = AP_SECONDS_PER_DAY,
                              .line = line};
    if (ap_stated_orbit(text, stated, sink->need, true, &record) &&
        (sink->need < AP_NEED_RADIUS || ap_stated_radius(text, stated, &record)) && !ap_text_stopped(text))
        sink->take(sink->context, &record);
}
