/* With a thin covariance the density reaches only a ring or a spot of the sphere, which a fixed rule would
 * miss. Written about its peak on the sphere, the density is a product of three Gaussians, each of which
 * confines one coordinate. The quadrature covers just the box that they leave, in rings about the thinnest
 * axis. */
#include "risk/long/flux.h"

#include <string.h>

#include "arith/numerics/symmetric.h"

#define THINNEST 1e-4 /* the least deviation, in hard-body radii, as in the encounter plane */
#define WINDOW 26.0   /* the box ends where the density is exp(-WINDOW / 2) of its peak: 2e-6 */
/* On the Gauss rule's error. That of the Kronrod rule, whose value is used, is mostly far smaller. */
#define TOLERANCE AP_FLUX_ERROR
enum { DEPTH = 8, MOST_ARCS = 6 };

/* Turns the position and velocity to the position's principal axes. */
static void turn_to_axes(ap_linear *linear) {
    ap_symmetric covariance = {.size = 3};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < AP_DEVIATES; k++)
                covariance.at[i][j] += linear->slopes[i][k] * linear->slopes[j][k];
    double variances[3], axes[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
    ap_symmetric_eigen(&covariance, variances, axes);
    ap_linear old = *linear;
    for (int i = 0; i < 6; i++) {
        int first = i - i % 3;
        vec3 axis = vec3_load(axes[i % 3]);
        linear->mean[i] = vec3_dot(axis, vec3_load(old.mean + first));
        for (int k = 0; k < AP_DEVIATES; k++)
            linear->slopes[i][k] = vec3_dot(
                axis, (vec3){old.slopes[first][k], old.slopes[first + 1][k], old.slopes[first + 2][k]});
    }
}

/* Minimises the sum of precision (n - centre)^2 over unit vectors. With a Lagrange multiplier added to each
 * precision, n = precision centre / weight. Newton's method on 1 / |n| rises to the root without passing it.
 */
static void find_mode(const double precision[3], const double centre[3], ap_flux *f) {
    double gap[3], weighted_centre[3], multiplier = 0;
    for (int i = 0; i < 3; i++) {
        gap[i] = fmax(precision[i] - precision[0], 0);
        weighted_centre[i] = precision[i] * centre[i];
        multiplier = fmax(multiplier, fabs(weighted_centre[i]) - gap[i]);
    }
    for (int count = 0; count < 100; count++) {
        double square = 0, slope = 0;
        for (int i = 0; i < 3; i++) {
            f->weight[i] = fmax(gap[i] + multiplier, 1e-100);
            f->mode[i] = weighted_centre[i] / f->weight[i];
            square += f->mode[i] * f->mode[i];
            slope += f->mode[i] * f->mode[i] / f->weight[i];
        }
        if (square < 1 + 1e-14)
            break;
        multiplier += (sqrt(square) - 1) * square / slope;
    }
    /* When the centre has no component along the widest axis, the mode is a pair of points off the plane of
     * the other two. */
    if (multiplier == 0)
        f->mode[0] = sqrt(fmax(1 - f->mode[1] * f->mode[1] - f->mode[2] * f->mode[2], 0));
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += precision[i] * (f->mode[i] - centre[i]) * (f->mode[i] - centre[i]);
    f->distance = sqrt(sum);
}

