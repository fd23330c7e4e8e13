/* Three steps, each for what the one before could not rule out: a walk along the mean orbits, the search for
 * peaks where they come within reach of each other, and the integral where the peaks are high enough. */
#include "risk/long/revolutions.h"

#include <stdlib.h>

#include "risk/long/entries.h"
#include "risk/long/flux.h"
#include "risk/long/peaks.h"

#define LEFT_OUT 0.01     /* the share of the notable probability that a pass may leave out */
#define ROUGH_SHARE 0.01  /* a stretch whose rough probability is under this share of it is not integrated */
#define NEAR 2.0          /* a stretch lasts while the mean orbits are within this multiple of the reach */
#define LOWEST_RADIUS 0.6 /* the fraction of its radius down to which a body may descend in one step */

typedef struct {
    const ap_passage *passage;
    double notable; /* the probability that is warned of */
    double cutoff;  /* in deviations */
    double reach;   /* mean orbits that are farther apart leave the clouds beyond the cutoff */
    double sum;     /* the probability found so far */
} survey;

static double eccentricity(const ap_cloud *cloud) {
    const double *e = cloud->mean.elements;
    return sqrt(e[AP_EQ_K] * e[AP_EQ_K] + e[AP_EQ_H] * e[AP_EQ_H]);
}

/* A bound on the position's standard deviation within `span` of time 0. Each element's deviation is
 * multiplied by the most that it moves the body anywhere on the orbit, in semi-major axes. */
static double widest(const ap_cloud *cloud, double span) {
    double variances[AP_EQ_COUNT] = {0}, drift = 0;
    for (int j = 0; j < 6; j++) {
        drift += cloud->root[AP_EQ_LONGITUDE][j] * cloud->root[AP_EQ_RATE][j];
        for (int i = 0; i < AP_EQ_COUNT; i++)
            variances[i] += cloud->root[i][j] * cloud->root[i][j];
    }
    double longitude = variances[AP_EQ_LONGITUDE] + span * (2 * fabs(drift) + span * variances[AP_EQ_RATE]);
    double e = eccentricity(cloud), fastest = sqrt((1 + e) / (1 - e));
    double size = 2 * sqrt(variances[AP_EQ_RATE]) / (3 * cloud->mean.elements[AP_EQ_RATE]);
    return cloud->mean.a *
           (fastest * sqrt(longitude) + (2 * fastest + 2) * sqrt(variances[AP_EQ_K] + variances[AP_EQ_H]) +
            (1 + e) * (size + 2 * sqrt(variances[AP_EQ_Q] + variances[AP_EQ_P])));
}

/* Says whether the mean orbits are near at `time`, and gives the step to the next look. If they are not near,
 * they stay out of reach for that long. With w^2 the steepest gradient of gravity, their distance d has
 * d'' >= -w^2 d, so it stays above d cos wt + (d' / w) sin wt. */
static bool look(const survey *s, double time, double *step) {
    ap_kepler_state states[2];
    double mu = s->passage->options.mu, lowest = INFINITY, valid_for = INFINITY;
    for (int k = 0; k < 2; k++) {
        const ap_cloud *cloud = &s->passage->clouds[k];
        states[k] = ap_equinoctial_at(&cloud->mean, cloud->mean.elements, time, NULL);
        double radius = vec3_norm(states[k].r), low = cloud->mean.a * (1 - eccentricity(cloud));
        if (low < LOWEST_RADIUS * radius) { /* it sinks no faster than the speed of escape */
            low = LOWEST_RADIUS * radius;
            valid_for = fmin(valid_for, (radius - low) * sqrt(low / (2 * mu)));
        }
        lowest = fmin(lowest, low);
    }
    vec3 apart = vec3_sub(states[1].r, states[0].r);
    double d = vec3_norm(apart), inverse_w = lowest * sqrt(lowest / (2 * mu)), angle = 1;
    bool near = d < NEAR * s->reach;
    if (!near) {
        double rise = inverse_w * vec3_dot(apart, vec3_sub(states[1].v, states[0].v)) / d;
        double gap = d - s->reach, sum = sqrt(rise * rise + gap * (d + s->reach)) + fabs(rise);
        angle = 2 * atan(rise < 0 ? gap / sum : sum / (d + s->reach));
    }
    *step = fmin(angle * inverse_w, valid_for);
    return near;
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
    appulse_status status = APPULSE_OK;
    while (time < end && s->sum < s->notable && status == APPULSE_OK) {
        double start = time, step = 0;
        while (time < end && look(s, time, &step))
            time = fmin(time + step, end);
        if (time > start)
            status = add_stretch(s, start, time);
        time = fmax(time + step, nextafter(time, INFINITY));
    }
    return status;
}

appulse_status ap_weigh_revolutions(const ap_passage *passage, double within, unsigned *warnings) {
    double notable = fmax(within * AP_NEIGHBOURS_SHARE / (1 - AP_NEIGHBOURS_SHARE), AP_NEIGHBOURS_FLOOR);
    if (!passage->automatic || passage->hbr == 0 || within + notable > 1)
        return APPULSE_OK;
    double span = AP_NEIGHBOURING_PERIODS * ap_shorter_period(passage);
    double cutoff = hypot(ap_long_cutoff(notable, LEFT_OUT), 2); /* the blur can add 4 to its square */
    double width = widest(&passage->clouds[0], span) + widest(&passage->clouds[1], span);
    survey s = {passage, notable, cutoff, passage->hbr + cutoff * width, 0};
    appulse_status status = walk(&s, passage->options.end, span);
    if (status == APPULSE_OK)
        status = walk(&s, -span, passage->options.start);
    if (s.sum >= notable)
        *warnings |= APPULSE_WARN_OTHER_REVOLUTIONS;
    return status;
}
