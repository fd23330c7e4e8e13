#include "risk/risk.h"

#include <float.h>
#include <math.h>

#include "arith/elementary.h"
#include "gauss/gauss.h"
#include "risk/axes.h"
#include "risk/doubts.h"
#include "risk/long/models.h"
#include "risk/plane/covariance.h"
#include "risk/plane/encounter.h"
#include "risk/plane/worst.h"
#include "risk/warnings.h"

/* An estimated error of this share of the value says only that the method has broken down. */
#define BROKEN_DOWN 0.5

/* One conjunction on its way to a risk. */
typedef struct {
    const appulse_conjunction *conjunction;
    const ap_circumstances *told; /* may be NULL */
    const ap_risk_options *options;
    bool unusable[2]; /* each object's covariance */
    ap_risk *r;
} assessment;

const char *ap_basis_name(ap_basis basis) {
    static const char *const names[] = {[AP_PROVED] = "proved",
                                        [AP_ESTIMATED] = "estimated",
                                        [AP_SAMPLED] = "sampled",
                                        [AP_WORST_CASE] = "worst-case"};
    return names[basis];
}

const char *ap_verdict_name(ap_verdict verdict) {
    static const char *const names[] = {
        [AP_NO_VERDICT] = "", [AP_ABOVE] = "above", [AP_BELOW] = "below", [AP_UNDECIDED] = "undecided"};
    return names[verdict];
}

ap_verdict ap_verdict_on(const appulse_scaled *pc, double threshold) {
    if (!(threshold > 0))
        return AP_NO_VERDICT;
    /* A bound on one side of a normal double is on that side of every decimal that rounds to it. */
    double step = threshold <= DBL_MIN ? DBL_TRUE_MIN : 0;
    appulse_scaled level = {{threshold, threshold - step, threshold + step}, 0};
    return ap_scaled_below(&level, pc) ? AP_ABOVE : ap_scaled_below(pc, &level) ? AP_BELOW : AP_UNDECIDED;
}

static appulse_scaled range_of(const appulse_long *estimate) {
    double pc = estimate->pc, error = pc > 0 && estimate->error > BROKEN_DOWN * pc ? 1 : estimate->error;
    return (appulse_scaled){{pc, fmax(pc - error, 0), fmin(pc + error, 1)}, 0};
}

/* The value to act on is that of the model asked for, unless the check has found the plane wrong. */
static void choose_risk(const ap_risk_options *options, ap_risk *r) {
    r->risk = ap_plane_failed(r) ? range_of(&r->estimate) : r->pc;
    /* The clouds may have had their density terms shortened to fit, and then differ for that reason alone. */
    if (ap_plane_failed(r) && r->correlated && r->estimate.warnings & APPULSE_WARN_COVARIANCE_REPAIRED)
        r->risk = ap_scaled_hull(&r->risk, &r->pc);
    bool estimated = options->model == AP_MODEL_LONG || ap_plane_failed(r) || r->repaired;
    r->basis = options->model == AP_MODEL_MC ? AP_SAMPLED : estimated ? AP_ESTIMATED : AP_PROVED;
}

void ap_risk_of_axes(size_t count, ap_risk *risks, const ap_risk_options *options) {
    appulse_plane planes[AP_RISK_BATCH];
    appulse_scaled pcs[AP_RISK_BATCH];
    appulse_status statuses[AP_RISK_BATCH];
    size_t plane_count = 0;
    for (size_t i = 0; i < count; i++)
        if (!risks[i].axes.is_ball)
            planes[plane_count++] = ap_plane_of(&risks[i].axes.numbers);
    if (plane_count > 0)
        appulse_pc_scaled(plane_count, planes, &options->pc, pcs, statuses);
    for (size_t i = 0, plane = 0; i < count; i++) {
        ap_risk *r = &risks[i];
        appulse_status status = APPULSE_OK;
        r->status = APPULSE_OK, r->fault = r->advice = r->unchecked = NULL;
        r->warnings = options->correlated ? AP_WARN_NO_DENSITY_TERMS : 0;
        r->repaired = r->correlated = false;
        r->miss = r->speed = NAN;
        r->estimate.start = r->estimate.end = 0;
        if (r->axes.is_ball) {
            status = appulse_pc_ball(&r->axes.numbers, &options->pc, &r->pc);
        } else if (plane < plane_count) {
            r->pc = pcs[plane];
            status = statuses[plane++];
        }
        if (ap_follows_orbits(options)) {
            ap_risk_refuse(r, APPULSE_UNSUPPORTED, NULL);
        } else if (ap_finish_axes(options, r, status) == APPULSE_OK) {
            choose_risk(options, r);
            r->verdict = ap_verdict_on(&r->risk, options->threshold);
        }
    }
}

