#include "risk/long/overlap.h"

#include <string.h>

enum { WIDTH = AP_DEVIATES + 3, MOST_STEPS = 60 };
#define SETTLED 1e-3 /* a step in deviations; the density's error is of the order of its square */

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i += 3)
        sum += a[i] * b[i] + a[i + 1] * b[i + 1] + a[i + 2] * b[i + 2];
    return sum;
}

static bool find_elements(const ap_passage *passage, const double *deviates,
                          double elements[2][AP_EQ_COUNT]) {
    double room[AP_DEVIATES];
    const double *own = ap_own_deviates(passage, deviates, room);
    ap_cloud_elements(&passage->clouds[0], own, elements[0]);
    ap_cloud_elements(&passage->clouds[1], own + 6, elements[1]);
    return ap_equinoctial_valid(elements[0]) && ap_equinoctial_valid(elements[1]);
}

static void flatten(ap_kepler_state state, double sign, double to[6]) {
    vec3_store(to, vec3_scale(state.r, sign));
    vec3_store(to + 3, vec3_scale(state.v, sign));
}

/* Turns slopes by the objects' own deviates into slopes by the independent ones. */
static void mix_slopes(const ap_passage *passage, double slopes[AP_DEVIATES]) {
    double mixed[AP_DEVIATES] = {0};
    for (int i = 0; i < AP_DEVIATES; i++)
        for (int j = 0; j < AP_DEVIATES; j++)
            mixed[j] += slopes[i] * passage->mix[i][j];
    memcpy(slopes, mixed, sizeof mixed);
}

/* Gives the relative state at the deviates in place of the mean, and its slopes by the objects' own. */
static bool linearise_apart(const ap_passage *passage, double time, const double deviates[AP_DEVIATES],
                            ap_linear *linear) {
    double elements[2][AP_EQ_COUNT], states[2][6];
    if (!find_elements(passage, deviates, elements))
        return false;
    for (int k = 0; k < 2; k++) {
        const ap_cloud *cloud = &passage->clouds[k];
        ap_kepler_state partials[AP_EQ_COUNT];
        double sign = k ? 1 : -1, columns[AP_EQ_COUNT][6];
        flatten(ap_equinoctial_at(&cloud->mean, elements[k], time, partials), sign, states[k]);
        for (int e = 0; e < AP_EQ_COUNT; e++)
            flatten(partials[e], sign, columns[e]);
        for (int i = 0; i < 6; i++) {
            double row[6] = {0};
            for (int e = 0; e < AP_EQ_COUNT; e++)
                for (int j = 0; j < 6; j++)
                    row[j] += columns[e][i] * cloud->root[e][j];
            memcpy(&linear->slopes[i][k ? 6 : 0], row, sizeof row);
        }
    }
    for (int i = 0; i < 6; i++)
        linear->mean[i] = states[0][i] + states[1][i];
    linear->radius = sqrt(fmin(dot(states[0], states[0], 3), dot(states[1], states[1], 3)));
    return true;
}

bool ap_linearise(const ap_passage *passage, double time, const double deviates[AP_DEVIATES],
                  ap_linear *linear) {
    if (!linearise_apart(passage, time, deviates, linear))
        return false;
    for (int i = 0; i < 6 && passage->correlated; i++)
        mix_slopes(passage, linear->slopes[i]);
    for (int i = 0; i < 6; i++)
        linear->mean[i] -= dot(linear->slopes[i], deviates, AP_DEVIATES);
    return true;
}

/* Removes from `row` its components along the first `count` rows of the basis, into `shares`. */
static void project_out(const ap_conditional *c, int count, double *restrict row, double *restrict shares) {
    for (int j = 0; j < count; j++) {
        double share = shares[j] = dot(row, c->basis[j], WIDTH);
        for (int i = 0; i < WIDTH; i++)
            row[i] -= share * c->basis[j][i];
    }
}

vec3 ap_whiten(const ap_conditional *conditional, vec3 x) {
    const double(*root)[3] = conditional->root;
    double first = x.x / root[0][0], second = (x.y - root[1][0] * first) / root[1][1];
    return (vec3){first, second, (x.z - root[2][0] * first - root[2][1] * second) / root[2][2]};
}

