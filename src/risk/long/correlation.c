/* Let u and w be the two objects' shifts, each written in its own cloud's deviates. The two sets of deviates
 * then have the cross-covariance u w', which is possible just when |u| |w| is at most 1. */
#include "risk/long/correlation.h"

#include <string.h>

#define ROUNDING_CORRELATION 1.01 /* up to this, |u| |w| is over 1 by the rounding of a message's digits */
#define WIDEST_LOG_DAMPING 300.0  /* a damping lies within exp(+-this), in m^2 or m^2/s^2 */
enum { POSITION = 0, VELOCITY = 3, HALVINGS = 50 };

typedef struct {
    const ap_cloud *clouds;
    const ap_density *density;
    double deviates[2][6]; /* u and w */
} fit;

static double square(const double x[6]) {
    return vec3_dot(vec3_load(x), vec3_load(x)) + vec3_dot(vec3_load(x + 3), vec3_load(x + 3));
}

static double correlation_of(const fit *f) { return sqrt(square(f->deviates[0]) * square(f->deviates[1])); }

static vec3 column(const ap_cloud *cloud, int first_row, int j) {
    const double(*root)[6] = cloud->state_root + first_row;
    return (vec3){root[0][j], root[1][j], root[2][j]};
}

/* Sets three deviates of each object, from `first`, to give what those before them leave of its shift. The
 * block's columns are orthogonal, so this is ridge regression: no deviates as short come nearer the shift.
 * An unknown shift leaves them zero. */
static void solve_block(fit *f, int first, double damping) {
    for (int k = 0; k < 2; k++) {
        vec3 left = vec3_load(f->density->shift[k] + first);
        for (int j = 0; j < first; j++)
            left = vec3_sub(left, vec3_scale(column(&f->clouds[k], first, j), f->deviates[k][j]));
        for (int j = first; j < first + 3 && isfinite(vec3_dot(left, left)); j++) {
            vec3 axis = column(&f->clouds[k], first, j);
            f->deviates[k][j] = vec3_dot(axis, left) / (vec3_dot(axis, axis) + damping);
        }
    }
}

/* Solves with the least damping that makes the correlation possible. Returns the correlation without it. */
static double fit_block(fit *f, int first) {
    double low = -WIDEST_LOG_DAMPING, high = WIDEST_LOG_DAMPING;
    solve_block(f, first, exp(low));
    double wanted = correlation_of(f);
    if (wanted <= 1)
        return wanted;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        solve_block(f, first, exp(middle));
        *(correlation_of(f) <= 1 ? &high : &low) = middle;
    }
    solve_block(f, first, exp(high));
    return wanted;
}

/* The first object takes the deviates x, and the second w (u.x) + (I - shrink w w') y. */
unsigned ap_correlate(const ap_cloud clouds[2], const ap_density *density,
                      double mix[AP_DEVIATES][AP_DEVIATES]) {
    fit f = {clouds, density, {{0}}};
    double wanted = fit_block(&f, POSITION);
    if (wanted <= 1)
        wanted = fit_block(&f, VELOCITY);
    const double *u = f.deviates[0], *w = f.deviates[1];
    double shrink = square(u) / (1 + sqrt(fmax(1 - square(u) * square(w), 0)));
    memset(mix, 0, AP_DEVIATES * sizeof mix[0]);
    for (int i = 0; i < 6; i++) {
        mix[i][i] = 1;
        for (int j = 0; j < 6; j++) {
            mix[6 + i][j] = w[i] * u[j];
            mix[6 + i][6 + j] = (i == j) - shrink * w[i] * w[j];
        }
    }
    return wanted <= ROUNDING_CORRELATION ? 0 : APPULSE_WARN_COVARIANCE_REPAIRED;
}
