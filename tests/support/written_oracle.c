#include "support/written_oracle.h"

#include <string.h>

#include "support/gauss_oracle.h"
#include "support/testing.h"

/* The geometry has this many bits more than twice the goal, for what cancels in it. */
enum { SPARE_BITS = 160, MOST_SWEEPS = 20 };

/* Every matrix here is 3 by 3, stored by rows. */
#define AT(matrix, i, j) ((matrix) + 3L * (i) + (j))

void written_read(arb_t x, const char *decimal, slong bits) {
    if (arb_set_str(x, decimal, bits) != 0 || !arb_is_finite(x))
        fail_msg("\"%s\" is not a decimal", decimal);
}

static void add_length(arb_t metres, const written_length *length, slong bits) {
    arb_ptr t = _arb_vec_init(2);
    written_read(t, length->number, bits);
    written_read(t + 1, length->unit->metres, bits);
    arb_addmul(metres, t, t + 1, bits);
    _arb_vec_clear(t, 2);
}

static void cross(arb_ptr product, arb_srcptr a, arb_srcptr b, slong bits) {
    for (int i = 0; i < 3; i++) {
        arb_mul(product + i, a + (i + 1) % 3, b + (i + 2) % 3, bits);
        arb_submul(product + i, a + (i + 2) % 3, b + (i + 1) % 3, bits);
    }
}

static void normalise(arb_ptr v, slong bits) {
    arb_t scale;
    arb_init(scale);
    arb_dot(scale, NULL, 0, v, 1, v, 1, 3, bits);
    arb_rsqrt(scale, scale, bits);
    _arb_vec_scalar_mul(v, v, 3, scale, bits);
    arb_clear(scale);
}

/* v becomes M v. */
static void apply(arb_srcptr M, arb_ptr v, slong bits) {
    arb_ptr product = _arb_vec_init(3);
    for (int i = 0; i < 3; i++)
        arb_dot(product + i, NULL, 0, AT(M, i, 0), 1, v, 1, 3, bits);
    _arb_vec_set(v, product, 3);
    _arb_vec_clear(product, 3);
}

static void transpose(arb_ptr M) {
    for (int i = 0; i < 3; i++)
        arb_swap(AT(M, i, (i + 1) % 3), AT(M, (i + 1) % 3, i));
}

/* A symmetric C becomes M C M^T. */
static void transform(arb_srcptr M, arb_ptr C, slong bits) {
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < 3; i++)
            apply(M, AT(C, i, 0), bits);
        transpose(C);
    }
}

/* As rows: along a, towards b, and along a x b. A position and a velocity give R, T and N. */
static void set_axes(arb_ptr axes, arb_srcptr a, arb_srcptr b, slong bits) {
    _arb_vec_set(axes, a, 3);
    normalise(axes, bits);
    cross(axes + 6, a, b, bits);
    normalise(axes + 6, bits);
    cross(axes + 3, axes + 6, axes, bits);
}

/* The components on axes that are turned by an angle from x towards y. */
static void turn(arb_t x, arb_t y, const arb_t cosine, const arb_t sine, slong bits) {
    arb_t t;
    arb_init(t);
    arb_mul(t, x, cosine, bits);
    arb_addmul(t, y, sine, bits);
    arb_mul(y, y, cosine, bits);
    arb_submul(y, x, sine, bits);
    arb_swap(x, t);
    arb_clear(t);
}

static void read_arcseconds(arb_t radians, const char *decimal, slong bits) {
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, bits);
    written_read(radians, decimal, bits);
    arb_mul(radians, radians, pi, bits);
    arb_div_ui(radians, radians, 180UL * 3600, bits);
    arb_clear(pi);
}

/* R1(-d epsilon) R2(d psi sin epsilon0) R3(d alpha) */
void written_frame_bias(arb_ptr matrix, slong bits) {
    arb_ptr angle = _arb_vec_init(5), sine = angle + 3, cosine = angle + 4;
    read_arcseconds(angle, "-0.0068192", bits);
    arb_neg(angle, angle);
    read_arcseconds(angle + 1, "-0.041775", bits);
    read_arcseconds(sine, "84381.448", bits);
    arb_sin(sine, sine, bits);
    arb_mul(angle + 1, angle + 1, sine, bits);
    read_arcseconds(angle + 2, "-0.0146", bits);
    for (int k = 0; k < 9; k++)
        arb_set_ui(matrix + k, k % 4 == 0);
    for (int axis = 2; axis >= 0; axis--) {
        arb_sin_cos(sine, cosine, angle + axis, bits);
        for (int j = 0; j < 3; j++)
            turn(AT(matrix, (axis + 1) % 3, j), AT(matrix, (axis + 2) % 3, j), cosine, sine, bits);
    }
    _arb_vec_clear(angle, 5);
}

