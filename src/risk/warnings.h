/* The warnings on a risk. Their codes are stable, and docs/pc.md or docs/models.md explains each. */
#ifndef AP_RISK_WARNINGS_H
#define AP_RISK_WARNINGS_H

#include <appulse/long.h>

/** More bits, above the public APPULSE_WARN_ ones. */
enum {
    AP_WARN_COVARIANCE_UNUSABLE = 1 << 16,
    AP_WARN_COVARIANCE_DEFAULT = 1 << 17,
    AP_WARN_NOT_EARTH = 1 << 18,
    AP_WARN_NOT_PROVED = 1 << 19,
    AP_WARN_MISS_MISMATCH = 1 << 20,
    AP_WARN_WIDE = 1 << 21,
    AP_WARN_DILUTED = 1 << 22,
    AP_WARN_NO_MAXIMUM = 1 << 23,
    AP_WARN_NO_GRADIENT = 1 << 24,
    AP_WARN_INCOMPLETE = 1 << 25,
    AP_WARN_STATE_SIZE = 1 << 26,
    AP_WARN_COVARIANCE_SIZE = 1 << 27,
    AP_WARN_STATED_PC = 1 << 28,
    AP_WARN_DENSITY_MATTERS = 1 << 29,
    AP_WARN_NO_DENSITY_TERMS = 1 << 30
};

typedef struct {
    unsigned bit;
    const char *code, *words;
} ap_warning;

/** In the order in which they are shown, and ended by a zero bit. */
extern const ap_warning ap_risk_warnings[];

#endif