/* Gram-Schmidt on the slopes. It never forms the covariance, so a thin direction keeps its digits. */
static void condition_position(const ap_linear *linear, double blur, ap_conditional *c) {
    for (int i = 0; i < 3; i++) {
        double row[WIDTH] = {0}, shares[3] = {0};
        memcpy(row, linear->slopes[i], sizeof linear->slopes[i]);
        row[AP_DEVIATES + i] = blur;
        project_out(c, i, row, shares);
        shares[i] = sqrt(dot(row, row, WIDTH));
        memcpy(c->root[i], shares, sizeof shares);
        double scale = 1 / shares[i];
        for (int j = 0; j < WIDTH; j++)
            c->basis[i][j] = row[j] * scale;
    }
    c->contact = vec3_scale(ap_whiten(c, vec3_load(linear->mean)), -1);
}

static void condition_velocity(const ap_linear *linear, ap_conditional *c) {
    double rows[3][WIDTH] = {{0}}, velocity[3];
    for (int i = 0; i < 3; i++) {
        double shares[3];
        memcpy(rows[i], linear->slopes[3 + i], sizeof linear->slopes[i]);
        project_out(c, 3, rows[i], shares);
        memcpy(c->gain[i], shares, sizeof shares);
        for (int j = 0; j <= i; j++)
            c->noise[i][j] = c->noise[j][i] = dot(rows[i], rows[j], WIDTH);
        velocity[i] = linear->mean[3 + i] + vec3_dot(vec3_load(shares), c->contact);
    }
    c->velocity = vec3_load(velocity);
}

void ap_condition(const ap_linear *linear, double blur, ap_conditional *conditional) {
    condition_position(linear, blur, conditional);
    condition_velocity(linear, conditional);
}

static vec3 column(const double matrix[3][3], int j) {
    return (vec3){matrix[0][j], matrix[1][j], matrix[2][j]};
}

/* The volume changes at the trace of the velocity's gradient, and the velocity's own error spreads it. */
void ap_conditional_rates(const ap_conditional *conditional, double *speed, double *growth) {
    double dilation = 0, spread = 0, half[3][3], whitened[3];
    for (int j = 0; j < 3; j++) {
        vec3_store(whitened, ap_whiten(conditional, column(conditional->gain, j)));
        dilation += whitened[j];
        vec3_store(half[j], ap_whiten(conditional, column(conditional->noise, j)));
    }
    for (int j = 0; j < 3; j++) {
        vec3_store(whitened, ap_whiten(conditional, (vec3){half[0][j], half[1][j], half[2][j]}));
        spread += whitened[j];
    }
    *speed = vec3_norm(ap_whiten(conditional, conditional->velocity));
    *growth = fabs(dilation) + sqrt(fabs(spread));
}

/* Moves by `share` of `step`, or by less where that would leave the ellipses. */
static bool move(const ap_passage *passage, const double *step, double share, ap_overlap *o) {
    for (int halvings = 0; halvings < 20; halvings++, share /= 2) {
        double next[AP_DEVIATES];
        for (int i = 0; i < AP_DEVIATES; i++)
            next[i] = o->deviates[i] + share * step[i];
        if (ap_linearise(passage, o->time, next, &o->linear)) {
            memcpy(o->deviates, next, sizeof next);
            return true;
        }
    }
    return false;
}

/* The Gauss-Newton method. Where the clouds bend away from each other its steps oscillate, and the
 * secant through the last two gives the fraction of a step that damps them. */