static const ap_written *written_of(const assessment *a) { return a->told ? &a->told->written : NULL; }
static const ap_density *density_of(const assessment *a) {
    return a->r->correlated ? &a->told->density : NULL;
}
static bool any_unusable(const assessment *a) { return a->unusable[0] || a->unusable[1]; }

static appulse_status find_axes(const assessment *a) {
    ap_risk *r = a->r;
    unsigned found =
        ap_project(a->conjunction, written_of(a), ap_projection_for(a->options, r->correlated), &r->axes);
    if (r->correlated && found & AP_VARIANCE_CLIPPED) { /* the terms take away more than there is */
        r->correlated = false;
        found = ap_project(a->conjunction, written_of(a), ap_projection_for(a->options, false), &r->axes);
    }
    if (found & AP_NO_AXES)
        return ap_risk_refuse(r, APPULSE_OUT_OF_RANGE,
                              "the relative speed is too small for a plane, or a position and a velocity "
                              "are too nearly parallel for an RTN frame");
    r->warnings |= found & ~(unsigned)AP_VARIANCE_CLIPPED;
    r->repaired = found & APPULSE_WARN_COVARIANCE_REPAIRED;
    return APPULSE_OK;
}

static appulse_status compare_miss(const assessment *a) {
    ap_risk *r = a->r;
    if (!ap_contradicts_miss(a->conjunction, a->told ? a->told->stated_miss : NAN, &r->miss, &r->speed))
        return APPULSE_OK;
    /* Two measured positions are never equal to the last digit: these were filled in or copied. */
    if (r->miss == 0)
        return ap_risk_refuse(
            r, APPULSE_BAD_INPUT,
            "both objects have the same position, against the stated MISS_DISTANCE: a state is missing");
    r->warnings |= AP_WARN_MISS_MISMATCH;
    return APPULSE_OK;
}

static bool knows_gravity(const assessment *a) {
    return !a->told || a->told->about_earth || a->options->motion.mu > 0;
}

/* Why the orbits cannot be followed, or NULL. */
static const char *orbit_fault(const assessment *a, const appulse_conjunction *conjunction) {
    return knows_gravity(a) ? appulse_long_fault(conjunction, &a->options->motion)
                            : "ORBIT_CENTER is not the Earth; give its GM with --mu";
}

static appulse_status follow_orbits(const assessment *a) {
    const ap_risk_options *options = a->options;
    ap_risk *r = a->r;
    const char *fault = orbit_fault(a, a->conjunction);
    if (fault)
        return ap_risk_refuse(r, APPULSE_BAD_INPUT, fault);
    appulse_status status;
    if (options->model == AP_MODEL_LONG) {
        status = ap_pc_long(a->conjunction, density_of(a), &options->motion, &r->estimate);
        r->pc = range_of(&r->estimate);
    } else {
        appulse_mc mc = {0};
        status = ap_pc_mc(a->conjunction, density_of(a), &options->motion, &options->sampling, &mc);
        r->pc = (appulse_scaled){{mc.pc, mc.confidence_lo, mc.confidence_hi}, 0};
        r->estimate = (appulse_long){.start = mc.start, .end = mc.end, .warnings = mc.warnings};
        r->hits = mc.hits;
    }
    r->warnings |= r->estimate.warnings | AP_WARN_NOT_PROVED;
    return status == APPULSE_OK ? APPULSE_OK : ap_risk_refuse(r, status, NULL);
}

