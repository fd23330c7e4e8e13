#include "risk/long/passage.h"

#include "arith/dispatch.h"

enum { MOST_PERIODS = 1000, SAMPLES_A_SIDE = 12 };
/* Objects that part by this share of the orbit's radius meet again in another conjunction, which has a
 * message of its own. */
#define SEPARATE_CONJUNCTION 0.01
#define LARGEST_SHIFT 1e30 /* in metres; its square is the largest variance that is accepted */

static vec3 mean_position(const ap_cloud *cloud, double time) {
    return ap_equinoctial_at(&cloud->mean, cloud->mean.elements, time, NULL).r;
}

/* Where the automatic interval ends on the way to `limit`. */
static double find_end(const ap_passage *passage, double limit) {
    double last = 0;
    bool parting = false;
    for (int i = 0; i <= SAMPLES_A_SIDE; i++) {
        double time = limit * i / SAMPLES_A_SIDE;
        vec3 first = mean_position(&passage->clouds[0], time),
             second = mean_position(&passage->clouds[1], time);
        double apart = vec3_norm(vec3_sub(second, first));
        if (parting && apart < last &&
            last > SEPARATE_CONJUNCTION * fmin(vec3_norm(first), vec3_norm(second)))
            return limit * (i - 1) / SAMPLES_A_SIDE;
        parting = i > 0 && apart >= last;
        last = apart;
    }
    return limit;
}

static appulse_status refuse(ap_passage *passage, appulse_status status, const char *fault) {
    passage->fault = fault;
    return status;
}

double ap_shorter_period(const ap_passage *passage) {
    return 2 * M_PI /
           fmax(passage->clouds[0].mean.elements[AP_EQ_RATE], passage->clouds[1].mean.elements[AP_EQ_RATE]);
}

static appulse_status set_interval(ap_passage *passage) {
    appulse_long_options *o = &passage->options;
    double period = ap_shorter_period(passage);
    passage->automatic = o->start == 0 && o->end == 0;
    if (passage->automatic) {
        o->start = find_end(passage, -period / 2);
        o->end = find_end(passage, period / 2);
    }
    if (fmax(-o->start, o->end) > MOST_PERIODS * period)
        return refuse(passage, APPULSE_OUT_OF_RANGE, "the interval reaches past 1000 revolutions");
    return APPULSE_OK;
}

static appulse_status take_options(ap_passage *passage) {
    appulse_long_options *o = &passage->options;
    if (o->mu == 0)
        o->mu = 1e9 * APPULSE_MU_EARTH;
    if (!ap_mu_valid(o->mu))
        return refuse(passage, APPULSE_BAD_INPUT, "the central body's GM is out of range");
    if (!(isfinite(o->end - o->start) && (o->start < o->end || (o->start == 0 && o->end == 0))))
        return refuse(passage, APPULSE_BAD_INPUT, "the interval must be finite, and end after it starts");
    for (size_t i = 0; i < sizeof o->reserved / sizeof *o->reserved; i++)
        if (o->reserved[i])
            return refuse(passage, APPULSE_BAD_INPUT, "a reserved option is not zero");
    if (!ap_simd_resolve(&o->simd))
        return refuse(passage, APPULSE_UNSUPPORTED, "the vector path does not run on this processor");
    return APPULSE_OK;
}

static appulse_status take_density(ap_passage *passage, const ap_density *density) {
    for (int k = 0; k < 2; k++)
        if (!(vec3_norm(vec3_load(density->shift[k])) < LARGEST_SHIFT))
            return refuse(passage, APPULSE_BAD_INPUT, "a shift by the density error is out of range");
    passage->correlated = true;
    passage->warnings |= ap_correlate(passage->clouds, density, passage->mix);
    return APPULSE_OK;
}

appulse_status ap_passage_of(const appulse_conjunction *conjunction, const ap_density *density,
                             const appulse_long_options *options, ap_passage *passage) {
    *passage = (ap_passage){.hbr = conjunction->hbr};
    if (options)
        passage->options = *options;
    appulse_status status = take_options(passage);
    if (status != APPULSE_OK)
        return status;
    appulse_ball ball;
    if (appulse_conjunction_ball(conjunction, &ball, &passage->warnings) != APPULSE_OK)
        return refuse(passage, APPULSE_BAD_INPUT, appulse_conjunction_fault(conjunction));
    for (int i = 0; i < 2; i++) {
        const char *fault = ap_cloud_of(&conjunction->objects[i], passage->options.mu, &passage->clouds[i],
                                        &passage->warnings);
        if (fault)
            return refuse(passage, APPULSE_OUT_OF_RANGE, fault);
    }
    status = density ? take_density(passage, density) : APPULSE_OK;
    return status == APPULSE_OK ? set_interval(passage) : status;
}

static int report_done(void *passage, double share) {
    (void)share;
    return ap_passage_cancelled(passage, 1);
}

ap_passage ap_passage_afterwards(const ap_passage *passage) {
    ap_passage copy = *passage;
    copy.options.progress = report_done;
    copy.options.context = (void *)passage;
    return copy;
}

const char *appulse_long_fault(const appulse_conjunction *conjunction, const appulse_long_options *options) {
    ap_passage passage;
    ap_passage_of(conjunction, NULL, options, &passage);
    return passage.fault;
}
