/* Whether the plane model holds. Most encounters are one straight pass through the point where the clouds
 * overlap most, and a second plane, drawn there, confirms the first. Any other is integrated in full. */
#include <stdlib.h>

#include "arith/numerics/symmetric.h"
#include "risk/long/long.h"
#include "risk/long/models.h"
#include "risk/long/peaks.h"
#include "risk/long/revolutions.h"

/* The relative difference from the full integral at which the plane model has failed. */
#define INVALID_DIFFERENCE 0.10
/* A difference between the two planes that stays safely below that, even with the errors tolerated below. */
#define CONFIRMED_DIFFERENCE 0.05
/* The relative error that any one departure from a straight pass may suggest before the integral is run. */
#define TOLERATED_ERROR 0.015
#define NEGLIGIBLE APPULSE_CHECK_FLOOR

static bool differ(double a, double b, double by) {
    return !(fmax(a, b) < NEGLIGIBLE) && !(fmax(a, b) <= (1 + by) * fmin(a, b));
}

static double plane_pc(const appulse_plane *plane) {
    appulse_enclosure pc;
    appulse_pc(plane, &pc);
    return pc.value;
}

/* The encounter plane of the linearised clouds, normal to their relative velocity at contact. */
static appulse_plane plane_at(const ap_passage *passage, const ap_overlap *o) {
    vec3 normal = vec3_unit(o->blurred.velocity), axes[2];
    axes[0] = vec3_unit(vec3_cross(normal, fabs(normal.x) < 0.6 ? (vec3){1, 0, 0} : (vec3){0, 1, 0}));
    axes[1] = vec3_cross(normal, axes[0]);
    double variances[2], vectors[AP_SYMMETRIC_SIZE][AP_SYMMETRIC_SIZE];
    for (int pass = 0; pass < 2; pass++) { /* the second pass makes the small variance accurate */
        ap_symmetric covariance = {.size = 2};
        for (int k = 0; k < AP_DEVIATES; k++) {
            vec3 slope = {o->linear.slopes[0][k], o->linear.slopes[1][k], o->linear.slopes[2][k]};
            double x = vec3_dot(slope, axes[0]), y = vec3_dot(slope, axes[1]);
            covariance.at[0][0] += x * x;
            covariance.at[0][1] = covariance.at[1][0] += x * y;
            covariance.at[1][1] += y * y;
        }
        ap_symmetric_eigen(&covariance, variances, vectors);
        vec3 first = axes[0], second = axes[1];
        for (int i = 0; i < 2; i++)
            axes[i] = vec3_add(vec3_scale(first, vectors[i][0]), vec3_scale(second, vectors[i][1]));
    }
    vec3 miss = vec3_load(o->linear.mean);
    double thinnest = 1e-4 * passage->hbr;
    return (appulse_plane){sqrt(fmax(variances[0], thinnest * thinnest)),
                           sqrt(fmax(variances[1], thinnest * thinnest)), vec3_dot(miss, axes[0]),
                           vec3_dot(miss, axes[1]), passage->hbr};
}

/* The straight pass through the best sample. */
typedef struct {
    ap_overlap overlap;
    ap_sample sample;
    vec3 drift; /* of the contact, in deviations a second */
    appulse_plane plane;
    double pc;
} straight_pass;

static void find_pass(const ap_passage *passage, const ap_peaks *peaks, straight_pass *pass) {
    const ap_sample *best = &peaks->samples[peaks->best];
    const ap_conditional *c = &pass->overlap.blurred;
    ap_overlap_at(passage, best->time, best->deviates, peaks->cutoff, &pass->overlap);
    vec3 drift = ap_whiten(c, c->velocity);
    double delay = vec3_dot(c->contact, drift) / vec3_dot(drift, drift);
    if (fabs(delay) < best->time_per_radian)
        ap_overlap_at(passage, best->time + delay, best->deviates, peaks->cutoff, &pass->overlap);
    pass->sample = ap_sample_of(passage, &pass->overlap);
    pass->drift = vec3_scale(ap_whiten(c, c->velocity), -1);
    pass->plane = plane_at(passage, &pass->overlap);
    pass->pc = plane_pc(&pass->plane);
}

