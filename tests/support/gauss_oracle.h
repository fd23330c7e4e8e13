/* The Gaussian measure of a ball in Arb's ball arithmetic, by three routes. Each gives 15 digits or more. */
#ifndef TESTS_SUPPORT_GAUSS_ORACLE_H
#define TESTS_SUPPORT_GAUSS_ORACLE_H

#include "gauss/gauss.h"
#include "support/arb_all.h"

/** The power series; its cost grows with ap_series_peak. */
void oracle_series(arb_t p, const ap_gauss *problem);

/** The inverse Laplace transform along two rays, by Arb's own quadrature. Any range. Far below the range
 *  of the library it gives only the Chernoff bound, as a ball around zero. */
void oracle_laplace(arb_t p, const ap_gauss *problem);

/** The integral over chords, straight from the definition. Two dimensions and mild cases only. */
void oracle_chords(arb_t p, const ap_gauss *problem);

/** The cheaper of the first two. */
void oracle_measure(arb_t p, const ap_gauss *problem);

/** Whether the enclosure is in order, and holds every probability in the ball. */
bool oracle_encloses(const appulse_scaled *pc, const arb_t p);

/** A problem whose numbers are themselves balls, with its axes in any order. */
typedef struct {
    int dimension;
    slong bits; /**< The precision at which to combine them. */
    arb_ptr p;  /**< radius^2 / (2 sigma^2) on each axis; positive. */
    arb_ptr mu; /**< mean^2 / (2 sigma^2) on each axis. */
} oracle_ratios;

void oracle_ratios_init(oracle_ratios *ratios, int dimension, slong bits);
void oracle_ratios_clear(oracle_ratios *ratios);

/** The first two routes on such a problem, aiming at `goal` correct bits. They call nothing of the library.
 */
void oracle_ratios_series(arb_t p, const oracle_ratios *ratios, slong goal);
void oracle_ratios_laplace(arb_t p, const oracle_ratios *ratios, slong goal);

/** Whether the series is the cheaper of the two. */
bool oracle_series_is_short(const oracle_ratios *ratios);

#endif