/* Checks the plane of that conjunction, and keeps the warnings that are not `ignored`. */
static appulse_status check_plane(const assessment *a, const appulse_conjunction *conjunction,
                                  const ap_axes *axes, unsigned ignored) {
    const ap_risk_options *options = a->options;
    ap_risk *r = a->r;
    appulse_plane plane = ap_plane_of(&axes->numbers);
    if (!options->check || axes->is_ball ||
        (options->screening && ap_is_plainly_straight(conjunction, &plane)))
        return APPULSE_OK;
    appulse_status status = knows_gravity(a)
                                ? ap_check_plane(conjunction, density_of(a), &plane, &options->motion,
                                                 !options->screening, &r->estimate)
                                : APPULSE_BAD_INPUT;
    if (status == APPULSE_CANCELLED || status == APPULSE_NO_MEMORY)
        return ap_risk_refuse(r, status, NULL);
    r->warnings |=
        status == APPULSE_OK ? r->estimate.warnings & ~ignored : APPULSE_WARN_SHORT_MODEL_UNCHECKED;
    if (r->warnings & APPULSE_WARN_SHORT_MODEL_UNCHECKED) {
        const char *fault = orbit_fault(a, conjunction);
        r->unchecked = fault ? fault : "the long-encounter estimate is too rough";
    }
    return APPULSE_OK;
}

static appulse_status use_axes(const assessment *a) {
    ap_risk *r = a->r;
    appulse_status status = find_axes(a);
    if (status == APPULSE_OK)
        status = ap_finish_axes(a->options, r,
                                ap_pc_of_doubles(&r->axes.numbers, r->axes.is_ball, &a->options->pc, &r->pc));
    return status == APPULSE_OK && !any_unusable(a) ? check_plane(a, a->conjunction, &r->axes, 0) : status;
}

/* The ceiling holds for the plane or the ball. So there is none where the plane fails for the worst case, or
 * where the model that was asked for does without one. */
static appulse_status assume_the_worst(const assessment *a) {
    const unsigned made_up = APPULSE_WARN_COVARIANCE_REPAIRED | APPULSE_WARN_COVARIANCE_PLACEHOLDER |
                             APPULSE_WARN_VARIANCE_ZERO | APPULSE_WARN_NO_VELOCITY_COVARIANCE;
    ap_risk *r = a->r;
    bool follows = ap_follows_orbits(a->options);
    ap_worst_case worst = {.pc = 0, .ceiling = 1};
    if (!follows || !ap_geometry_fault(a->conjunction, true))
        ap_find_worst_case(a->conjunction, written_of(a), a->unusable, ap_projection_for(a->options, false),
                           &a->options->pc, &worst);
    if (!follows && check_plane(a, &worst.conjunction, &worst.axes, made_up) != APPULSE_OK)
        return r->status;
    double estimate = follows ? r->pc.mantissa.value : ap_plane_failed(r) ? r->estimate.pc : NAN;
    r->risk = (appulse_scaled){{fmax(worst.pc, estimate), 0, isnan(estimate) ? worst.ceiling : 1}, 0};
    r->basis = AP_WORST_CASE;
    r->warnings |= AP_WARN_COVARIANCE_UNUSABLE;
    return APPULSE_OK;
}

/* A variance of zero may mean "unknown", so it carries a verdict of `below` only as far as an unusable
 * covariance would. */
static appulse_status doubt_zero_variances(const assessment *a) {
    ap_risk worst = *a->r;
    assessment unknown = {a->conjunction, a->told, a->options, {a->unusable[0], a->unusable[1]}, &worst};
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < 3; i++)
            unknown.unusable[k] = unknown.unusable[k] || !ap_entry_counts(&a->conjunction->objects[k], i, i);
    if (unknown.unusable[0] == a->unusable[0] && unknown.unusable[1] == a->unusable[1])
        return APPULSE_OK;
    if (assume_the_worst(&unknown) != APPULSE_OK)
        return ap_risk_refuse(a->r, worst.status, worst.fault);
    appulse_enclosure plain = appulse_scaled_plain(&a->r->risk);
    a->r->risk = (appulse_scaled){{plain.value, plain.lo, fmax(plain.hi, worst.risk.mantissa.hi)}, 0};
    return APPULSE_OK;
}

static void withhold_verdict(ap_risk *r) {
    r->risk = (appulse_scaled){{appulse_scaled_plain(&r->risk).value, 0, 1}, 0};
    r->basis = r->basis == AP_PROVED ? AP_ESTIMATED : r->basis;
}

