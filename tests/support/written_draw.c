/* Draws messages and rows. Doubles only aim each case: the decimals that come out define it. */
#include <erfa.h>
#include <erfam.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/draw.h"
#include "support/written.h"

enum { MOST_DIGITS = 40, DOUBLE_DIGITS = 16 };

static const double EARTH_GM = 3.986004418e14;                                     /* m^3/s^2 */
static const double EARTH_SPIN = 7.292115e-5;                                      /* rad/s */
static const double LARGEST_SIGMA = 9e5, LARGEST_MISS = 2e6, LARGEST_RADIUS = 2e4; /* m, in a message */

/* A message uses the first three. */
static const written_unit units[] = {{"m", "1"},     {"km", "1000"},  {"ft", "0.3048"},
                                     {"cm", "0.01"}, {"mm", "0.001"}, {"au", "149597870700"}};

static bool chance(uint64_t *seed, double share) { return draw_uniform(seed, 0, 1) < share; }

/* At least `least`, and enough to show one part in `parts`. Half are no longer than a double. */
static int draw_digits(uint64_t *seed, int least, double parts) {
    int most = chance(seed, 0.5) ? DOUBLE_DIGITS : MOST_DIGITS;
    return (int)fmax(least + draw_below(seed, most - least + 1), ceil(log10(parts)) + 1);
}

/* Digits past a double's are random, so that no double holds the number. */
static void write_number(uint64_t *seed, written_number out, double value, int digits) {
    static const char *const zeros[] = {"0", "0.0", "0.000000E+00"};
    static const char padding[] = "00000000000000000000";
    if (value == 0) {
        snprintf(out, sizeof(written_number), "%s", zeros[draw_below(seed, 3)]);
        return;
    }
    char rounded[32], d[MOST_DIGITS + 1] = "";
    snprintf(rounded, sizeof rounded, "%#.*e", (digits < DOUBLE_DIGITS ? digits : DOUBLE_DIGITS) - 1,
             fabs(value));
    int exponent = (int)strtol(strchr(rounded, 'e') + 1, NULL, 10);
    for (int i = 0; i < digits; i++)
        d[i] = (char)(i < DOUBLE_DIGITS ? rounded[i + (i > 0)] : '0' + draw_below(seed, 10));
    const char *sign = value < 0 ? "-" : "";
    size_t size = sizeof(written_number);
    if (abs(exponent) > 12 || chance(seed, 0.4))
        snprintf(out, size, "%s%c%s%s%c%+03d", sign, *d, d[1] ? "." : "", d + 1, "eE"[digits % 2], exponent);
    else if (exponent < 0)
        snprintf(out, size, "%s0.%.*s%s", sign, -exponent - 1, padding, d);
    else if (exponent + 1 < digits)
        snprintf(out, size, "%s%.*s.%s", sign, exponent + 1, d, d + exponent + 1);
    else
        snprintf(out, size, "%s%s%.*s", sign, d, exponent + 1 - digits, padding);
}

static void write_length(uint64_t *seed, written_length *out, double metres, const written_unit *unit,
                         int digits) {
    out->unit = unit;
    write_number(seed, out->number, metres / strtod(unit->metres, NULL), digits);
}

/* The radius over the smallest deviation. */
static double draw_radius_ratio(uint64_t *seed, double largest) {
    double kind = draw_uniform(seed, 0, 1);
    if (kind < 0.12)
        return draw_log_uniform(seed, 1e-7, 1e-2);
    return kind < 0.85 ? draw_log_uniform(seed, 1e-2, 20) : draw_log_uniform(seed, 20, largest);
}

/* A mean on the principal axes: inside the ball, about its edge, or up to 2,000 deviations beyond. A point
 * of the edge with normal n is the likeliest one for the means that lie from it along the covariance times
 * n. The mean lies at most `reach` from the edge. */
