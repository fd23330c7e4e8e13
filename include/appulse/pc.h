/** The probability of collision, with proved bounds: the Gaussian measure of a disc or a ball.
 *
 *  Lengths are in any one unit. These functions allocate nothing, do no I/O and do bounded work.
 *  The bounds cover truncation, rounding, underflow and the elementary functions (docs/proofs/).
 *  They need the default rounding mode; in another, or with subnormals flushed, the status is
 *  APPULSE_UNSUPPORTED. A pointer may be NULL only where that is stated.
 */
#ifndef APPULSE_PC_H
#define APPULSE_PC_H

#include <appulse/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An encounter, on the principal axes of the combined covariance in the encounter plane. Either axis may
 *  be the wider one. All five numbers are finite, and in one unit of length. */
typedef struct {
    double sigma_x, sigma_y; /**< The standard deviations of the relative position; above 0. */
    double x, y;             /**< The predicted miss along the same axes. */
    double hbr; /**< The hard-body radius, which is the sum of both objects' radii; at least 0. */
} appulse_plane;

/** The same in three dimensions, for the probability of overlap at one instant. */
typedef struct {
    double sigma_x, sigma_y, sigma_z, x, y, z, hbr;
} appulse_ball;

/** A computed `value` with proved bounds: lo <= exact <= hi, and lo <= value <= hi. */
typedef struct {
    double value, lo, hi;
} appulse_enclosure;

/** An enclosure times 2^exponent, for probabilities below the range of a double. */
typedef struct {
    appulse_enclosure mantissa;
    int64_t exponent;
} appulse_scaled;

typedef enum {
    APPULSE_PC_AUTO = 0,   /**< The series where it is short, else the contour. */
    APPULSE_PC_SERIES = 1, /**< The positive series. Its width grows to 1e-8; APPULSE_WIDE past 2^22 terms. */
    APPULSE_PC_CONTOUR = 2 /**< The saddle-point contour; its cost does not depend on the case. */
} appulse_pc_method;

typedef enum {
    APPULSE_REGION_DISC = 0,
    APPULSE_REGION_SQUARE = 1 /**< Around the disc, along the principal axes. Planes only. */
} appulse_region;

typedef struct {
    appulse_pc_method method;
    appulse_region region; /**< What the density is integrated over. */
    appulse_simd simd;
    int reserved[5]; /**< Must be zero. */
} appulse_pc_options;

/** Encloses the probability that the miss vector lies within `hbr` of the origin.
 *
 *  The bounds are always proved. Their relative width is below 1e-12, which is proved for ordinary encounters
 *  and tested for the rest (docs/proofs/series.md). On underflow `lo` is 0 and `hi` is tiny.
 *
 *  @param plane The encounter.
 *  @param pc    Receives the probability. After any refusal in this header, it is {NaN, 0, 1}.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT for a number outside its range in appulse_plane; or
 *          APPULSE_UNSUPPORTED in another rounding mode.
 */
APPULSE_API appulse_status appulse_pc(const appulse_plane *plane, appulse_enclosure *pc);

/** appulse_pc for `count` planes on the calling thread, with the same bits and many times the speed.
 *
 *  @param count    The number of planes; may be 0.
 *  @param planes   The encounters.
 *  @param pcs      Receives `count` probabilities.
 *  @param statuses Receives the status that appulse_pc gives for each plane; may be NULL.
 *  @return The first status that is not APPULSE_OK, if any. The other planes are still done.
 */
APPULSE_API appulse_status appulse_pc_batch(size_t count, const appulse_plane *planes, appulse_enclosure *pcs,
                                            appulse_status *statuses);

/** Encloses the natural logarithm of the probability; minus infinity for a radius of zero.
 *
 *  @param plane  The encounter.
 *  @param log_pc Receives the logarithm, which does not underflow.
 *  @return As appulse_pc, or APPULSE_WIDE when the logarithm is below about -8e17; `lo` is then minus
 *          infinity. After a refusal `*log_pc` is {NaN, -infinity, 0}.
 */
APPULSE_API appulse_status appulse_pc_log(const appulse_plane *plane, appulse_enclosure *log_pc);

/** appulse_pc_batch with options, and with results that do not underflow.
 *
 *  @param count    The number of planes; may be 0.
 *  @param planes   The encounters.
 *  @param options  The method, the region and the vector path; NULL for the defaults.
 *  @param pcs      Receives `count` probabilities, each with its own exponent.
 *  @param statuses Receives a status for each plane; may be NULL.
 *  @return As appulse_pc_batch. A plane has APPULSE_WIDE when the probability is below 2^(-2^60), or when
 *          a forced series is too long. An unknown method or region gives APPULSE_BAD_INPUT, and a vector
 *          path that does not run here APPULSE_UNSUPPORTED.
 */
