/* The first term of an arithmetic progression that falls in an interval, modulo an integer.
 *
 * Every number here is an integer of at most 2^53, held in a double, and every operation on them is exact
 * (docs/proofs/meeting.md, "The descent"). Doubles, because they divide several times as fast.
 */
#ifndef AP_MEET_LATTICE_H
#define AP_MEET_LATTICE_H

#include <stdbool.h>

#include "arith/ieee.h"

typedef struct {
    double step, modulus; /* 0 <= step < modulus */
} ap_lattice;

typedef struct {
    double count, residue;
    unsigned levels; /* of the continued fraction; set whether or not there is a hit */
} ap_lattice_hit;

/** Finds the least count >= 0 with residue = (start + count * step) mod modulus <= width.
 *  Needs 0 <= start < modulus and width >= 0. False when there is none up to `limit`, which may be infinite.
 */
bool ap_lattice_first(ap_lattice lattice, double start, double width, double limit, ap_lattice_hit *hit);

/** (a + b) mod modulus for a and b in [0, modulus), with no sum above the modulus on the way. */
static inline double ap_lattice_add(ap_lattice lattice, double a, double b) {
    double room = lattice.modulus - b;
    return a >= room ? a - room : a + b;
}

#endif
