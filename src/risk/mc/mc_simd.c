/* One trial in each lane: draws two orbits and follows them through the interval. Nothing is linearised, and
 * the motion is written afresh, so that this checks the integral and does not repeat it. */
#include "risk/mc/mc.h"

#include "risk/mc/normal_draws.h"

enum { KEPLER_STEPS = 40 };
/* The steps close in on the sphere without reaching it, so a hit is a distance within this share of the
 * radius, plus the rounding of a position. */
#define HIT_TOLERANCE 1e-7
#define LOWEST_RADIUS 0.6 /* the fraction of its radius down to which a body may descend in one step */

typedef struct {
    vdouble x, y, z;
} vvec;

typedef struct {
    vdouble rate, longitude, k, h, e, kb, hb;
    vvec f, g; /* the plane's axes, each as long as the semi-major axis */
} orbits;

V_INLINE vvec combine(vvec f, vdouble x, vvec g, vdouble y) {
    return (vvec){v_fma(f.x, x, g.x * y), v_fma(f.y, x, g.y * y), v_fma(f.z, x, g.z * y)};
}

V_INLINE vvec difference(vvec a, vvec b) { return (vvec){a.x - b.x, a.y - b.y, a.z - b.z}; }
V_INLINE vdouble dot(vvec a, vvec b) { return v_fma(a.x, b.x, v_fma(a.y, b.y, a.z * b.z)); }

V_INLINE vvec on_axes(const vec3 axes[3], vdouble x, vdouble y, vdouble z) {
    return (vvec){axes[0].x * x + axes[1].x * y + axes[2].x * z,
                  axes[0].y * x + axes[1].y * y + axes[2].y * z,
                  axes[0].z * x + axes[1].z * y + axes[2].z * z};
}

/* x^(-1/3) for x from 1/16 to 2, by Newton's method from the tangent at 1, which lies below it. */
V_INLINE vdouble inverse_cube_root(vdouble x) {
    vdouble y = (4 - x) * (1 / 3.0);
    for (int i = 0; i < 12; i++) {
        vdouble excess = 1 - x * y * y * y;
        vmask open = v_lt(v_set(1e-15), v_abs(excess));
        if (!v_bits(open))
            break;
        y = v_select(open, y + y * excess * (1 / 3.0), y);
    }
    return y;
}

V_INLINE void draw_six(uint64_t key, vword counter, vdouble deviates[6]) {
    AP_UNROLL
    for (int i = 0; i < 6; i += 2)
        v_normal_pair(key, counter + (uint64_t)i, deviates + i);
}

/* One object's own deviates, by its six rows of the passage's `mix`. */
V_INLINE void draw_mixed(const double mix[][AP_DEVIATES], uint64_t key, vword counter, vdouble deviates[6]) {
    vdouble drawn[AP_DEVIATES];
    draw_six(key, counter, drawn);
    draw_six(key, counter + 6, drawn + 6);
    for (int i = 0; i < 6; i++) {
        deviates[i] = v_set(0);
        for (int j = 0; j < AP_DEVIATES; j++)
            deviates[i] = v_fma(v_set(mix[i][j]), drawn[j], deviates[i]);
    }
}