APPULSE_API appulse_status appulse_pc_scaled(size_t count, const appulse_plane *planes,
                                             const appulse_pc_options *options, appulse_scaled *pcs,
                                             appulse_status *statuses);

/** Encloses the probability that a relative position in three dimensions lies within `hbr` of the origin.
 *
 *  @param ball    The deviations, the miss and the radius, with the ranges of appulse_plane.
 *  @param options The method and the vector path; NULL for the defaults.
 *  @param pc      Receives the probability.
 *  @return As for one plane of appulse_pc_scaled. APPULSE_REGION_SQUARE gives APPULSE_UNSUPPORTED.
 */
APPULSE_API appulse_status appulse_pc_ball(const appulse_ball *ball, const appulse_pc_options *options,
                                           appulse_scaled *pc);

/** Estimates the derivative of log P with respect to each field, into the field of the same name.
 *
 *  Multiply it by P for the derivative of P itself; that of the logarithm stays finite where P underflows.
 *  With each derivative multiplied by its own field, the error is about 1e-14 of the largest, or of 1. As P
 *  nears 1 that can grow by up to 1/(1 - P), and where P is 1 to within rounding, all five are 0.
 *
 *  @param plane    The encounter.
 *  @param gradient Receives the five derivatives, per unit of length. It is untouched after a refusal.
 *  @return APPULSE_OK; APPULSE_BAD_INPUT as for appulse_pc, and for a radius of zero; APPULSE_UNSUPPORTED in
 *          another rounding mode; or APPULSE_OUT_OF_RANGE when P is below 2^(-2^60) or a derivative does
 *          not fit a double.
 */
APPULSE_API appulse_status appulse_pc_log_gradient(const appulse_plane *plane, appulse_plane *gradient);

/** appulse_pc_log_gradient in three dimensions.
 *
 *  @param ball     The deviations, the miss and the radius.
 *  @param gradient Receives the seven derivatives, per unit of length. It is untouched after a refusal.
 *  @return As appulse_pc_log_gradient.
 */
APPULSE_API appulse_status appulse_pc_ball_log_gradient(const appulse_ball *ball, appulse_ball *gradient);

/** What the published algorithm gives. The three bounds are relative. */
typedef struct {
    appulse_scaled pc;   /**< Its value, widened by `tail_bound` and `full_bound`. */
    int64_t terms;       /**< The number of terms that were summed. */
    double tail_bound;   /**< On the terms left out. */
    double linear_bound; /**< On rounding, to first order. */
    double full_bound;   /**< On rounding; may be infinite. */
} appulse_serra;

/** The order-4 recurrence of Serra, Arzelier, Joldes, Lasserre, Rondepierre and Salvy (2016), for comparison.
 *
 *  Its enclosure is not proved here: it rests on the published analysis alone (docs/proofs/published.md).
 *  appulse_pc_scaled gives a proved one.
 *
 *  @param plane  The encounter.
 *  @param terms  The number of terms to sum, up to 10^7; 0 for the published a priori count.
 *  @param result Receives the probability and its bounds.
 *  @return APPULSE_OK; APPULSE_WIDE when the bounds pass 1e-6; APPULSE_BAD_INPUT as for appulse_pc, and for
 *          `terms` out of range; APPULSE_UNSUPPORTED in another rounding mode; or APPULSE_OUT_OF_RANGE when
 *          the radius is below 1e-30 standard deviations, or it or the miss is above 4e7 of them.
 */
APPULSE_API appulse_status appulse_pc_serra(const appulse_plane *plane, int64_t terms, appulse_serra *result);

/** Converts a scaled enclosure to plain doubles, with the bounds rounded outward.
 *
 *  @param pc A result of one of the functions above.
 *  @return The probability; on underflow `lo` is 0 and `hi` is tiny. It is {NaN, 0, 1} for an exponent
 *          beyond +-2^62, or when it would have to be rounded in a mode other than the default.
 */
APPULSE_API appulse_enclosure appulse_scaled_plain(const appulse_scaled *pc);

/** Encloses the natural logarithm of a scaled enclosure.
 *
 *  @param pc A result of one of the functions above.
 *  @return The logarithm. It is {NaN, -infinity, 0} for an exponent beyond +-2^62, or in a rounding mode
 *          other than the default.
 */
APPULSE_API appulse_enclosure appulse_scaled_log(const appulse_scaled *pc);

#ifdef __cplusplus
}
#endif
#endif