/* Compares the rate at every sample with that of the straight pass. Returns APPULSE_CAUSE_ bits. */
static unsigned compare_samples(const ap_peaks *peaks, const straight_pass *pass) {
    const ap_sample *peak = &pass->sample;
    double whole = 0, misfit = 0, other_times = 0, span_before = 0;
    unsigned causes = 0;
    for (const ap_sample *s = peaks->samples;; s = &peaks->samples[s->next]) {
        double span = s->length > 0 ? peaks->samples[s->next].time - s->time : 0;
        double weight = (span_before + span) / 2, since = s->time - peak->time;
        vec3 contact = vec3_add(pass->overlap.blurred.contact, vec3_scale(pass->drift, since));
        if (weight > 0 && (!s->settled || s == peaks->samples || s->next < 0))
            causes |= APPULSE_CAUSE_SLOW;
        if (weight > 0 && vec3_norm(contact) > peaks->cutoff) {
            other_times += weight * s->rate;
        } else if (weight > 0) {
            double rate =
                peak->rate * exp((peak->distance * peak->distance - vec3_dot(contact, contact)) / 2);
            whole += weight * rate;
            misfit += weight * fabs(s->rate - rate);
        }
        span_before = span;
        if (s->next < 0)
            break;
    }
    /* The blur hides part of a change in the miss from the samples, but not from the true density. */
    double hidden = 1 + fmin(pow(pass->plane.hbr / (2 * pass->plane.sigma_y), 2), 100);
    if (!(misfit * hidden <= 2 * TOLERATED_ERROR * whole))
        causes |= APPULSE_CAUSE_SLOW;
    return causes |
           (other_times <= TOLERATED_ERROR * fmax(pass->pc, NEGLIGIBLE) ? 0 : APPULSE_CAUSE_ELSEWHEN);
}

/* Paths cross the sphere in directions that differ by an angle. That raises the mean speed by about the
 * angle's square, and blurs the sphere's outline by the angle times its radius. */
static unsigned compare_directions(const ap_passage *passage, const straight_pass *pass) {
    const ap_conditional *c = &pass->overlap.blurred;
    double speed = vec3_norm(c->velocity);
    double sharpness = passage->hbr / pass->plane.sigma_y * sqrt(1 - 2 * log(fmax(pass->pc, NEGLIGIBLE)));
    double spread = sqrt(c->noise[0][0] + c->noise[1][1] + c->noise[2][2]) / speed;
    double turn = passage->hbr / (pass->sample.time_per_radian * speed);
    return (pow(spread * (1 + sharpness), 2) <= TOLERATED_ERROR ? 0 : APPULSE_CAUSE_VELOCITY) |
           (turn * (1 + sharpness) <= 4 * TOLERATED_ERROR ? 0 : APPULSE_CAUSE_SLOW);
}

/* Gives the APPULSE_CAUSE_ bits for which the plane's `pc` may be wrong. */
static appulse_status find_doubts(const ap_passage *passage, double pc, unsigned *causes) {
    ap_peaks peaks;
    double cutoff = ap_long_cutoff(fmax(pc, NEGLIGIBLE), 0.1 * TOLERATED_ERROR) + 1;
    appulse_status status = ap_find_peaks(passage, 0, cutoff, &peaks);
    bool any = false;
    for (int i = 0; i < peaks.count; i++)
        any = any || peaks.samples[i].length > 0;
    *causes = any || pc >= NEGLIGIBLE ? APPULSE_CAUSE_CURVED : 0;
    if (status == APPULSE_OK && any && peaks.best >= 0) {
        straight_pass pass;
        find_pass(passage, &peaks, &pass);
        *causes = compare_samples(&peaks, &pass) | compare_directions(passage, &pass);
        if (differ(pass.pc, pc, CONFIRMED_DIFFERENCE) ||
            ap_overlap_error(passage, &pass.overlap) > TOLERATED_ERROR)
            *causes |= APPULSE_CAUSE_CURVED;
        if (*causes && fabs(pass.sample.time) > 0.1 * pass.sample.time_per_radian)
            *causes |= APPULSE_CAUSE_ELSEWHEN;
    }
    if (status == APPULSE_OK &&
        ap_peaks_second_crossing(passage, &peaks).likelihood > AP_LEAST_SECOND_CROSSING)
        *causes |= APPULSE_CAUSE_CURVED;
    free(peaks.samples);
    return status;
}

