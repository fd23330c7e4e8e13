/* The functions of appulse/long.h, for objects that may share an error in the density of the atmosphere.
 * A NULL `density` means that their errors are independent. */
#ifndef AP_RISK_LONG_MODELS_H
#define AP_RISK_LONG_MODELS_H

#include <appulse/long.h>
#include <stdbool.h>

#include "risk/long/density.h"

/** As appulse_pc_long. */
appulse_status ap_pc_long(const appulse_conjunction *conjunction, const ap_density *density,
                          const appulse_long_options *options, appulse_long *result);

/** As appulse_pc_mc. */
appulse_status ap_pc_mc(const appulse_conjunction *conjunction, const ap_density *density,
                        const appulse_long_options *options, const appulse_mc_options *sampling,
                        appulse_mc *result);

/** As appulse_check_short_model, for the probability of the disc in `plane`. Only with `look_around`
 *  does it warn of risk outside the interval. */
appulse_status ap_check_plane(const appulse_conjunction *conjunction, const ap_density *density,
                              const appulse_plane *plane, const appulse_long_options *options,
                              bool look_around, appulse_long *result);

#endif
