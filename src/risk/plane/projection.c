#include "risk/plane/projection.h"

#include "arith/elementary.h"
#include "risk/plane/covariance.h"
#include "risk/plane/encounter.h"

enum { MOST_SWEEPS = 12 }; /* far more than quadratic convergence needs */
#define SETTLED 0x1p-60    /* a correlation that is this small adds nothing to the slack */
#define WORST_TURN 0.4143  /* above sqrt(2) - 1: no turn of a square reaches further than that beyond it */
/* A variance below this share of the largest is beyond a covariance in doubles. */
#define LOST_IN_ROUNDING 1e-20
#define WIDE_BOUNDS 1e-6 /* the relative width from which appulse_conjunction_pc says so */

/* The relative position and its covariance, along `size` axes that are exactly orthonormal. */
typedef struct {
    int size;
    bounded mean[3], covariance[3][3];
} gaussian;

ap_written ap_written_from(const appulse_conjunction *conjunction) {
    ap_written written = {.hbr = bounded_from(conjunction->hbr)};
    for (int k = 0; k < 2; k++) {
        const appulse_object *given = &conjunction->objects[k];
        ap_written_object *object = &written.objects[k];
        object->position = ap_bounded_load(given->position);
        object->velocity = ap_bounded_load(given->velocity);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j <= i; j++)
                object->covariance[i].at[j] = object->covariance[j].at[i] =
                    bounded_from(given->covariance[i][j]);
    }
    return written;
}

/* Keeps the written entries that count, unless they must be repaired. */
static unsigned take_covariance(const appulse_object *given, ap_bounded_vec3 rows[3]) {
    appulse_object prepared = *given;
    unsigned warnings = ap_prepare_covariance(&prepared);
    bool as_written = !(warnings & APPULSE_WARN_COVARIANCE_REPAIRED);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            if (!as_written || !ap_entry_counts(given, i, j))
                rows[i].at[j] = rows[j].at[i] = bounded_from(prepared.covariance[i][j]);
    return warnings;
}

/* Two axes normal to the relative velocity, or the three of the frame. */
static int choose_directions(const ap_written *w, bool is_ball, ap_bounded_vec3 directions[3]) {
    for (int i = 0; i < 3; i++)
        directions[i] = ap_bounded_load((double[]){i == 0, i == 1, i == 2});
    if (is_ball)
        return 3;
    ap_bounded_vec3 closing = ap_bounded_difference(&w->objects[1].velocity, &w->objects[0].velocity);
    ap_bounded_vec3 normal = ap_bounded_unit(&closing);
    ap_bounded_vec3 across = ap_bounded_cross(&normal, &directions[fabs(bounded_double(normal.at[0])) > 0.6]);
    directions[0] = ap_bounded_unit(&across);
    directions[1] = ap_bounded_cross(&normal, &directions[0]);
    return 2;
}

/* C1 + C2, less g1 g2' + g2 g1' for correlated errors. */
static void combine(const ap_written *w, ap_projection how, gaussian *g) {
    ap_bounded_vec3 directions[3];
    ap_bounded_vec3 apart = ap_bounded_difference(&w->objects[1].position, &w->objects[0].position);
    *g = (gaussian){.size = choose_directions(w, how.is_ball, directions)};
    bounded shifts[2][3];
    for (int k = 0; k < 2; k++) {
        ap_bounded_vec3 rtn[3], local[3];
        ap_bounded_rtn(&w->objects[k].position, &w->objects[k].velocity, rtn);
        for (int i = 0; i < g->size; i++) {
            local[i] = ap_bounded_apply(rtn, &directions[i]);
            ap_bounded_vec3 image = ap_bounded_apply(w->objects[k].covariance, &local[i]);
            for (int j = 0; j <= i; j++)
                g->covariance[i][j] = bounded_add(g->covariance[i][j], ap_bounded_dot(&local[j], &image));
            if (how.correlated)
                shifts[k][i] = ap_bounded_dot(&local[i], &w->objects[k].density_shift);
        }
    }
    for (int i = 0; i < g->size; i++) {
        g->mean[i] = ap_bounded_dot(&apart, &directions[i]);
        for (int j = 0; j <= i; j++) {
            if (how.correlated)
                g->covariance[i][j] =
                    bounded_sub(g->covariance[i][j], bounded_add(bounded_mul(shifts[0][i], shifts[1][j]),
                                                                 bounded_mul(shifts[0][j], shifts[1][i])));
            g->covariance[j][i] = g->covariance[i][j];
        }
    }
}

