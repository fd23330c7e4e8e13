/* The size and shape of an ellipse, from any two or more of a, e, q and Q as they were written. */
#ifndef AP_FORMATS_ORBITS_SHAPE_H
#define AP_FORMATS_ORBITS_SHAPE_H

#include <stdbool.h>

/** A number, and how far the one that was rounded to its digits can lie from it. */
typedef struct {
    double value, doubt;
    bool given;
} ap_written;

/** `value` is what `digits` spells, in any unit. A short number such as 2 or 0.5 is more often exact than
 *  rounded, so the doubt is at most 0.005 times the larger of 1 and the number. */
ap_written ap_written_as(double value, const char *digits);

enum { AP_AXIS, AP_ECCENTRICITY, AP_PERIAPSIS, AP_APOAPSIS, AP_SHAPE_ELEMENTS };

typedef struct {
    double a, e; /* not always those of an ellipse */
    double a_doubt;
    int from[2];     /* the two elements that gave them */
    int at_odds;     /* an element that those two contradict, or -1 */
    double expected; /* its value according to them */
} ap_shape;

/** Takes the first pair that is given, in the order of the elements above, unless it fails to reproduce the
 *  others and a better-conditioned pair agrees with all. False when there is no pair, nor an e of 1 or more.
 */
bool ap_shape_of(const ap_written elements[AP_SHAPE_ELEMENTS], ap_shape *shape);

#endif