/* In metres and seconds, with an inertial velocity. A GCRF state beside one in EME2000 is taken to EME2000.
 */
static void read_state(arb_ptr state, const written_message *message, int side, slong bits) {
    const char *frame = message->object[side].frame;
    arb_ptr t = _arb_vec_init(9);
    for (int i = 0; i < 6; i++) {
        written_read(state + i, message->object[side].state[i], bits);
        arb_mul_ui(state + i, state + i, 1000, bits);
    }
    if (strncmp(frame, "ITRF", 4) == 0) {
        written_read(t + 2, "7.292115e-5", bits);
        cross(t + 3, t, state, bits);
        _arb_vec_add(state + 3, state + 3, t + 3, 3, bits);
    } else if (strcmp(frame, "GCRF") == 0 && strcmp(message->object[1 - side].frame, "EME2000") == 0) {
        written_frame_bias(t, bits);
        apply(t, state, bits);
        apply(t, state + 3, bits);
    }
    _arb_vec_clear(t, 9);
}

/* V^T diag(sigma^2) V, where the rows of V are the vectors as they are written. */
static void read_eigen(arb_ptr C, const written_object *object, slong bits) {
    arb_ptr V = _arb_vec_init(9);
    _arb_vec_zero(C, 9);
    for (int i = 0; i < 3; i++) {
        written_read(AT(C, i, i), object->eigen[i], bits);
        arb_sqr(AT(C, i, i), AT(C, i, i), bits);
        for (int j = 0; j < 3; j++)
            written_read(AT(V, j, i), object->eigen[3 + 3 * i + j], bits);
    }
    transform(V, C, bits);
    _arb_vec_clear(V, 9);
}

/* From the frame of an object's covariance to the one that read_state gives. */
static void set_frame_turn(arb_ptr M, const written_message *message, int side, slong bits) {
    const char *from = message->object[side].covariance_frame;
    bool to_eme2000 =
        strcmp(message->object[0].frame, "EME2000") == 0 || strcmp(message->object[1].frame, "EME2000") == 0;
    for (int k = 0; k < 9; k++)
        arb_set_ui(M + k, k % 4 == 0);
    if (strcmp(from, to_eme2000 ? "GCRF" : "EME2000") == 0)
        written_frame_bias(M, bits);
    if (!to_eme2000)
        transpose(M);
}

/* A zero variance discounts its row and column (CCSDS 508.0-B-1, 5.2.8). */
static void read_covariance(arb_ptr C, const written_object *object, slong bits) {
    if (*object->eigen[0]) {
        read_eigen(C, object, bits);
        return;
    }
    for (int i = 0, k = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++, k++) {
            written_read(AT(C, i, j), object->covariance[k], bits);
            arb_set(AT(C, j, i), AT(C, i, j));
        }
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (arb_is_zero(AT(C, i, i)) || arb_is_zero(AT(C, j, j)))
                arb_zero(AT(C, i, j));
}

static void read_density_shift(arb_ptr g, const written_object *object, slong bits) {
    arb_t sigma;
    arb_init(sigma);
    written_read(sigma, object->density_sigma, bits);
    for (int i = 0; i < 3; i++)
        written_read(g + i, object->sensitivity[i], bits);
    _arb_vec_scalar_mul(g, g, 3, sigma, bits);
    arb_clear(sigma);
}

/* C becomes C - a b^T. */
static void subtract_outer(arb_ptr C, arb_srcptr a, arb_srcptr b, slong bits) {
    for (int k = 0; k < 9; k++)
        arb_submul(C + k, a + k / 3, b + k % 3, bits);
}

/* By elimination: every pivot must be positive. */
bool written_is_definite(const written_message *message) {
    const slong bits = SPARE_BITS;
    arb_ptr C = _arb_vec_init(15), g = C + 9, multiples = C + 12;
    bool definite = true;
    for (const written_object *object = message->object; object < message->object + 2; object++) {
        read_covariance(C, object, bits);
        for (int i = 0; i < 3; i++)
            if (arb_is_zero(AT(C, i, i)))
                arb_one(AT(C, i, i));
        if (*object->density_sigma) {
            read_density_shift(g, object, bits);
            subtract_outer(C, g, g, bits);
        }
        for (int i = 0; i < 3; i++) {
            definite = definite && arb_is_positive(AT(C, i, i));
            _arb_vec_set(g, AT(C, i, 0), 3);
            _arb_vec_scalar_div(multiples, g, 3, g + i, bits);
            subtract_outer(C, multiples, g, bits);
        }
    }
    _arb_vec_clear(C, 15);
    return definite;
}

