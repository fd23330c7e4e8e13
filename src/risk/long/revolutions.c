/* Three steps, each for what the one before could not rule out: a walk along the mean orbits, the search for
 * peaks where they come within reach of each other, and the integral where the peaks are high enough. */
#include "risk/long/revolutions.h"

#include <stdlib.h>

#include "risk/long/entries.h"
#include "risk/long/flux.h"
#include "risk/long/peaks.h"

#define LEFT_OUT 0.01     /* the share of the notable probability that a pass may leave out */
#define ROUGH_SHARE 0.01  /* a stretch whose rough probability is under this share of it is not integrated */
#define NEAR 1.1          /* a stretch lasts while the mean orbits are within this multiple of the reach */
#define LOWEST_RADIUS 0.6 /* the fraction of its radius down to which a body may descend in one step */

/* A bound on the standard deviation of a cloud's position: at time t, `fixed` plus the square root of the
 * polynomial `along` in t. */
typedef struct {
    double fixed, along[3];
    double periapsis; /* of the mean orbit */
} extent;

typedef struct {
    const ap_passage *passage;
    extent extents[2];
    double notable; /* the probability that is warned of */
    double cutoff;  /* in deviations */
    double sum;     /* the probability found so far */
} survey;

static double covariance(const ap_cloud *cloud, int a, int b) {
    double sum = 0;
    for (int j = 0; j < 6; j++)
        sum += cloud->root[a][j] * cloud->root[b][j];
    return sum;
}

/* Each element's deviation is multiplied by the most that it moves the body anywhere on the orbit. */
static extent extent_of(const ap_cloud *cloud) {
    const double *mean = cloud->mean.elements, a = cloud->mean.a;
    double e = hypot(mean[AP_EQ_K], mean[AP_EQ_H]), rate = covariance(cloud, AP_EQ_RATE, AP_EQ_RATE);
    double per_radian = a * sqrt((1 + e) / (1 - e)); /* of mean anomaly, at periapsis */
    double shape = sqrt(covariance(cloud, AP_EQ_K, AP_EQ_K) + covariance(cloud, AP_EQ_H, AP_EQ_H));
    double tilt = 2 * sqrt(covariance(cloud, AP_EQ_Q, AP_EQ_Q) + covariance(cloud, AP_EQ_P, AP_EQ_P));
    double size = 2 * sqrt(rate) / (3 * mean[AP_EQ_RATE]), scale = per_radian * per_radian;
    return (extent){((1 + e) * per_radian + (1 + 2 * e) * a) * shape + (1 + e) * a * (tilt + size),
                    {scale * covariance(cloud, AP_EQ_LONGITUDE, AP_EQ_LONGITUDE),
                     scale * 2 * covariance(cloud, AP_EQ_LONGITUDE, AP_EQ_RATE), scale * rate},
                    a * (1 - e)};
}

/* Mean orbits that are farther apart than this, between two times, leave the clouds beyond the cutoff. */
static double reach_within(const survey *s, double from, double to) {
    double widths[2];
    for (int k = 0; k < 2; k++) {
        const double *along = s->extents[k].along;
        double most = along[0] + fmax(from * (along[1] + from * along[2]), to * (along[1] + to * along[2]));
        widths[k] = s->extents[k].fixed + sqrt(fabs(most));
    }
    double shared = s->passage->correlated ? 2 * widths[0] * widths[1] : 0;
    return s->passage->hbr + s->cutoff * sqrt(widths[0] * widths[0] + widths[1] * widths[1] + shared);
}

/* Says whether the mean orbits are near at `time`, and gives the step to the next look. If they are not near,
 * they stay out of reach for that long. With w^2 the steepest gradient of gravity, their distance d has
 * d'' >= -w^2 d, so it stays above d cos wt + (d' / w) sin wt, which is a quadratic in tan(wt / 2). */