static void draw_mean(uint64_t *seed, int d, const double sigma[3], double radius, double reach,
                      double mean[3]) {
    double normal[3] = {0}, scaled[3] = {0}, away[3] = {0}, length;
    bool across = chance(seed, 0.6); /* favours the narrow axes */
    for (int i = 0; i < d; i++)
        normal[i] = draw_normal(seed) / (across ? sigma[i] : 1);
    eraPn(normal, &length, normal);
    for (int i = 0; i < d; i++)
        scaled[i] = sigma[i] * normal[i];
    for (int i = 0; i < d; i++)
        away[i] = sigma[i] * scaled[i] / eraPm(scaled);
    double kind = draw_uniform(seed, 0, 1);
    if (kind < 0.15) {
        eraSxp(radius * draw_uniform(seed, 0, 1), normal, mean);
        return;
    }
    double deviations = kind < 0.55   ? 2 * draw_normal(seed)
                        : kind < 0.85 ? draw_log_uniform(seed, 2, 40)
                                      : draw_log_uniform(seed, 40, 2000);
    double most = reach / eraPm(away);
    for (int i = 0; i < 3; i++)
        mean[i] = radius * normal[i] + fmax(-most, fmin(deviations, most)) * away[i];
}

void written_draw_row(uint64_t *seed, written_row *row) {
    *row = (written_row){.dimension = chance(seed, 0.2) ? 3 : 2};
    row->square = row->dimension == 2 && chance(seed, 0.08);
    double value[7] = {0};
    double least =
        chance(seed, 0.1) ? draw_log_uniform(seed, 1e-30, 1e30) : draw_log_uniform(seed, 1e-3, 1e4);
    int narrow = draw_below(seed, row->dimension);
    for (int i = 0; i < row->dimension; i++)
        value[i] = least * (i == narrow ? 1 : draw_log_uniform(seed, 1, chance(seed, 0.5) ? 1e2 : 1e8));
    double radius = value[WRITTEN_RADIUS] = least * draw_radius_ratio(seed, 1e12);
    draw_mean(seed, row->dimension, value, radius, INFINITY, value + WRITTEN_MEAN);
    if (chance(seed, 0.1))
        value[WRITTEN_MEAN + draw_below(seed, row->dimension)] = 0;

    enum { NO_UNITS, ONE_UNIT, BY_HEADING, BY_CELL };
    int style = chance(seed, 0.5) ? NO_UNITS : ONE_UNIT + draw_below(seed, 3);
    const written_unit *shared = units + draw_below(seed, 6);
    double parts = chance(seed, 0.1) ? 1 : radius / least; /* keeps a thin case on the edge */
    for (int k = 0; k <= WRITTEN_RADIUS; k++) {
        if (style != NO_UNITS)
            row->heading[k] = style == ONE_UNIT ? shared : units + draw_below(seed, 6);
        const written_unit *unit = style == NO_UNITS  ? units
                                   : style == BY_CELL ? units + draw_below(seed, 6)
                                                      : row->heading[k];
        write_length(seed, row->cell + k, value[k], unit, draw_digits(seed, 1, k < WRITTEN_MEAN ? 1 : parts));
    }
    if (chance(seed, 0.03)) /* the same decimal twice, which puts the mean exactly on a tangent */
        row->cell[WRITTEN_MEAN + narrow] = row->cell[WRITTEN_RADIUS];
}

/* An object in one inertial frame, in metres and seconds. */
typedef struct {
    double r[3], v[3];
    double spread[3][3]; /* the principal axes as rows, each as long as its deviation; the longest first */
    double shift[3];     /* of the position, for one deviation of the density */
    double condition;    /* of the covariance */
    int zero_axis;       /* the RTN axis whose variance is written as zero, or -1 */
} body;

static void draw_direction(uint64_t *seed, double u[3]) {
    double length;
    for (int i = 0; i < 3; i++)
        u[i] = draw_normal(seed);
    eraPn(u, &length, u);
}

/* As rows: along a, towards b, and normal to both. A position and a velocity give the RTN axes. */
static void axes_of(double a[3], double b[3], double axes[3][3]) {
    double length;
    eraPn(a, &length, axes[0]);
    eraPxp(a, b, axes[2]);
    eraPn(axes[2], &length, axes[2]);
    eraPxp(axes[2], axes[0], axes[1]);
}

static void draw_axes_about(uint64_t *seed, double first[3], double axes[3][3]) {
    double other[3];
    draw_direction(seed, other);
    axes_of(first, other, axes);
}