/* Beyond eight deviations a draw may not be an ellipse; it is then clamped to one. */
V_INLINE orbits draw(const ap_passage *passage, bool correlated, int k, uint64_t key, vword counter) {
    const ap_cloud *cloud = &passage->clouds[k];
    vdouble deviates[6], e[AP_EQ_COUNT];
    if (correlated)
        draw_mixed(passage->mix + (k ? 6 : 0), key, counter, deviates);
    else
        draw_six(key, counter + (k ? 6U : 0U), deviates);
    for (int i = 0; i < AP_EQ_COUNT; i++) {
        e[i] = v_set(0);
        AP_UNROLL
        for (int j = 0; j < 6; j++)
            e[i] = v_fma(v_set(cloud->root[i][j]), deviates[j], e[i]);
        e[i] += cloud->mean.elements[i];
    }
    double mean_rate = cloud->mean.elements[AP_EQ_RATE];
    orbits o = {.rate = v_min(v_max(e[AP_EQ_RATE], v_set(mean_rate / 16)), v_set(2 * mean_rate)),
                .longitude = e[AP_EQ_LONGITUDE]};
    vdouble drawn = v_sqrt(e[AP_EQ_K] * e[AP_EQ_K] + e[AP_EQ_H] * e[AP_EQ_H]);
    vdouble e_scale = 0.999999 / v_max(drawn, v_set(0.999999));
    o.e = e_scale * drawn, o.k = e_scale * e[AP_EQ_K], o.h = e_scale * e[AP_EQ_H];
    vdouble b = 1 / (1 + v_sqrt(1 - o.e * o.e)), p = e[AP_EQ_P], q = e[AP_EQ_Q];
    vdouble root = inverse_cube_root(o.rate * (1 / mean_rate));
    vdouble size = cloud->mean.a * root * root / (1 + p * p + q * q);
    o.kb = o.k * b, o.hb = o.h * b;
    o.f = on_axes(cloud->mean.axes, size * (1 - p * p + q * q), size * 2 * p * q, size * -2 * p);
    o.g = on_axes(cloud->mean.axes, size * 2 * p * q, size * (1 + p * p - q * q), size * 2 * q);
    return o;
}

/* The eccentric longitude, by Halley's method from 0.85 e ahead of the mean one. */
V_INLINE vangle solve_kepler(const orbits *o, vdouble time) {
    vangle f = v_sincos(v_fma(o->rate, time, o->longitude));
    vdouble offset = v_select(v_lt(o->k * f.sin, o->h * f.cos), -0.85 * o->e, 0.85 * o->e);
    f = v_angle_sum(f, v_sincos_small(offset));
    vmask open = v_eq(offset, offset);
    for (int i = 0; i < KEPLER_STEPS && v_bits(open); i++) {
        vdouble e_sin = o->k * f.sin - o->h * f.cos, slope = 1 - (o->k * f.cos + o->h * f.sin);
        vdouble excess = offset - e_sin;
        vdouble step = v_select(open, excess * slope / (0.5 * excess * e_sin - slope * slope), v_set(0));
        offset += step;
        f = v_angle_sum(f, v_sincos_small(step));
        open = v_lt(1e-6 * slope, v_abs(step));
    }
    return f;
}

V_INLINE void state_at(const orbits *o, vangle f, vvec *r, vvec *v) {
    vdouble e_sin = o->k * f.sin - o->h * f.cos, e_cos = o->k * f.cos + o->h * f.sin;
    vdouble anomaly_rate = o->rate / (1 - e_cos);
    *r = combine(o->f, f.cos - o->k + o->hb * e_sin, o->g, f.sin - o->h - o->kb * e_sin);
    *v = combine(o->f, anomaly_rate * (o->hb * e_cos - f.sin), o->g, anomaly_rate * (f.cos - o->kb * e_cos));
}

typedef struct {
    vdouble distance, rate;
    vdouble inverse_w; /* 1 / w, where w^2 bounds the gradient of gravity on both bodies */
    vdouble valid_for; /* that bound holds for this long, before and after */
} separation;

/* The gradient of gravity is 2 mu / r^3. Periapsis bounds it for good, but loosely on an eccentric orbit.
 * There the bound is taken a little below the body, for as long as it needs to sink so far; |r''| is at most
 * e mu / r^2. Lengths are in semi-major axes. */
V_INLINE vdouble bound_gradient(const orbits *o, vangle f, vdouble *valid_for) {
    vdouble radius = 1 - (o->k * f.cos + o->h * f.sin), low = v_max(1 - o->e, LOWEST_RADIUS * radius);
    vmask above = v_lt(1 - o->e, low);
    if (v_bits(above)) {
        vdouble radial_speed = v_abs(o->k * f.sin - o->h * f.cos) / radius, drop = radius - low;
        vdouble time =
            2 * drop /
            (o->rate * (radial_speed + v_sqrt(radial_speed * radial_speed + 2 * drop * o->e / (low * low))));
        *valid_for = v_select(above, v_min(time, *valid_for), *valid_for);
    }
    return 2 * o->rate * o->rate / (low * low * low);
}