static bool look(const survey *s, double time, double *step) {
    ap_kepler_state states[2];
    double mu = s->passage->options.mu, lowest = INFINITY, valid_for = INFINITY;
    for (int k = 0; k < 2; k++) {
        const ap_equinoctial *mean = &s->passage->clouds[k].mean;
        states[k] = ap_equinoctial_at(mean, mean->elements, time, NULL);
        double radius = vec3_norm(states[k].r), low = s->extents[k].periapsis;
        if (low < LOWEST_RADIUS * radius) { /* it sinks no faster than the speed of escape */
            low = LOWEST_RADIUS * radius;
            valid_for = fmin(valid_for, (radius - low) * sqrt(low / (2 * mu)));
        }
        lowest = fmin(lowest, low);
    }
    vec3 apart = vec3_sub(states[1].r, states[0].r), velocity = vec3_sub(states[1].v, states[0].v);
    double d = vec3_norm(apart), inverse_w = lowest * sqrt(lowest / (2 * mu));
    valid_for = fmin(valid_for, M_PI * inverse_w);
    double reach = reach_within(s, time, time + valid_for);
    if (d < NEAR * reach) { /* any step will do, and a straight pass is over after this one */
        *step = fmin(2 * NEAR * reach / vec3_norm(velocity), fmin(inverse_w, valid_for));
        return true;
    }
    double rise = inverse_w * vec3_dot(apart, velocity) / d, gap = d - reach;
    double sum = sqrt(rise * rise + gap * (d + reach)) + fabs(rise);
    *step = fmin(2 * inverse_w * atan(rise < 0 ? gap / sum : sum / (d + reach)), valid_for);
    return false;
}

/* The trapezoid rule on the blurred rates, which is seldom under a fifth of the integral. */
static appulse_status sum_roughly(const ap_passage *stretch, double cutoff, double *sum) {
    ap_peaks peaks;
    appulse_status status = ap_find_peaks(stretch, 0, cutoff, &peaks);
    *sum = 0;
    for (int i = 0; i < peaks.count && status == APPULSE_OK; i++) {
        const ap_sample *a = &peaks.samples[i];
        if (a->length > 0)
            *sum += (a->rate + peaks.samples[a->next].rate) / 2 * (peaks.samples[a->next].time - a->time);
    }
    free(peaks.samples);
    return status;
}

static double inside_at(const survey *s, double time) {
    ap_overlap overlap;
    ap_flux flux;
    ap_overlap_at(s->passage, time, (const double[AP_DEVIATES]){0}, s->cutoff, &overlap);
    ap_flux_of(&overlap.linear, s->passage->hbr, &flux);
    return ap_flux_inside(&flux);
}

static appulse_status add_stretch(survey *s, double start, double end) {
    ap_passage stretch = ap_passage_afterwards(s->passage);
    stretch.options.start = start;
    stretch.options.end = end;
    double rough;
    appulse_status status = sum_roughly(&stretch, s->cutoff, &rough);
    if (status != APPULSE_OK || rough < ROUGH_SHARE * s->notable)
        return status;
    appulse_long part;
    ap_second_crossing unused;
    status = ap_count_entries(&stretch, s->cutoff, &part, &unused);
    if (status != APPULSE_OK)
        return status;
    /* Pairs that are inside the sphere where the stretch joins the interval are counted in both. */
    const appulse_long_options *interval = &s->passage->options;
    double twice = start == interval->end   ? inside_at(s, start)
                   : end == interval->start ? inside_at(s, end)
                                            : 0;
    s->sum += fmax(part.entries - twice, 0);
    return APPULSE_OK;
}

static appulse_status walk(survey *s, double time, double end) {
    double least_step = 1e-15 * (fabs(time) + fabs(end)); /* so that the time always moves */
    appulse_status status = APPULSE_OK;
    while (time < end && s->sum < s->notable && status == APPULSE_OK) {
        double start = time, step = 0;
        while (time < end && look(s, time, &step))
            time = fmin(time + fmax(step, least_step), end);
        if (time > start)
            status = add_stretch(s, start, time);
        time += fmax(step, least_step);
    }
    return status;
}

appulse_status ap_weigh_revolutions(const ap_passage *passage, double within, unsigned *warnings) {
    double notable = fmax(within * AP_NEIGHBOURS_SHARE / (1 - AP_NEIGHBOURS_SHARE), AP_NEIGHBOURS_FLOOR);
    if (!passage->automatic || passage->hbr == 0 || within + notable > 1)
        return APPULSE_OK;
    double span = AP_NEIGHBOURING_PERIODS * ap_shorter_period(passage);
    double cutoff = hypot(ap_long_cutoff(notable, LEFT_OUT), 2); /* the blur can add 4 to its square */
    survey s = {
        passage, {extent_of(&passage->clouds[0]), extent_of(&passage->clouds[1])}, notable, cutoff, 0};
    appulse_status status = walk(&s, passage->options.end, span);
    if (status == APPULSE_OK)
        status = walk(&s, -span, passage->options.start);
    if (s.sum >= notable)
        *warnings |= APPULSE_WARN_OTHER_REVOLUTIONS;
    return status;
}