void ap_overlap_at(const ap_passage *passage, double time, const double guess[AP_DEVIATES], double cutoff,
                   ap_overlap *overlap) {
    ap_conditional *c = &overlap->blurred;
    overlap->time = time;
    memcpy(overlap->deviates, guess, sizeof overlap->deviates);
    if (!ap_linearise(passage, time, guess, &overlap->linear)) {
        memset(overlap->deviates, 0, sizeof overlap->deviates);
        ap_linearise(passage, time, overlap->deviates, &overlap->linear);
    }
    double share = 1, last[AP_DEVIATES] = {0}, last_square = 0;
    for (int count = 0;; count++) {
        condition_position(&overlap->linear, ap_overlap_blur(passage), c);
        overlap->distance = vec3_norm(c->contact);
        double step[AP_DEVIATES];
        for (int i = 0; i < AP_DEVIATES; i++)
            step[i] = vec3_dot((vec3){c->basis[0][i], c->basis[1][i], c->basis[2][i]}, c->contact) -
                      overlap->deviates[i];
        double square = dot(step, step, AP_DEVIATES);
        overlap->settled = sqrt(square) < SETTLED + 0.02 * fmax(overlap->distance - cutoff, 0);
        if (count > 1) {
            double progress = 1 - dot(step, last, AP_DEVIATES) / last_square;
            share = fmin(1, share / fmax(progress, 0.5));
        }
        if (overlap->settled || count == MOST_STEPS || !move(passage, step, share, overlap))
            break;
        memcpy(last, step, sizeof last);
        last_square = square;
    }
    condition_velocity(&overlap->linear, c);
}

/* The relative position at the overlap's deviates plus `scale` times `shift`; NaN outside the ellipses. */
static vec3 position_at(const ap_passage *passage, const ap_overlap *o, const double *shift, double scale) {
    double deviates[AP_DEVIATES], elements[2][AP_EQ_COUNT];
    for (int i = 0; i < AP_DEVIATES; i++)
        deviates[i] = o->deviates[i] + scale * shift[i];
    if (!find_elements(passage, deviates, elements))
        return (vec3){NAN, NAN, NAN};
    return vec3_sub(ap_equinoctial_at(&passage->clouds[1].mean, elements[1], o->time, NULL).r,
                    ap_equinoctial_at(&passage->clouds[0].mean, elements[0], o->time, NULL).r);
}

/* The orbits that meet are free to vary in nine directions, along which the linear model holds the relative
 * position still. Second differences along them give its true mean shift s, in deviations. That changes the
 * density by u.s, with u the contact; and the shift's variance, 2 s^2, by (1 + u^2) s^2 at most. */
double ap_overlap_error(const ap_passage *passage, const ap_overlap *overlap) {
    const ap_conditional *c = &overlap->blurred;
    vec3 centre = position_at(passage, overlap, overlap->deviates, 0), shift = {0, 0, 0};
    double squares = 0;
    for (int i = 0; i < AP_DEVIATES; i++) {
        double direction[WIDTH] = {0}, shares[3];
        direction[i] = 1;
        project_out(c, 3, direction, shares);
        vec3 both = vec3_add(position_at(passage, overlap, direction, 1),
                             position_at(passage, overlap, direction, -1));
        vec3 bend = ap_whiten(c, vec3_sub(vec3_scale(both, 0.5), centre));
        shift = vec3_add(shift, bend);
        squares += vec3_dot(bend, bend);
    }
    double along = vec3_dot(shift, c->contact);
    double error = fabs(along) + along * along + fmax(squares, vec3_dot(shift, shift));
    return overlap->settled && error < 1 ? error : 1;
}

static vec3 position_shift(const ap_linear *linear, const double *deviates) {
    return (vec3){dot(linear->slopes[0], deviates, AP_DEVIATES),
                  dot(linear->slopes[1], deviates, AP_DEVIATES),
                  dot(linear->slopes[2], deviates, AP_DEVIATES)};
}

/* How far each deviate moves the relative position along its widest axis, by the power method. */
static void find_lengthwise(const ap_linear *linear, double *along) {
    const double *row = linear->slopes[0];
    for (int i = 1; i < 3; i++)
        if (dot(linear->slopes[i], linear->slopes[i], AP_DEVIATES) > dot(row, row, AP_DEVIATES))
            row = linear->slopes[i];
    memcpy(along, row, sizeof linear->slopes[0]);
    for (int pass = 0; pass < 2; pass++) {
        vec3 axis = vec3_unit(position_shift(linear, along));
        for (int i = 0; i < AP_DEVIATES; i++)
            along[i] =
                vec3_dot(axis, (vec3){linear->slopes[0][i], linear->slopes[1][i], linear->slopes[2][i]});
    }
}