V_INLINE separation separation_at(const orbits pair[2], vdouble time) {
    vvec r[2], v[2];
    vdouble gradient = v_set(0), valid_for = v_set(INFINITY);
    AP_UNROLL
    for (int i = 0; i < 2; i++) {
        vangle f = solve_kepler(&pair[i], time);
        state_at(&pair[i], f, &r[i], &v[i]);
        gradient = v_max(gradient, bound_gradient(&pair[i], f, &valid_for));
    }
    vvec apart = difference(r[1], r[0]);
    vdouble distance = v_sqrt(dot(apart, apart));
    return (separation){distance, dot(apart, difference(v[1], v[0])) / v_max(distance, v_set(1e-100)),
                        1 / v_sqrt(gradient), valid_for};
}

/* A time for which the distance d cannot reach the radius. With w^2 the steepest gradient of gravity,
 * d'' >= -w^2 d, so d stays above d cos wt + (d' / w) sin wt. That is a quadratic in tan(wt / 2), and
 * 3 x / (1 + 2 sqrt(1 + x^2)) is just below atan x. */
V_INLINE vdouble safe_step(const separation *s, vdouble direction, double radius) {
    vdouble d = s->distance, rate_over_w = direction * s->rate * s->inverse_w;
    vdouble gap = v_max(d - radius, v_set(0));
    vdouble sum = v_sqrt(rate_over_w * rate_over_w + gap * (d + radius)) + v_abs(rate_over_w);
    vmask closing = v_lt(rate_over_w, v_set(0));
    vdouble rise = v_select(closing, gap, sum), run = v_select(closing, sum, d + radius);
    return v_min(s->inverse_w * 6 * rise / (run + 2 * v_sqrt(run * run + rise * rise)), s->valid_for);
}

/* Walks from the origin to both ends of the interval. A lane turns round as soon as it has reached the first
 * end, and does not wait for the others. */
V_INLINE unsigned find_hits(const ap_passage *passage, const orbits pair[2]) {
    double start = passage->options.start, end = passage->options.end, origin = fmin(fmax(0, start), end);
    double radius = passage->hbr, reach = radius * (1 + HIT_TOLERANCE) + 1e-15 * passage->clouds[0].mean.a;
    double least_step = 1e-15 * fmax(-start, end); /* so that the time always moves */
    separation s = separation_at(pair, v_set(origin));
    vmask hit = v_le(s.distance, v_set(reach));
    vdouble back = origin - safe_step(&s, v_set(-1), radius);
    vdouble time = v_set(origin), direction = v_set(1);
    for (vmask open = v_not(hit);;) {
        vdouble step = safe_step(&s, direction, radius);
        time = v_select(open, time + direction * v_max(step, v_set(least_step)), time);
        vmask turning = v_lt(v_set(end), time);
        time = v_select(turning, back, time);
        direction = v_select(turning, v_set(-1), direction);
        open = v_and(open, v_le(v_set(start), time));
        if (!v_bits(open))
            return v_bits(hit);
        s = separation_at(pair, v_select(open, time, v_set(origin)));
        hit = v_or(hit, v_and(open, v_le(s.distance, v_set(reach))));
        open = v_and(open, v_not(hit));
    }
}

V_INLINE int64_t count_hits(const ap_passage *passage, bool correlated, uint64_t seed, int64_t first,
                            int64_t count) {
    static const uint64_t lanes[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint64_t key = v_random_bits(seed, (vword){0})[0]; /* so that near seeds share no draws */
    int64_t hits = 0;
    for (int64_t done = 0; done < count; done += V_LANES) {
        vword counter = (v_load_words(lanes) + (uint64_t)(first + done)) * AP_DEVIATES;
        const orbits pair[2] = {draw(passage, correlated, 0, key, counter),
                                draw(passage, correlated, 1, key, counter)};
        unsigned wanted = count - done < V_LANES ? (1U << (count - done)) - 1 : V_ALL;
        hits += __builtin_popcount(find_hits(passage, pair) & wanted);
    }
    return hits;
}

/* The loop is compiled twice, so that independent orbits pay nothing for the mixing. */
int64_t AP_SIMD_NAME(ap_mc_hits)(const ap_passage *passage, uint64_t seed, int64_t first, int64_t count) {
    return passage->correlated ? count_hits(passage, true, seed, first, count)
                               : count_hits(passage, false, seed, first, count);
}
