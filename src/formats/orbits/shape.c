#include "formats/orbits/shape.h"

#include <float.h>
#include <math.h>

#include "formats/text/ascii.h"

/* Relative. Whoever derived one column from others made rounding errors of their own. */
#define ARITHMETIC 1e-10

ap_written ap_written_as(double value, const char *digits) {
    double whole = 0, last_place = 1;
    bool fraction = false;
    for (digits += strcspn(digits, ".,0123456789"); *digits && strchr(".,0123456789", *digits); digits++) {
        if (ap_is_digit(*digits))
            whole = 10 * whole + (*digits - '0'), last_place *= fraction ? 0.1 : 1;
        else
            fraction = true;
    }
    double size = fabs(value), doubt = (whole > 0 ? size / whole : last_place) / 2;
    return (ap_written){value, fmax(fmin(doubt, 0.005 * fmax(1, size)), size * DBL_EPSILON), true};
}

static const int pairs[][2] = {{AP_AXIS, AP_ECCENTRICITY},     {AP_PERIAPSIS, AP_ECCENTRICITY},
                               {AP_APOAPSIS, AP_ECCENTRICITY}, {AP_AXIS, AP_PERIAPSIS},
                               {AP_PERIAPSIS, AP_APOAPSIS},    {AP_AXIS, AP_APOAPSIS}};

enum { PAIRS = sizeof pairs / sizeof *pairs };

/* All four elements as one pair gives them, each with the doubt that it inherits. */
typedef struct {
    const int *pair;
    double value[AP_SHAPE_ELEMENTS], doubt[AP_SHAPE_ELEMENTS];
} solution;

static void solve(const int pair[2], double x, double y, double value[AP_SHAPE_ELEMENTS]) {
    double a = x, e = y;
    if (pair[1] == AP_ECCENTRICITY && pair[0] != AP_AXIS)
        a = x / (pair[0] == AP_PERIAPSIS ? 1 - e : 1 + e);
    else if (pair[1] != AP_ECCENTRICITY && pair[0] == AP_AXIS)
        e = (pair[1] == AP_PERIAPSIS ? a - y : y - a) / a;
    else if (pair[1] != AP_ECCENTRICITY)
        a = x / 2 + y / 2, e = (y - x) / (y + x);
    value[AP_AXIS] = a, value[AP_ECCENTRICITY] = e;
    value[AP_PERIAPSIS] = a * (1 - e), value[AP_APOAPSIS] = a * (1 + e);
}

/* Each element is monotonic in both of the pair, so its extremes lie at the corners of their doubts. */
static solution solution_of(const int pair[2], const ap_written *elements) {
    solution s = {.pair = pair};
    ap_written x = elements[pair[0]], y = elements[pair[1]];
    solve(pair, x.value, y.value, s.value);
    for (int corner = 0; corner < 4 && x.doubt + y.doubt > 0; corner++) {
        double moved[AP_SHAPE_ELEMENTS];
        solve(pair, x.value + (corner & 1 ? x.doubt : -x.doubt), y.value + (corner & 2 ? y.doubt : -y.doubt),
              moved);
        for (int i = 0; i < AP_SHAPE_ELEMENTS; i++)
            s.doubt[i] = fmax(s.doubt[i], fabs(moved[i] - s.value[i]));
    }
    return s;
}

static bool is_ellipse(const solution *s) {
    return s->value[AP_AXIS] > 0 && s->value[AP_ECCENTRICITY] >= 0 && s->value[AP_ECCENTRICITY] < 1;
}

/* The first element that is further from the solution than its own doubt allows, or -1. With `widely`, the
 * solution's doubt counts too, and both twice, since some programs cut digits off instead of rounding. */
static int first_at_odds(const solution *s, const ap_written *elements, bool widely) {
    for (int i = 0; i < AP_SHAPE_ELEMENTS; i++) {
        double scale = i == AP_ECCENTRICITY ? 1 : s->value[AP_AXIS];
        double room = (widely ? 2 * (elements[i].doubt + s->doubt[i]) : elements[i].doubt) +
                      ARITHMETIC * s->value[i] + 4 * DBL_EPSILON * scale;
        if (elements[i].given && i != s->pair[0] && i != s->pair[1] &&
            !(fabs(elements[i].value - s->value[i]) <= room))
            return i;
    }
    return -1;
}

/* How far the digits leave the two ends of the orbit in doubt, each relative to its distance. */
static double condition(const solution *s) {
    return s->doubt[AP_PERIAPSIS] / s->value[AP_PERIAPSIS] + s->doubt[AP_APOAPSIS] / s->value[AP_APOAPSIS];
}

static bool has_pair(const ap_written *elements, int pair) {
    return elements[pairs[pair][0]].given && elements[pairs[pair][1]].given;
}

static solution best_conditioned(const ap_written *elements, solution best) {
    for (int pair = 0; pair < PAIRS; pair++) {
        solution s = has_pair(elements, pair) ? solution_of(pairs[pair], elements) : best;
        if (is_ellipse(&s) && (!is_ellipse(&best) || condition(&s) < condition(&best)))
            best = s;
    }
    return best;
}

bool ap_shape_of(const ap_written elements[AP_SHAPE_ELEMENTS], ap_shape *shape) {
    const ap_written *e = &elements[AP_ECCENTRICITY];
    int pair = 0;
    while (pair < PAIRS && !has_pair(elements, pair))
        pair++;
    *shape = (ap_shape){.e = e->value, .at_odds = -1};
    if (pair == PAIRS)
        return e->given && e->value >= 1;
    solution s = solution_of(pairs[pair], elements);
    /* A long ellipse may have its e rounded to 1.0000, which a and q then correct. */
    bool rounded_up = e->given && e->value == 1 && e->doubt < 1e-3;
    if (rounded_up || (is_ellipse(&s) && first_at_odds(&s, elements, false) >= 0)) {
        solution best = best_conditioned(elements, s);
        int odd = first_at_odds(&best, elements, true);
        if (odd < 0)
            s = best;
        else if ((shape->at_odds = first_at_odds(&s, elements, true)) < 0)
            shape->at_odds = first_at_odds(&s, elements, false);
    }
    shape->a = s.value[AP_AXIS], shape->e = s.value[AP_ECCENTRICITY], shape->a_doubt = s.doubt[AP_AXIS];
    shape->from[0] = s.pair[0], shape->from[1] = s.pair[1];
    shape->expected = shape->at_odds >= 0 ? s.value[shape->at_odds] : 0;
    return true;
}