/* Both bodies at one place, with speeds that suit it. */
static void draw_orbits(uint64_t *seed, body bodies[2]) {
    double up[3], axes[3][3];
    draw_direction(seed, up);
    draw_axes_about(seed, up, axes);
    double r = draw_log_uniform(seed, 6.6e6, chance(seed, 0.5) ? 8e6 : 1e8);
    double v = sqrt(EARTH_GM / r) * draw_uniform(seed, 0.9, 1.1), climb = draw_uniform(seed, -0.3, 0.3);
    eraSxp(r, up, bodies[0].r);
    eraCp(bodies[0].r, bodies[1].r);
    eraTrxp(axes, (double[]){v * sin(climb), v * cos(climb), 0}, bodies[0].v);
    double fastest = fmin(1.99 * v, 15e3);
    double speed = chance(seed, 0.4) ? draw_uniform(seed, 1, fastest) : draw_log_uniform(seed, 1e-3, fastest);
    double along = -speed / (2 * v); /* the cosine that leaves both speeds equal */
    along += (1 + along) * draw_uniform(seed, -1, 1) * fmin(1, 0.1 * v / speed);
    double relative[3];
    draw_axes_about(seed, bodies[0].v, axes);
    eraTrxp(axes, (double[]){along, sqrt(1 - along * along), 0}, relative);
    eraPpsp(bodies[0].v, speed, relative, bodies[1].v);
}

/* A sphere has no principal axes, so a square is never drawn with one. */
static void draw_spread(uint64_t *seed, body *b, double largest, bool square) {
    double kind = draw_uniform(seed, 0, 1), axes[3][3], first[3];
    b->condition = kind < 0.04 && !square ? 1 : kind < 0.16 ? 1e12 : draw_log_uniform(seed, 1.1, 1e12);
    double least = largest / sqrt(b->condition);
    double sigma[] = {largest, chance(seed, 0.3) ? least : draw_log_uniform(seed, least, largest), least};
    draw_direction(seed, first);
    if (chance(seed, 0.5)) { /* nearly along the track, as real ones are */
        double tilt = eraPm(b->v) * draw_log_uniform(seed, 1e-7, 0.1);
        eraPpsp(b->v, tilt, first, first);
    }
    draw_axes_about(seed, first, axes);
    for (int i = 0; i < 3; i++)
        eraSxp(sigma[i], axes[i], b->spread[i]);
}

/* Two unrelated thin covariances add up to a fat one. So some pairs share their axes, and in others one
 * covariance is small beside the other's narrow axis. */
static void draw_covariances(uint64_t *seed, body bodies[2], bool square) {
    int lead = draw_below(seed, 2);
    body *a = bodies + lead, *b = bodies + 1 - lead;
    double largest = draw_log_uniform(seed, 1, LARGEST_SIGMA), kind = draw_uniform(seed, 0, 1);
    draw_spread(seed, a, largest, square);
    if (kind < 0.3) {
        double scale = draw_log_uniform(seed, 0.01, 1);
        b->condition = a->condition;
        for (int i = 0; i < 3; i++)
            eraSxp(scale, a->spread[i], b->spread[i]);
    } else {
        double beside = kind < 0.5 ? eraPm(a->spread[2]) : largest;
        draw_spread(seed, b, beside * draw_log_uniform(seed, 0.01, 1), square);
    }
}

/* The spread times a vector shorter than 1, which leaves C - g g^T positive definite. */
static void draw_shift(uint64_t *seed, body *b) {
    double u[3], length;
    draw_direction(seed, u);
    u[0] += draw_log_uniform(seed, 0.1, 100);
    eraPn(u, &length, u);
    eraSxp(1 - draw_log_uniform(seed, 1e-3, 0.9), u, u);
    eraTrxp(b->spread, u, b->shift);
}

/* x^T C y for the relative covariance C. */
static double covariance_between(body bodies[2], bool correlated, double x[3], double y[3]) {
    double sum = 0;
    for (int side = 0; side < 2; side++) {
        body *b = bodies + side;
        double rtn[3][3], kept[2][3];
        eraCp(x, kept[0]), eraCp(y, kept[1]);
        if (b->zero_axis >= 0) {
            axes_of(b->r, b->v, rtn);
            for (int k = 0; k < 2; k++)
                eraPpsp(kept[k], -eraPdp(kept[k], rtn[b->zero_axis]), rtn[b->zero_axis], kept[k]);
        }
        for (int i = 0; i < 3; i++)
            sum += eraPdp(b->spread[i], kept[0]) * eraPdp(b->spread[i], kept[1]);
        if (correlated)
            sum -= eraPdp(b->shift, x) * eraPdp(bodies[1 - side].shift, y);
    }
    return sum;
}