static void turn_pair(bounded *x, bounded *y, bounded cosine, bounded sine) {
    bounded old_x = *x;
    *x = bounded_sub(bounded_mul(cosine, old_x), bounded_mul(sine, *y));
    *y = bounded_add(bounded_mul(sine, old_x), bounded_mul(cosine, *y));
}

/* One Jacobi rotation of axes p and q. Its tangent is only a guess in doubles, but the rotation by that
 * tangent is exact, so the entry that is left is known. Returns false when there is nothing to gain. */
static bool turn(gaussian *g, int p, int q) {
    bounded(*c)[3] = g->covariance;
    double off = bounded_double(c[p][q]), half_gap = wide_double(wide_sub(c[q][q].value, c[p][p].value)) / 2;
    double scale = fmin(sqrt(fabs(bounded_double(c[p][p]) * bounded_double(c[q][q]))), fabs(half_gap));
    if (!(fabs(off) > SETTLED * scale && fabs(off) > c[p][q].error))
        return false;
    bounded tangent = bounded_from(off / (half_gap + copysign(hypot(half_gap, off), half_gap)));
    bounded secant = bounded_sqrt(bounded_add(bounded_from(1), bounded_mul(tangent, tangent)));
    bounded cosine = bounded_div(bounded_from(1), secant), sine = bounded_mul(tangent, cosine);
    turn_pair(&g->mean[p], &g->mean[q], cosine, sine);
    for (int k = 0; k < g->size; k++)
        turn_pair(&c[p][k], &c[q][k], cosine, sine);
    for (int k = 0; k < g->size; k++)
        turn_pair(&c[k][p], &c[k][q], cosine, sine);
    return true;
}

static void diagonalise(gaussian *g) {
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
        changed = false;
        for (int p = 0; p < g->size; p++)
            for (int q = p + 1; q < g->size; q++)
                changed = turn(g, p, q) || changed;
    }
}

/* The norm of a symmetric matrix is at most the sum of the sizes of the entries on its worst row. */
static double covariance_slack(const gaussian *g, const double sigma[3]) {
    double worst = 0;
    for (int i = 0; i < g->size; i++) {
        bounded square = bounded_mul(bounded_from(sigma[i]), bounded_from(sigma[i]));
        double row = 0;
        for (int j = 0; j < g->size; j++)
            row += bounded_most(i == j ? bounded_sub(g->covariance[i][i], square) : g->covariance[i][j]) /
                   (sigma[i] * sigma[j]);
        if (isnan(row))
            return INFINITY;
        worst = fmax(worst, row);
    }
    return bounded_raise(worst);
}

/* Bounds the angle between a plane's axes and its true principal ones, or else gives WORST_TURN. */
static double most_turn(const gaussian *g, int widest) {
    bounded gap = bounded_sub(g->covariance[widest][widest], g->covariance[!widest][!widest]);
    double angle = bounded_most(bounded_div(g->covariance[0][1], gap));
    return angle < WORST_TURN ? angle : WORST_TURN;
}

static double radius_slack(bounded hbr, double rounded, double angle) {
    double error = bounded_distance(hbr, rounded);
    if (rounded == 0 || error == 0)
        return error == 0 ? (rounded > 0 ? angle : 0) : INFINITY;
    error /= rounded;
    return bounded_raise(error + angle + error * angle);
}

/* Whether each variance is proved positive, or else proved so small that it may be clipped. */
static bool knows_variances(const gaussian *g, double clipped_sigma) {
    double negligible = clipped_sigma * clipped_sigma;
    for (int i = 0; i < g->size; i++)
        negligible = fmax(negligible, LOST_IN_ROUNDING * bounded_double(g->covariance[i][i]));
    for (int i = 0; i < g->size; i++) {
        bounded variance = g->covariance[i][i];
        if (!bounded_positive(variance) && !(bounded_double(variance) + variance.error < negligible))
            return false;
    }
    return true;
}

