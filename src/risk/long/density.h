/* An error in the forecast density of the atmosphere, which moves both objects of a conjunction together. */
#ifndef AP_RISK_LONG_DENSITY_H
#define AP_RISK_LONG_DENSITY_H

/** Each object's change of position (m) and velocity (m/s) on its own RTN axes, for one standard deviation of
 *  the shared error. The velocity part may be NaN when it is unknown. */
typedef struct {
    double shift[2][6];
} ap_density;

#endif
