/* The true probability of the decimals in a message or a row, in Arb. It calls nothing of the library. */
#ifndef TESTS_SUPPORT_WRITTEN_ORACLE_H
#define TESTS_SUPPORT_WRITTEN_ORACLE_H

#include "support/arb_all.h"
#include "support/written.h"

/** How a probability was found, and the shape of its problem. */
typedef struct {
    bool by_quadrature;
    double condition; /**< The largest variance over the smallest, in the plane or the ball. */
} written_route;

/** A decimal of any length and exponent, as a ball that holds it. Fails the test if it is not one. */
void written_read(arb_t x, const char *decimal, slong bits);

/** The rotation from GCRF to EME2000, by rows: the frame bias of IAU 2000. */
void written_frame_bias(arb_ptr matrix, slong bits);

/** Whether each covariance is proved positive definite, leaving out the axes of zero variance. With density
 *  terms g, that is asked of C - g g^T. */
bool written_is_definite(const written_message *message);

/** A ball that holds Pc, and aims at `goal` correct bits. It may be far wider, or infinite. */
written_route written_message_pc(arb_t pc, const written_message *message, slong goal);
written_route written_row_pc(arb_t pc, const written_row *row, slong goal);

#endif