/* The same for each object alone. A correlation can make the relative position narrow along two long clouds,
 * so the axis is that of independent ones. */
static void find_each_lengthwise(const ap_passage *passage, const ap_overlap *overlap,
                                 double each[2][AP_DEVIATES]) {
    ap_linear apart;
    double along[AP_DEVIATES];
    bool mixed = passage->correlated && linearise_apart(passage, overlap->time, overlap->deviates, &apart);
    find_lengthwise(mixed ? &apart : &overlap->linear, along);
    memset(each, 0, 2 * sizeof each[0]);
    for (int i = 0; i < AP_DEVIATES; i++)
        each[i / 6][i] = along[i];
    for (int k = 0; k < 2 && mixed; k++)
        mix_slopes(passage, each[k]);
}

/* The unit vector of deviates that moves both objects alike along the clouds. False when there is none. */
static bool find_slide(double each[2][AP_DEVIATES], const double squares[2], double slide[AP_DEVIATES]) {
    double shared = dot(each[0], each[1], AP_DEVIATES);
    for (int i = 0; i < AP_DEVIATES; i++)
        slide[i] = each[0][i] * (squares[1] + shared) - each[1][i] * (squares[0] + shared);
    double scale = 1 / sqrt(dot(slide, slide, AP_DEVIATES));
    for (int i = 0; i < AP_DEVIATES; i++)
        slide[i] *= scale;
    return isfinite(scale);
}

/* Sliding both objects s deviations along the clouds parts them by slope s + bend s^2, which is measured by
 * what the other deviates can make up. Whatever the directions of the two terms, they cannot cancel before
 * |s| = |slope| / |bend|, and a second crossing is less likely by the Gaussian's fall from here to there. */
ap_second_crossing ap_overlap_second_crossing(const ap_passage *passage, const ap_overlap *overlap) {
    double each[2][AP_DEVIATES], slide[AP_DEVIATES];
    find_each_lengthwise(passage, overlap, each);
    double squares[2] = {dot(each[0], each[0], AP_DEVIATES), dot(each[1], each[1], AP_DEVIATES)};
    ap_second_crossing crossing = {.shorter = squares[1] < squares[0]};
    double length = sqrt(squares[crossing.shorter]);
    crossing.both_long = length > ap_overlap_blur(passage) && find_slide(each, squares, slide);
    if (!crossing.both_long)
        return crossing;
    for (int i = 0; i < AP_DEVIATES; i++)
        crossing.lengthwise[i] = each[crossing.shorter][i] / length;
    crossing.place = dot(crossing.lengthwise, overlap->deviates, AP_DEVIATES);
    vec3 both = vec3_add(position_at(passage, overlap, slide, 1), position_at(passage, overlap, slide, -1));
    vec3 slope = ap_whiten(&overlap->blurred, position_shift(&overlap->linear, slide));
    vec3 bend = ap_whiten(&overlap->blurred,
                          vec3_sub(vec3_scale(both, 0.5), position_at(passage, overlap, slide, 0)));
    /* The whitening counts the slide's own variance; the formula of Sherman and Morrison takes it out. */
    double rest = fmax(1 - vec3_dot(slope, slope), 1e-15);
    double steepness = sqrt(vec3_dot(slope, slope) / rest);
    double curvature = sqrt(vec3_dot(bend, bend) + pow(vec3_dot(bend, slope), 2) / rest);
    /* With a gentle slope the crossings merge, and the density departs from the Gaussian's only where the
     * bend reaches a deviation. */
    double apart = fmax(steepness / curvature, 1 / sqrt(curvature));
    double here = dot(slide, overlap->deviates, AP_DEVIATES);
    crossing.likelihood = fmin(exp(apart * (fabs(here) - apart / 2)), 1);
    double to_other = -vec3_dot(slope, bend) / (rest * curvature * curvature);
    crossing.nearer = fabs(here + to_other) < fabs(here) && fabs(to_other) > 0.5 * steepness / curvature;
    for (int i = 0; i < AP_DEVIATES && crossing.nearer; i++)
        crossing.other[i] = overlap->deviates[i] + to_other * slide[i];
    return crossing;
}