void ap_flux_of(const ap_linear *linear, double radius, ap_flux *flux) {
    ap_linear turned = *linear;
    turn_to_axes(&turned);
    turn_to_axes(&turned); /* from nearly the right axes, the thin ones come out to full accuracy */
    ap_conditional c;
    ap_condition(&turned, THINNEST * radius, &c);
    double speed, growth, sheared = 0;
    ap_conditional_rates(&c, &speed, &growth);
    const double *mean = turned.mean;
    flux->ball = (appulse_ball){c.root[0][0], c.root[1][1], c.root[2][2], mean[0], mean[1], mean[2], radius};
    vec3_store(flux->velocity, c.velocity);
    memcpy(flux->noise, c.noise, sizeof c.noise);
    double precision[3], centre[3];
    for (int j = 0; j < 3; j++) {
        double deviations = radius / c.root[j][j];
        precision[j] = deviations * deviations;
        centre[j] = mean[j] / radius;
        for (int i = 0; i < 3; i++) {
            flux->shear[i][j] = c.gain[i][j] * deviations;
            sheared += pow(flux->shear[i][j] / c.root[i][i], 2);
        }
    }
    flux->pace = speed + growth + sqrt(sheared);
    find_mode(precision, centre, flux);
}

double ap_flux_inside(const ap_flux *flux) {
    appulse_scaled inside;
    appulse_status status = appulse_pc_ball(&flux->ball, NULL, &inside);
    return status == APPULSE_OK || status == APPULSE_WIDE ? appulse_scaled_plain(&inside).value : 0;
}

typedef struct {
    double lo, hi;
} range;

typedef struct {
    const ap_flux *flux;
    appulse_simd simd;
    double velocity[3]; /* at the mode */
    double negligible;  /* a speed */
} sphere;

static double clamp_unit(double x) { return x < -1 ? -1 : x > 1 ? 1 : x; }

/* Where a coordinate, over `scale`, keeps its term within `room`. */
static range window(const ap_flux *f, int axis, double room, double scale) {
    double reach = sqrt(room / f->weight[axis]);
    return (range){clamp_unit((f->mode[axis] - reach) / scale), clamp_unit((f->mode[axis] + reach) / scale)};
}

static range magnitudes(range r) { return (range){fmax(0, fmax(r.lo, -r.hi)), fmax(-r.lo, r.hi)}; }

/* The arcs on which the cosine and the sine are within their ranges: at most one in each quadrant, joined
 * where they touch. The angles run from -pi to pi. */
static int find_arcs(range cosine, range sine, range *arcs) {
    range turn = {acos(cosine.hi), acos(cosine.lo)}, rise = {asin(sine.lo), asin(sine.hi)};
    const range quadrants[4] = {
        {fmax(-turn.hi, -M_PI - rise.hi), fmin(-turn.lo, -M_PI - rise.lo)},
        {fmax(-turn.hi, rise.lo), fmin(-turn.lo, rise.hi)},
        {fmax(turn.lo, rise.lo), fmin(turn.hi, rise.hi)},
        {fmax(turn.lo, M_PI - rise.hi), fmin(turn.hi, M_PI - rise.lo)},
    };
    int count = 0;
    for (int i = 0; i < 4; i++) {
        if (!(quadrants[i].lo < quadrants[i].hi))
            continue;
        if (count > 0 && quadrants[i].lo <= arcs[count - 1].hi)
            arcs[count - 1].hi = quadrants[i].hi;
        else
            arcs[count++] = quadrants[i];
    }
    return count;
}

static int cut_at(double cut, range *ranges, int count) {
    for (int i = 0; i < count; i++) {
        if (ranges[i].lo < cut && cut < ranges[i].hi) {
            ranges[count] = (range){cut, ranges[i].hi};
            ranges[i].hi = cut;
            return count + 1;
        }
    }
    return count;
}

/* The inward speed has a corner where the velocity grazes the sphere. Cuts the arcs there. */
static int cut_arcs(const sphere *s, const ap_flux_ring *ring, range *arcs, int count) {
    const double *v = s->velocity;
    double across = ring->radius * sqrt(v[0] * v[0] + v[1] * v[1]), along = ring->height * v[2];
    if (!(fabs(along) < across))
        return count;
    double heading = atan2(v[1], v[0]), opening = acos(-along / across);
    for (int side = -1; side <= 1; side += 2) {
        double cut = heading + side * opening;
        cut += cut > M_PI ? -2 * M_PI : cut < -M_PI ? 2 * M_PI : 0;
        count = cut_at(cut, arcs, count);
    }
    return count;
}