/* Turns the first d of `axes` into the relative covariance's principal ones, by Jacobi's rotations. */
static void find_principal_axes(body bodies[2], bool correlated, int d, double axes[3][3], double sigma[3]) {
    for (int turn = 0; turn < (d == 2 ? 1 : 15); turn++) {
        double *x = axes[turn % d], *y = axes[(turn + 1) % d];
        double gap =
            covariance_between(bodies, correlated, x, x) - covariance_between(bodies, correlated, y, y);
        double angle = gap == 0 ? M_PI / 4 : atan(2 * covariance_between(bodies, correlated, x, y) / gap) / 2;
        for (int k = 0; k < 3; k++) {
            double turned = cos(angle) * x[k] + sin(angle) * y[k];
            y[k] = cos(angle) * y[k] - sin(angle) * x[k];
            x[k] = turned;
        }
    }
    for (int i = 0; i < d; i++)
        sigma[i] = sqrt(covariance_between(bodies, correlated, axes[i], axes[i]));
}

static void draw_frames(uint64_t *seed, written_object objects[2]) {
    static const char *const inertial[] = {"EME2000", "GCRF", "TEME", "TOD", "MOD"};
    static const char *const fixed[] = {"ITRF", "ITRF-93", "ITRF-97", "ITRF2000", "ITRF2014", "ITRF2020"};
    double kind = draw_uniform(seed, 0, 1);
    int first = draw_below(seed, 2);
    if (kind < 0.75) {
        objects[0].frame = kind < 0.45 ? inertial[draw_below(seed, 5)] : fixed[draw_below(seed, 6)];
        objects[1].frame = objects[0].frame;
    } else {
        objects[first].frame = "GCRF", objects[1 - first].frame = "EME2000";
    }
}

static void write_state(uint64_t *seed, written_object *object, body *b, bool mixed, const int digits[2]) {
    double state[2][3];
    eraCp(b->r, state[0]), eraCp(b->v, state[1]);
    if (mixed && strcmp(object->frame, "EME2000") == 0) {
        double bias[3][3], precession[3][3], both[3][3];
        eraBp00(ERFA_DJ00, 0, bias, precession, both);
        eraRxpv(bias, state, state);
    } else if (strncmp(object->frame, "ITRF", 4) == 0) {
        state[1][0] += EARTH_SPIN * state[0][1];
        state[1][1] -= EARTH_SPIN * state[0][0];
    }
    for (int i = 0; i < 6; i++)
        write_number(seed, object->state[i], state[i / 3][i % 3] / 1000, digits[i / 3]);
}

/* Puts the covariance on the axes of a frame, and at times gives it by its deviations and their axes. */
static void draw_other_form(uint64_t *seed, written_object *object, body *b, int digits) {
    bool has_twin = strcmp(object->frame, "GCRF") == 0 || strcmp(object->frame, "EME2000") == 0;
    object->covariance_frame = !has_twin ? object->frame : chance(seed, 0.5) ? "GCRF" : "EME2000";
    if (chance(seed, 0.6))
        return;
    for (int i = 0; i < 3; i++) {
        double sigma, axis[3];
        eraPn(b->spread[i], &sigma, axis);
        write_number(seed, object->eigen[i], sigma, digits);
        for (int j = 0; j < 3; j++)
            write_number(seed, object->eigen[3 + 3 * i + j], axis[j], digits);
    }
}

/* A variance that is written as zero keeps the rest of its row, which the reader must discount. */
static void write_covariance(uint64_t *seed, written_object *object, body *b) {
    double rtn[3][3], parts[3][3];
    axes_of(b->r, b->v, rtn);
    int digits = draw_digits(seed, 4, 10 * b->condition);
    if (b->zero_axis < 0 && eraPm(b->shift) == 0 && chance(seed, 0.15)) {
        draw_other_form(seed, object, b, digits);
        eraIr(rtn);
    }
    for (int i = 0; i < 3; i++)
        eraRxp(b->spread, rtn[i], parts[i]);
    for (int i = 0, k = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++, k++) {
            bool zero = i == j ? i == b->zero_axis : b->condition == 1;
            if (i == j && i > 0 && b->condition == 1 && b->zero_axis < 0) /* an exact sphere */
                memcpy(object->covariance[k], object->covariance[0], sizeof(written_number));
            else
                write_number(seed, object->covariance[k], zero ? 0 : eraPdp(parts[i], parts[j]), digits);
        }
    }
    if (eraPm(b->shift) > 0) {
        write_number(seed, object->density_sigma, draw_uniform(seed, 0.05, 0.5), draw_digits(seed, 4, 1));
        double density_sigma = strtod(object->density_sigma, NULL);
        for (int i = 0; i < 3; i++)
            write_number(seed, object->sensitivity[i], eraPdp(rtn[i], b->shift) / density_sigma, digits);
    }
}