static appulse_status check_plane(const ap_passage *passage, double pc, appulse_long *result) {
    unsigned causes = 0;
    appulse_status status = passage->hbr > 0 ? find_doubts(passage, pc, &causes) : APPULSE_OK;
    if (status != APPULSE_OK || !causes)
        return status;
    appulse_long full;
    status = ap_long_integrate(passage, &full);
    if (status != APPULSE_OK)
        return status;
    if (differ(full.pc, pc, INVALID_DIFFERENCE)) {
        *result = full;
        result->warnings |= APPULSE_WARN_SHORT_MODEL_INVALID;
        result->causes = causes;
    } else if (full.error > INVALID_DIFFERENCE * fmax(full.pc, NEGLIGIBLE)) {
        result->warnings |= APPULSE_WARN_SHORT_MODEL_UNCHECKED;
    } else if (full.pc >= NEGLIGIBLE) {
        result->warnings |= full.warnings; /* a plane that agrees with the integral shares its doubts */
    }
    return APPULSE_OK;
}

/* A stated interval can leave out a whole pass, of which its ends then show nothing. */
static appulse_status look_outside(const appulse_conjunction *conjunction, const ap_density *density,
                                   const ap_passage *stated, double pc, appulse_long *result) {
    appulse_long_options options = {.mu = stated->options.mu, .simd = stated->options.simd};
    ap_passage automatic;
    appulse_status status = ap_passage_of(conjunction, density, &options, &automatic);
    if (status != APPULSE_OK ||
        (stated->options.start <= automatic.options.start && automatic.options.end <= stated->options.end))
        return status;
    appulse_long whole = {.pc = pc};
    status = check_plane(&automatic, pc, &whole);
    double within = isnan(result->pc) ? pc : result->pc;
    if (whole.pc > within && differ(whole.pc, within, INVALID_DIFFERENCE))
        result->warnings |= APPULSE_WARN_LONG_TRUNCATED;
    return status;
}

appulse_status ap_check_plane(const appulse_conjunction *conjunction, const ap_density *density,
                              const appulse_plane *plane, const appulse_long_options *options,
                              bool look_around, appulse_long *result) {
    appulse_long found = {NAN, NAN, NAN, NAN, NAN, NAN, 0, 0};
    ap_passage passage;
    appulse_status status = ap_passage_of(conjunction, density, options, &passage);
    if (status == APPULSE_OUT_OF_RANGE) {
        found.warnings |= APPULSE_WARN_SHORT_MODEL_UNCHECKED;
        status = APPULSE_OK;
    } else if (status == APPULSE_OK) {
        found.warnings |= passage.warnings;
        found.start = passage.options.start;
        found.end = passage.options.end;
        double pc = plane_pc(plane);
        status = check_plane(&passage, pc, &found);
        if (status == APPULSE_OK && look_around)
            status = passage.automatic
                         ? ap_weigh_revolutions(&passage, isnan(found.pc) ? pc : found.pc, &found.warnings)
                         : look_outside(conjunction, density, &passage, pc, &found);
    }
    if (status == APPULSE_OK)
        *result = found;
    return status;
}

appulse_status appulse_check_short_model(const appulse_conjunction *conjunction,
                                         const appulse_long_options *options, appulse_long *result) {
    appulse_plane plane;
    unsigned warnings;
    appulse_status status = appulse_conjunction_plane(conjunction, &plane, &warnings);
    if (status == APPULSE_OK)
        status = ap_check_plane(conjunction, NULL, &plane, options, true, result);
    if (status == APPULSE_OK && !(result->warnings & APPULSE_WARN_SHORT_MODEL_INVALID))
        result->warnings |= warnings;
    return status;
}