/* Turning a covariance can hide a negative variance, or spread an Earth-sized one over three axes. */
static bool was_unusable(const ap_circumstances *told, int object, unsigned *warnings) {
    if (!told || !told->turned[object])
        return false;
    appulse_object written = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            written.covariance[i][j] = told->unturned[object][i][j];
    bool unusable = ap_covariance_is_unusable(&written);
    *warnings |= ap_prepare_covariance(&written) & APPULSE_WARN_COVARIANCE_PLACEHOLDER;
    return unusable;
}

static appulse_status assess(const appulse_conjunction *conjunction, const ap_circumstances *told,
                             const ap_risk_options *options, ap_risk *r) {
    *r = (ap_risk){.axes.numbers = {NAN, NAN, NAN, NAN, NAN, NAN, conjunction->hbr},
                   .warnings = told ? told->warnings : 0};
    if (!ap_default_rounding())
        return ap_risk_refuse(r, APPULSE_UNSUPPORTED, NULL);
    const char *fault = ap_geometry_fault(conjunction, options->model == AP_MODEL_SHORT);
    if (fault) {
        r->advice = ap_geometry_fault(conjunction, false) ? NULL : "use --model long";
        return ap_risk_refuse(r, APPULSE_BAD_INPUT, fault);
    }
    assessment a = {conjunction, told, options, {false, false}, r};
    for (int k = 0; k < 2; k++)
        a.unusable[k] =
            was_unusable(told, k, &r->warnings) || ap_covariance_is_unusable(&conjunction->objects[k]);
    const bool correlated = options->correlated && told && told->has_density && !any_unusable(&a);
    r->correlated = correlated && ap_density_fits(conjunction, &told->density);
    if (compare_miss(&a) != APPULSE_OK ||
        (ap_follows_orbits(options) ? follow_orbits : use_axes)(&a) != APPULSE_OK)
        return r->status;
    if (!any_unusable(&a))
        choose_risk(options, r);
    if ((any_unusable(&a) && assume_the_worst(&a) != APPULSE_OK) || doubt_zero_variances(&a) != APPULSE_OK)
        return r->status;
    if (options->correlated && !r->correlated)
        r->warnings |= AP_WARN_NO_DENSITY_TERMS;
    /* Terms that had to be left out are either wrong, or make the risk quite unlike the one found. */
    if (told && (ap_doubt_sizes(conjunction, told, options, r) || told->unsound_frame ||
                 ap_misses_wider_than_stated(conjunction, told->stated_miss) || r->correlated != correlated))
        withhold_verdict(r);
    r->verdict = ap_verdict_on(&r->risk, options->threshold);
    return APPULSE_OK;
}

/* Warns when the density terms, which were not asked for, would give another verdict. A Monte Carlo takes too
 * long to repeat, so the long model stands in for it on both sides. */
static appulse_status try_correlation(const appulse_conjunction *conjunction, const ap_circumstances *told,
                                      const ap_risk_options *options, ap_risk *r) {
    ap_risk_options other = {.model = options->model == AP_MODEL_MC ? AP_MODEL_LONG : options->model,
                             .check = ap_plane_failed(r),
                             .threshold = options->threshold,
                             .pc = {.region = options->pc.region, .simd = options->pc.simd},
                             .motion = options->motion};
    ap_risk without = *r, with;
    appulse_status status =
        options->model == AP_MODEL_MC ? assess(conjunction, told, &other, &without) : APPULSE_OK;
    other.correlated = true;
    if (status == APPULSE_OK)
        status = assess(conjunction, told, &other, &with);
    if (status == APPULSE_OK && with.verdict != without.verdict)
        r->warnings |= AP_WARN_DENSITY_MATTERS;
    return status == APPULSE_CANCELLED || status == APPULSE_NO_MEMORY ? ap_risk_refuse(r, status, NULL)
                                                                      : APPULSE_OK;
}

appulse_status ap_risk_of(const appulse_conjunction *conjunction, const ap_circumstances *circumstances,
                          const ap_risk_options *options, ap_risk *risk) {
    if (assess(conjunction, circumstances, options, risk) != APPULSE_OK || !circumstances)
        return risk->status;
    if (ap_contradicts_stated_pc(conjunction, circumstances, options, risk))
        risk->warnings |= AP_WARN_STATED_PC;
    bool may_change = circumstances->has_density && !options->correlated && options->threshold > 0 &&
                      risk->basis != AP_WORST_CASE;
    return may_change ? try_correlation(conjunction, circumstances, options, risk) : APPULSE_OK;
}