static double integrate(ap_integrand f, const range *pieces, int count, double negligible) {
    ap_panel panels[MOST_ARCS];
    double rough = 0, length = 0, sum = 0;
    for (int i = 0; i < count; i++) {
        panels[i] = ap_panel_of(f, pieces[i].lo, pieces[i].hi);
        rough += panels[i].value;
        length += pieces[i].hi - pieces[i].lo;
    }
    for (int i = 0; i < count; i++)
        sum += ap_panel_refine(f, panels[i], TOLERANCE * (rough + negligible * length), DEPTH).value;
    return sum;
}

static void on_rings(void *context, const double latitudes[AP_NODE_ROOM], double y[AP_NODE_ROOM]) {
    const sphere *s = context;
    const ap_flux *f = s->flux;
    for (int i = 0; i < AP_NODES; i++) {
        ap_flux_ring ring = {f, cos(latitudes[i]), sin(latitudes[i])};
        double used = f->weight[2] * (ring.height - f->mode[2]) * (ring.height - f->mode[2]);
        double room = fmax(WINDOW - used, 1);
        range arcs[MOST_ARCS];
        int count = find_arcs(window(f, 0, room, ring.radius), window(f, 1, room, ring.radius), arcs);
        count = cut_arcs(s, &ring, arcs, count);
        ap_integrand around = {AP_SIMD_PICK(s->simd, ap_flux_on_ring), &ring};
        y[i] = ring.radius * integrate(around, arcs, count, s->negligible);
    }
}

/* The bands of latitude that the box leaves: near a pole, the other two coordinates narrow them the most. */
static int find_bands(const ap_flux *f, range bands[2]) {
    range x = magnitudes(window(f, 0, WINDOW, 1)), y = magnitudes(window(f, 1, WINDOW, 1));
    range z = window(f, 2, WINDOW, 1), rise = {asin(z.lo), asin(z.hi)};
    range tilt = {acos(clamp_unit(sqrt(x.hi * x.hi + y.hi * y.hi))),
                  acos(clamp_unit(sqrt(x.lo * x.lo + y.lo * y.lo)))};
    const range south = {fmax(rise.lo, -tilt.hi), fmin(rise.hi, -tilt.lo)};
    const range north = {fmax(rise.lo, tilt.lo), fmin(rise.hi, tilt.hi)};
    int count = 0;
    if (south.lo < south.hi)
        bands[count++] = south;
    if (north.lo < north.hi)
        bands[count++] = north;
    return count;
}

double ap_flux_rate(const ap_flux *flux, appulse_simd simd) {
    sphere s = {.flux = flux, .simd = simd};
    double square = 0;
    for (int i = 0; i < 3; i++) {
        s.velocity[i] = flux->velocity[i] + vec3_dot(vec3_load(flux->shear[i]), vec3_load(flux->mode));
        square += s.velocity[i] * s.velocity[i] + flux->noise[i][i];
    }
    s.negligible = 1e-4 * sqrt(square);
    range bands[4];
    /* Beyond these latitudes the rings have no corner, and the integrand over rings has one of its own. */
    double corner = atan2(hypot(s.velocity[0], s.velocity[1]), fabs(s.velocity[2]));
    int count = cut_at(corner, bands, cut_at(-corner, bands, find_bands(flux, bands)));
    double narrowest = fmin(1, 1 / sqrt(flux->weight[1]));
    double sum = integrate((ap_integrand){on_rings, &s}, bands, count, s.negligible * narrowest);
    const appulse_ball *b = &flux->ball;
    double volume = 2 * M_PI * sqrt(2 * M_PI) * b->sigma_x * b->sigma_y * b->sigma_z;
    return sum * b->hbr * b->hbr / volume * exp(-0.5 * flux->distance * flux->distance);
}