/* A Gaussian in the first `dimension` axes, and the disc, ball or square about the origin. */
typedef struct {
    int dimension;
    bool square;
    slong goal, bits;
    arb_ptr covariance, mean, radius;
} problem;

static problem new_problem(int dimension, bool square, slong goal) {
    arb_ptr numbers = _arb_vec_init(13);
    return (problem){dimension, square, goal, 2 * goal + SPARE_BITS, numbers, numbers + 9, numbers + 12};
}

static void clear_problem(problem *g) { _arb_vec_clear(g->covariance, 13); }

static double middle(const arb_t x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }

/* Jacobi's rotation of axes i and j. A disc or ball allows any rotation, so the tangent is taken as exact,
 * and equal variances do no harm. A square turns with the axes, so its tangent stays a ball. */
static void rotate(problem *g, int i, int j) {
    arb_ptr gap = _arb_vec_init(4), tangent = gap + 1, cosine = gap + 2, sine = gap + 3, C = g->covariance;
    slong bits = g->bits;
    arb_sub(gap, AT(C, i, i), AT(C, j, j), bits);
    arb_mul_2exp_si(gap, gap, -1);
    arb_hypot(tangent, gap, AT(C, i, j), bits);
    if (arf_sgn(arb_midref(gap)) < 0)
        arb_neg(tangent, tangent);
    arb_add(tangent, tangent, gap, bits);
    arb_div(tangent, AT(C, i, j), tangent, bits);
    if (!g->square)
        arb_get_mid_arb(tangent, tangent);
    arb_sqr(cosine, tangent, bits);
    arb_add_ui(cosine, cosine, 1, bits);
    arb_rsqrt(cosine, cosine, bits);
    arb_mul(sine, tangent, cosine, bits);
    for (int k = 0; k < g->dimension; k++)
        turn(AT(C, i, k), AT(C, j, k), cosine, sine, bits);
    for (int k = 0; k < g->dimension; k++)
        turn(AT(C, k, i), AT(C, k, j), cosine, sine, bits);
    turn(g->mean + i, g->mean + j, cosine, sine, bits);
    _arb_vec_clear(gap, 4);
}

static void diagonalise(problem *g) {
    if (g->square) {
        rotate(g, 0, 1);
        return;
    }
    bool turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
        turned = false;
        for (int i = 0; i < g->dimension; i++) {
            for (int j = i + 1; j < g->dimension; j++) {
                if (arb_rel_accuracy_bits(AT(g->covariance, i, j)) > 8 &&
                    !arb_is_zero(AT(g->covariance, i, j))) {
                    rotate(g, i, j);
                    turned = true;
                }
            }
        }
    }
}

/* Drops what is left off the diagonal D. Let e be the sum of the correlations' sizes. The covariance lies
 * between (1 - e) D and (1 + e) D, so its density is everywhere at most q times that of the second, and at
 * least that of the first over q, with q = ((1 + e)/(1 - e))^(3/2). So this widens each variance by a
 * factor 1 +- e, and gives a ball that holds both q and 1/q. */
static void drop_correlations(problem *g, arb_t factor) {
    arb_ptr t = _arb_vec_init(2), widening = t + 1, C = g->covariance;
    arb_one(widening);
    for (int i = 0; i < g->dimension; i++) {
        for (int j = 0; j < i; j++) {
            arb_mul(t, AT(C, i, i), AT(C, j, j), g->bits);
            arb_sqrt(t, t, g->bits);
            arb_div(t, AT(C, i, j), t, g->bits);
            arb_add_error(widening, t);
        }
    }
    for (int i = 0; i < g->dimension; i++)
        arb_mul(AT(C, i, i), AT(C, i, i), widening, g->bits);
    arb_inv(t, widening, g->bits);
    arb_mul(t, t, widening, g->bits);
    arb_sqr(factor, t, g->bits);
    _arb_vec_clear(t, 2);
}

/* The product over the axes of (erfc((|m| - R)/(sigma sqrt 2)) - erfc((|m| + R)/(sigma sqrt 2)))/2. */
static void measure_square(arb_t p, const oracle_ratios *ratios) {
    arb_ptr mean = _arb_vec_init(4), side = mean + 1, near = mean + 2, far = mean + 3;
    slong bits = ratios->bits;
    arb_set_d(p, 0.25);
    for (int i = 0; i < 2; i++) {
        arb_sqrtpos(mean, ratios->mu + i, bits);
        arb_sqrt(side, ratios->p + i, bits);
        arb_sub(near, mean, side, bits);
        arb_add(far, mean, side, bits);
        arb_hypgeom_erfc(near, near, bits / 2);
        arb_hypgeom_erfc(far, far, bits / 2);
        arb_sub(near, near, far, bits);
        arb_mul(p, p, near, bits);
    }
    _arb_vec_clear(mean, 4);
}

