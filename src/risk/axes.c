#include "risk/axes.h"

#include <math.h>

#include "gauss/gauss.h"
#include "risk/plane/maximum.h"
#include "risk/warnings.h"

static bool encloses(appulse_status status) { return status == APPULSE_OK || status == APPULSE_WIDE; }

static appulse_status run_serra(ap_risk *r) {
    appulse_plane plane = ap_plane_of(&r->axes.numbers);
    appulse_status status = r->axes.is_ball ? APPULSE_UNSUPPORTED : appulse_pc_serra(&plane, 0, &r->serra);
    if (encloses(status))
        r->pc = ap_scaled_hull(&r->serra.pc, &r->pc); /* so that the printed bounds rest on our proofs too */
    return status;
}

/* The slack of the covariance is relative, so it is the same at every scale. */
static appulse_scaled find_ceiling(const ap_risk_options *options, const ap_risk *r) {
    appulse_scaled ceiling = {{1, 0, 1}, 0};
    appulse_ball outer;
    if (!ap_outer_numbers(&r->axes, &outer))
        return ceiling;
    appulse_plane plane = ap_plane_of(&outer);
    ap_gauss problem;
    if (r->axes.is_ball ? ap_gauss_from_ball(&outer, &problem) : ap_gauss_from_plane(&plane, &problem))
        ceiling = ap_pc_ceiling_over_scales(&problem, &options->pc, r->maximum.sigma_scale);
    ap_allow_for_covariance(&r->axes, &ceiling);
    return ceiling;
}

static void add_maximum(const ap_risk_options *options, ap_risk *r) {
    appulse_plane plane = ap_plane_of(&r->axes.numbers);
    appulse_status status = r->axes.is_ball ? appulse_pc_ball_max(&r->axes.numbers, &options->pc, &r->maximum)
                                            : appulse_pc_max(&plane, &options->pc, &r->maximum);
    if (status != APPULSE_OK) {
        r->warnings |= AP_WARN_NO_MAXIMUM;
        r->maximum = (appulse_maximum){NAN, {{NAN, NAN, NAN}, 0}};
        r->ceiling = r->maximum.pc;
        return;
    }
    if (r->maximum.sigma_scale < 1 && ap_scaled_below(&r->pc, &r->maximum.pc))
        r->warnings |= AP_WARN_DILUTED;
    if (options->ceiling)
        r->ceiling = find_ceiling(options, r);
}

static void add_gradient(ap_risk *r) {
    appulse_plane plane = ap_plane_of(&r->axes.numbers), s;
    r->log_gradient = (appulse_ball){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    if (r->axes.is_ball ? appulse_pc_ball_log_gradient(&r->axes.numbers, &r->log_gradient)
                        : appulse_pc_log_gradient(&plane, &s))
        r->warnings |= AP_WARN_NO_GRADIENT;
    else if (!r->axes.is_ball)
        r->log_gradient = (appulse_ball){s.sigma_x, s.sigma_y, NAN, s.x, s.y, NAN, s.hbr};
}

appulse_status ap_finish_axes(const ap_risk_options *options, ap_risk *r, appulse_status status) {
    if (encloses(status))
        ap_allow_for_slack(&r->axes, &options->pc, &r->pc);
    if (options->serra && encloses(status))
        status = run_serra(r);
    if (!encloses(status))
        return ap_risk_refuse(r, status,
                              status == APPULSE_OUT_OF_RANGE ? "outside the range of --method serra" : NULL);
    if (status == APPULSE_WIDE || ap_is_wide(&r->pc))
        r->warnings |= AP_WARN_WIDE;
    if (options->maximum)
        add_maximum(options, r);
    if (options->gradient)
        add_gradient(r);
    return APPULSE_OK;
}