/* Returns whether every variance is proved positive. */
static bool round_to_doubles(const gaussian *g, double clipped_sigma, bounded hbr, double rounded_hbr,
                             ap_projection how, ap_axes *axes) {
    double sigma[3] = {NAN, NAN, NAN}, miss[3] = {NAN, NAN, NAN}, miss_slack[3] = {0};
    int order[3] = {0, 1, 2};
    bool positive = true;
    for (int i = 0; i < g->size; i++) {
        bool proved = bounded_positive(g->covariance[i][i]);
        positive = positive && proved;
        sigma[i] = proved ? wide_double(wide_sqrt(g->covariance[i][i].value)) : clipped_sigma;
        miss[i] = bounded_double(g->mean[i]);
        miss_slack[i] = bounded_distance(g->mean[i], miss[i]);
        for (int place = i; place > 0 && sigma[i] > sigma[order[place - 1]]; place--)
            order[place] = order[place - 1], order[place - 1] = i;
    }
    const int x = order[0], y = order[1], z = order[2];
    *axes = (ap_axes){
        .is_ball = how.is_ball,
        .numbers = {sigma[x], sigma[y], sigma[z], fabs(miss[x]), fabs(miss[y]), fabs(miss[z]), rounded_hbr}};
    if (positive)
        axes->slack = (ap_slack){covariance_slack(g, sigma),
                                 {miss_slack[x], miss_slack[y], miss_slack[z]},
                                 radius_slack(hbr, rounded_hbr, how.square ? most_turn(g, x) : 0)};
    return positive;
}

unsigned ap_project(const appulse_conjunction *conjunction, const ap_written *written, ap_projection how,
                    ap_axes *axes) {
    ap_written w = written ? *written : ap_written_from(conjunction);
    unsigned warnings = 0;
    for (int k = 0; k < 2; k++)
        warnings |= take_covariance(&conjunction->objects[k], w.objects[k].covariance);
    gaussian g;
    combine(&w, how, &g);
    diagonalise(&g);
    warnings |= knows_variances(&g, ap_clipped_sigma(conjunction)) ? 0U : AP_NO_AXES;
    bool positive = round_to_doubles(&g, ap_clipped_sigma(conjunction), w.hbr, conjunction->hbr, how, axes);
    return warnings | (positive ? 0 : APPULSE_WARN_COVARIANCE_REPAIRED | AP_VARIANCE_CLIPPED);
}

bool ap_principal_axes(const bounded mean[3], const ap_bounded_vec3 covariance[3], bounded hbr,
                       ap_projection how, ap_axes *axes) {
    gaussian g = {.size = how.is_ball ? 3 : 2};
    for (int i = 0; i < g.size; i++) {
        g.mean[i] = mean[i];
        for (int j = 0; j <= i; j++)
            g.covariance[i][j] = g.covariance[j][i] = covariance[i].at[j];
    }
    diagonalise(&g);
    return round_to_doubles(&g, NAN, hbr, bounded_double(hbr), how, axes);
}

appulse_status appulse_conjunction_pc(const appulse_conjunction *conjunction,
                                      const appulse_pc_options *options, appulse_scaled *pc,
                                      unsigned *warnings) {
    *pc = (appulse_scaled){{NAN, 0, 1}, 0};
    if (!ap_default_rounding())
        return APPULSE_UNSUPPORTED;
    if (appulse_conjunction_fault(conjunction))
        return APPULSE_BAD_INPUT;
    ap_axes axes;
    ap_projection how = {.square = options && options->region == APPULSE_REGION_SQUARE};
    unsigned found = ap_project(conjunction, NULL, how, &axes);
    if (found & AP_NO_AXES)
        return APPULSE_OUT_OF_RANGE;
    appulse_status status = ap_pc_of_doubles(&axes.numbers, false, options, pc);
    if (status != APPULSE_OK && status != APPULSE_WIDE)
        return status;
    ap_allow_for_slack(&axes, options, pc);
    if (warnings)
        *warnings = found & ~(unsigned)AP_VARIANCE_CLIPPED;
    return pc->mantissa.hi > (1 + WIDE_BOUNDS) * pc->mantissa.lo ? APPULSE_WIDE : status;
}