/* Of a problem whose covariance is diagonal. */
static written_route measure(arb_t p, const problem *g) {
    oracle_ratios ratios;
    oracle_ratios_init(&ratios, g->dimension, g->bits);
    double least = INFINITY, most = 0;
    bool finite = true;
    for (int i = 0; i < g->dimension; i++) {
        arb_srcptr variance = AT(g->covariance, i, i);
        least = fmin(least, middle(variance)), most = fmax(most, middle(variance));
        arb_ptr ratio[] = {ratios.p + i, ratios.mu + i};
        for (int k = 0; k < 2; k++) {
            arb_sqr(ratio[k], k ? g->mean + i : g->radius, g->bits);
            arb_div(ratio[k], ratio[k], variance, g->bits);
            arb_mul_2exp_si(ratio[k], ratio[k], -1);
        }
        finite = finite && arb_rel_accuracy_bits(ratios.p + i) > g->goal && arb_is_positive(ratios.p + i) &&
                 arb_rel_one_accuracy_bits(ratios.mu + i) > g->goal;
    }
    written_route route = {!g->square && !oracle_series_is_short(&ratios), most / least};
    if (!finite)
        arb_indeterminate(p);
    else if (g->square)
        measure_square(p, &ratios);
    else if (route.by_quadrature)
        oracle_ratios_laplace(p, &ratios, g->goal);
    else
        oracle_ratios_series(p, &ratios, g->goal);
    oracle_ratios_clear(&ratios);
    return route;
}

/* Takes the first two axes normal to the velocity. */
static void project(problem *g, arb_srcptr velocity) {
    arb_ptr axes = _arb_vec_init(12), other = axes + 9;
    int least = 0;
    for (int i = 1; i < 3; i++)
        if (arf_cmpabs(arb_midref(velocity + i), arb_midref(velocity + least)) < 0)
            least = i;
    arb_one(other + least);
    set_axes(axes, velocity, other, g->bits);
    for (int j = 0; j < 3; j++)
        arb_swap(AT(axes, 0, j), AT(axes, 2, j));
    transform(axes, g->covariance, g->bits);
    apply(axes, g->mean, g->bits);
    _arb_vec_clear(axes, 12);
}

written_route written_message_pc(arb_t pc, const written_message *message, slong goal) {
    problem g = new_problem(message->instant ? 3 : 2, message->square, goal);
    slong bits = g.bits;
    arb_ptr states = _arb_vec_init(37), shifts = states + 12, axes = states + 18, C = states + 27;
    arb_ptr factor = states + 36;
    for (int side = 0; side < 2; side++) {
        arb_ptr state = states + 6L * side, shift = shifts + 3L * side;
        read_state(state, message, side, bits);
        set_axes(axes, state, state + 3, bits);
        transpose(axes);
        read_covariance(C, message->object + side, bits);
        if (message->density_correlation) {
            read_density_shift(shift, message->object + side, bits);
            apply(axes, shift, bits);
        }
        if (message->object[side].covariance_frame)
            set_frame_turn(axes, message, side, bits);
        transform(axes, C, bits);
        _arb_vec_add(g.covariance, g.covariance, C, 9, bits);
    }
    subtract_outer(g.covariance, shifts, shifts + 3, bits);
    subtract_outer(g.covariance, shifts + 3, shifts, bits);
    _arb_vec_sub(states, states + 6, states, 6, bits);
    _arb_vec_set(g.mean, states, 3);
    for (int i = 0; i < message->radii; i++)
        add_length(g.radius, message->radius + i, bits);
    if (!message->instant)
        project(&g, states + 3);
    diagonalise(&g);
    drop_correlations(&g, factor);
    written_route route = measure(pc, &g);
    arb_mul(pc, pc, factor, bits);
    _arb_vec_clear(states, 37);
    clear_problem(&g);
    return route;
}

written_route written_row_pc(arb_t pc, const written_row *row, slong goal) {
    problem g = new_problem(row->dimension, row->square, goal);
    for (int i = 0; i < row->dimension; i++) {
        add_length(AT(g.covariance, i, i), row->cell + WRITTEN_SIGMA + i, g.bits);
        arb_sqr(AT(g.covariance, i, i), AT(g.covariance, i, i), g.bits);
        add_length(g.mean + i, row->cell + WRITTEN_MEAN + i, g.bits);
    }
    add_length(g.radius, row->cell + WRITTEN_RADIUS, g.bits);
    written_route route = measure(pc, &g);
    clear_problem(&g);
    return route;
}
