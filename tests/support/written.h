/* Messages and rows of tables as the decimals that a user writes: drawn at random, and set out as text.
 * written_oracle.h gives their true probability. */
#ifndef TESTS_SUPPORT_WRITTEN_H
#define TESTS_SUPPORT_WRITTEN_H

#include <stdbool.h>
#include <stdint.h>

enum { WRITTEN_TEXT_SIZE = 16384 };

typedef char written_number[80];

typedef struct {
    const char *name;
    const char *metres; /**< Its exact size, as a decimal. */
} written_unit;

typedef struct {
    written_number number;
    const written_unit *unit;
} written_length;

typedef struct {
    const char *frame;
    written_number state[6];       /**< km and km/s. */
    written_number covariance[6];  /**< The lower triangle by rows, on the object's RTN axes, in m^2. */
    const char *covariance_frame;  /**< If not NULL, the covariance is on this frame's axes instead. */
    written_number eigen[12];      /**< CSIG3EIGVEC3 in that frame; if not empty, it replaces `covariance`. */
    written_number density_sigma;  /**< The density forecast uncertainty; empty when not stated. */
    written_number sensitivity[3]; /**< Of the position to the density, on the RTN axes, in m. */
} written_object;

typedef enum { WRITTEN_KVN, WRITTEN_XML, WRITTEN_JSON_STRINGS, WRITTEN_JSON_NUMBERS } written_syntax;

typedef struct {
    written_object object[2];
    int radii; /**< 1 for the combined radius in a comment, 2 for each object's own. */
    written_length radius[2];
    written_syntax syntax;
    bool instant, square, density_correlation; /**< The options under which it is assessed. */
} written_message;

typedef struct {
    int dimension;
    written_length cell[7];         /**< sigma_x, sigma_y, sigma_z, x, y, z and hbr. */
    const written_unit *heading[7]; /**< All NULL in a table without units. */
    bool square;
} written_row;

enum { WRITTEN_SIGMA = 0, WRITTEN_MEAN = 3, WRITTEN_RADIUS = 6 };

/** Rounding to few digits may leave a covariance indefinite: see written_is_definite. */
void written_draw_message(uint64_t *seed, written_message *message);
void written_draw_row(uint64_t *seed, written_row *row);

void written_message_text(const written_message *message, char text[WRITTEN_TEXT_SIZE]);
void written_row_text(const written_row *row, char text[WRITTEN_TEXT_SIZE]);

#endif