static void write_radius(uint64_t *seed, written_message *message, double radius, double parts) {
    message->radii = chance(seed, 0.35) ? 2 : 1;
    double share = message->radii == 2 ? draw_uniform(seed, 0.01, 0.99) : 1;
    for (int i = 0; i < message->radii; i++) {
        const written_unit *unit = chance(seed, 0.7) ? units : units + 1 + draw_below(seed, 2);
        write_length(seed, message->radius + i, radius * (i ? 1 - share : share), unit,
                     draw_digits(seed, 4, parts));
    }
}

void written_draw_message(uint64_t *seed, written_message *message) {
    *message = (written_message){0};
    message->syntax = chance(seed, 0.7) ? WRITTEN_KVN : (written_syntax)(WRITTEN_XML + draw_below(seed, 3));
    message->instant = chance(seed, 0.1);
    message->square = !message->instant && chance(seed, 0.1);
    draw_frames(seed, message->object);

    body bodies[2] = {{.zero_axis = -1}, {.zero_axis = -1}};
    draw_orbits(seed, bodies);
    draw_covariances(seed, bodies, message->square);
    double kind = draw_uniform(seed, 0, 1);
    if (kind < 0.06) {
        int side = draw_below(seed, 2);
        bodies[side].zero_axis = draw_below(seed, 3);
    } else if (kind < 0.2) {
        draw_shift(seed, bodies), draw_shift(seed, bodies + 1);
        message->density_correlation = chance(seed, 0.75); /* otherwise the terms must be passed over */
    }

    int d = message->instant ? 3 : 2;
    double relative[3], about[3][3], axes[3][3], sigma[3], mean[3], miss[3];
    eraPmp(bodies[1].v, bodies[0].v, relative);
    draw_axes_about(seed, relative, about);
    for (int i = 0; i < 3; i++)
        eraCp(about[(i + 1) % 3], axes[i]);
    find_principal_axes(bodies, message->density_correlation, d, axes, sigma);
    double least = fmin(fmin(sigma[0], sigma[1]), sigma[d - 1]);
    double largest = fmax(eraPm(bodies[0].spread[0]), eraPm(bodies[1].spread[0]));
    double radius = least * draw_radius_ratio(seed, 1e6);
    if (radius > LARGEST_RADIUS)
        radius = draw_log_uniform(seed, 1, LARGEST_RADIUS);
    draw_mean(seed, d, sigma, radius, LARGEST_MISS, mean);
    if (d == 2 && chance(seed, 0.5)) /* states up to a second from the closest approach */
        mean[2] = eraPm(relative) * draw_log_uniform(seed, 1e-6, 1);
    eraTrxp(axes, mean, miss);
    eraPpp(bodies[0].r, miss, bodies[1].r);

    /* Most get the digits that keep the aim. The rest land where their rounding puts them. */
    bool aimed = chance(seed, 0.85), mixed = strcmp(message->object[0].frame, message->object[1].frame) != 0;
    double velocity_parts = 10 * eraPm(bodies[0].v) / eraPm(relative);
    if (aimed)
        velocity_parts *= fmax(largest, fabs(mean[2])) / least;
    int digits[2];
    digits[0] = draw_digits(seed, 4, aimed ? eraPm(bodies[0].r) / least : 1);
    digits[1] = draw_digits(seed, 4, velocity_parts);
    for (int side = 0; side < 2; side++) {
        write_state(seed, message->object + side, bodies + side, mixed, digits);
        write_covariance(seed, message->object + side, bodies + side);
    }
    write_radius(seed, message, radius, radius / least);
}
