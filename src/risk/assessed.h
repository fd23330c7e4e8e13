/* What ap_risk_of takes, and what it gives. */
#ifndef AP_RISK_ASSESSED_H
#define AP_RISK_ASSESSED_H

#include <appulse/long.h>
#include <stdbool.h>

#include "risk/long/density.h"
#include "risk/plane/projection.h"

typedef enum { AP_MODEL_SHORT, AP_MODEL_INSTANT, AP_MODEL_LONG, AP_MODEL_MC } ap_model;

/** What stands behind a pair of bounds. */
typedef enum { AP_PROVED, AP_ESTIMATED, AP_SAMPLED, AP_WORST_CASE } ap_basis;

typedef enum { AP_NO_VERDICT, AP_ABOVE, AP_BELOW, AP_UNDECIDED } ap_verdict;

/** All zero asks for the plane's probability and nothing else. */
typedef struct {
    ap_model model;
    bool check; /* of the plane model; where it fails, the risk is the long-encounter value */
    /* For a caller that lists every pass itself, and has many. The check then leaves out other revolutions,
     * and is not made where ap_is_plainly_straight. */
    bool screening;
    bool correlated; /* allows for the error in the density that both objects share */
    bool serra, gradient;
    bool maximum, ceiling; /* over scalings of the covariance: the best that is found, and a proved bound */
    double threshold;      /* 0 for no verdict */
    appulse_pc_options pc;
    appulse_long_options motion;
    appulse_mc_options sampling;
} ap_risk_options;

/** What a message says beside the doubles of its states and covariances. */
typedef struct {
    ap_written written;
    bool has_density; /* both objects have their density terms, here and in `written` */
    ap_density density;
    bool turned[2];           /* an object's covariance was written on other axes than its RTN ones */
    double unturned[2][3][3]; /* and then its position block on those */
    bool about_earth;
    bool unsound_frame;     /* the frame and the centre contradict each other */
    bool states_units[2];   /* an object's position variances come with their unit */
    bool own_radius;        /* the radius is the message's, and not an option's */
    bool stated_is_maximum; /* its method says that the stated Pc is a maximum */
    double stated_miss;     /* metres; NaN when it gives none */
    double stated_pc;       /* NaN when it gives none */
    unsigned warnings;      /* what the reader has found; risk/warnings.h */
} ap_circumstances;

typedef struct {
    appulse_status status;      /* the rest is of use only when this is APPULSE_OK */
    const char *fault, *advice; /* then why not, and what may serve instead; `advice` may be NULL */

    /* The probability to act on. The verdict follows from its bounds alone: a worst case has a lower bound of
     * 0, and data that can carry no verdict have the bounds 0 and 1. */
    appulse_scaled risk;
    ap_basis basis;
    ap_verdict verdict;
    unsigned warnings; /* risk/warnings.h */

    ap_axes axes;
    bool repaired;      /* the bounds on `pc` are for a repaired covariance, not for the one given */
    bool correlated;    /* the shared error in the density was allowed for */
    double miss, speed; /* of a conjunction's states */
    appulse_scaled pc;  /* of the model that was asked for; the long and Monte Carlo bounds are not proved */

    appulse_long estimate; /* from the check or the long model; the Monte Carlo gives only its interval */
    const char *unchecked; /* why the check was not possible, where it was not */
    int64_t hits;
    appulse_serra serra;
    appulse_maximum maximum;
    appulse_scaled ceiling;    /* its `hi` is above the probability at every scale of the covariance */
    appulse_ball log_gradient; /* NaN where there is none */
} ap_risk;

static inline bool ap_follows_orbits(const ap_risk_options *options) {
    return options->model == AP_MODEL_LONG || options->model == AP_MODEL_MC;
}

static inline bool ap_plane_failed(const ap_risk *risk) {
    return risk->warnings & APPULSE_WARN_SHORT_MODEL_INVALID;
}

static inline ap_projection ap_projection_for(const ap_risk_options *options, bool correlated) {
    return (ap_projection){.is_ball = options->model == AP_MODEL_INSTANT,
                           .square = options->pc.region == APPULSE_REGION_SQUARE,
                           .correlated = correlated};
}

/** Records why there is no result, and returns the status. A NULL fault stands for the status's own words. */
static inline appulse_status ap_risk_refuse(ap_risk *risk, appulse_status status, const char *fault) {
    risk->fault = fault ? fault : appulse_status_text(status);
    return risk->status = status;
}

#endif
