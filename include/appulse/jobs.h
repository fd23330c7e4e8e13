/** The work of the program's commands, from inputs to result records. In libappulse-io.
 *
 *  Each function takes `count` inputs, options, and a listener (appulse/records.h). The options and the
 *  listener may be NULL. An option has the meaning of the command's flag, by whose name diagnostics call it.
 *  A job writes no file, other than a nameless temporary one where it says so. Each returns:
 *
 *  - APPULSE_OK, with or without warnings;
 *  - APPULSE_INCOMPLETE when some input was refused, after doing the rest;
 *  - APPULSE_BAD_INPUT when there is no input, or the options are out of range, do not go together, or
 *    have a `reserved` field that is not zero;
 *  - APPULSE_FAILED or APPULSE_NO_MEMORY when the work could not go on;
 *  - APPULSE_CANCELLED when a function of the listener asked to stop.
 *
 *  Each status but the first and the last comes with at least one diagnostic that gives the cause.
 */
#ifndef APPULSE_JOBS_H
#define APPULSE_JOBS_H

#include <appulse/long.h>
#include <appulse/meet.h>
#include <appulse/records.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A length or a time that is converted to the unit of the input. {0, 0} means that it is not given. */
typedef struct {
    double value;
    /** The size of its unit in metres or seconds, so that {5, 1000} is 5 km. With 0 or APPULSE_OWN_UNIT the
     *  value is in the input's own unit; the latter can say that a value of 0 is meant. */
    double unit;
} appulse_amount;

#define APPULSE_OWN_UNIT (-1.0)

typedef enum {
    APPULSE_MODEL_DEFAULT = 0, /**< The encounter plane, or a ball for a table's row that has three axes. */
    APPULSE_MODEL_SHORT = 1,   /**< The encounter plane. */
    APPULSE_MODEL_INSTANT = 2, /**< Overlap at the time of the states, in three dimensions. */
    APPULSE_MODEL_LONG = 3,    /**< The estimate of appulse_pc_long. */
    APPULSE_MODEL_MC = 4       /**< The Monte Carlo of appulse_pc_mc. */
} appulse_model;

typedef struct {
    appulse_amount hbr; /**< The combined hard-body radius, in place of the input's own. */
    double threshold;   /**< A probability, which adds the column `verdict`; 0 for none. */
    appulse_model model;
    appulse_pc_method method;
    appulse_region region;
    int serra;    /**< Nonzero runs the published recurrence too, and adds its columns. */
    int maximum;  /**< Nonzero adds the largest probability over a scaling of the covariance. */
    int gradient; /**< Nonzero adds the derivatives of the probability. */
    int combine;  /**< Nonzero gives totals instead: of a hit in any event, by its newest message. */
    int no_check; /**< Nonzero leaves out the check of the plane model. */
    /** Seconds from TCA, for the check and the long and Monte Carlo models; both 0 for automatic. */
    double interval_start, interval_end;
    double mu;         /**< The central body's GM in km^3/s^2, as for --mu; 0 for the Earth's. */
    int64_t trials;    /**< For the Monte Carlo, as are the next two; 0 for APPULSE_MC_TRIALS. */
    uint64_t seed;     /**< Any value. */
    double confidence; /**< From 0.5 to below 1; 0 for APPULSE_MC_CONFIDENCE. */
    int threads;       /**< 0 for every core. */
    appulse_simd simd;
    /** Nonzero allows for the error in the atmosphere's density that both objects share. */
    int64_t density_correlation;
    int64_t hbr_from_area; /**< Nonzero takes each object's radius from its AREA_PC, as --hbr area does. */
    /** A table with the columns `id` and `radius`, for the objects whose sizes are known; may be NULL.
     * Neither this nor `hbr_from_area` goes with `hbr`. */
    const appulse_input *radii;
    int64_t reserved[13];
} appulse_assess_job;

/** `appulse pc`: a record for each conjunction, with its risk, warnings and verdict (docs/pc.md).
 *
 *  @param inputs Conjunction data messages, folders of them, or tables of states or of encounter planes.
 */
APPULSE_API appulse_status appulse_run_assess(size_t count, const appulse_input *inputs,
                                              const appulse_assess_job *options,
                                              const appulse_listener *listener);

typedef struct {
    const char *start;   /**< UTC, such as "2026-03-01T12:00" or "now"; NULL for the catalogue's epoch. */
    double span;         /**< Seconds, up to ten years; 0 for 7 days. */
    double distance;     /**< The largest miss to report, in km; 0 for 5. */
    const char *primary; /**< Catalogue numbers joined by commas: screens only these against the rest. */
    const appulse_input *primary_input; /**< The same from a file of numbers or of element sets. */
    /** The combined radius, and each object's standard deviations along R, T and N, in metres from 1e-3 to
     *  1e7. Together they add the probabilities; all 0 for none. */
    double hbr, sigma[3];
    int messages; /**< Nonzero adds the table "messages": the `id` and `text` of a CDM for each approach. */
    int threads;  /**< 0 for every core. */
    appulse_simd simd;
    int64_t no_check; /**< Nonzero takes the plane's probability as the risk, without checking the plane. */
    int64_t reserved[15];
} appulse_screen_job;

/** `appulse screen`: a record for each close approach, in order of time (docs/screen.md).
 *
 *  Records come as they are found. With probabilities they wait for the combined ones, in a temporary file
 *  if there are many. When the inputs leave nothing to screen, no table is started.
 *
 *  @param inputs Element sets, as TLEs or OMMs.
 */
APPULSE_API appulse_status appulse_run_screen(size_t count, const appulse_input *inputs,
                                              const appulse_screen_job *options,
                                              const appulse_listener *listener);

typedef enum {
    APPULSE_CENTRE_SUN = 0,   /**< Lengths are in au, and times in days. */
    APPULSE_CENTRE_EARTH = 1, /**< Lengths are in km, and times in seconds. */
    APPULSE_CENTRE_OTHER = 2  /**< Both are in the table's own units, as `mu` is. */
} appulse_centre;

typedef struct {
    appulse_amount span; /**< How long to search; it must be given. */
    appulse_centre centre;
    double mu; /**< The GM of APPULSE_CENTRE_OTHER, from 1e-60 to 1e60; otherwise 0. */
    /** A number on the axis of the epochs, or a date where they are Julian dates. NULL for the latest epoch.
     */
    const char *start;
    appulse_amount distance;       /**< Reports passes this close, whatever the radii. */
    appulse_amount central_radius; /**< With `merge`; by default the radius of the Sun or the Earth. */
    int all;                       /**< Nonzero gives every pass, not only each pair's first. */
    int merge;    /**< Nonzero merges bodies that touch, and adds the table "final" of those that remain. */
    int overlaps; /**< Nonzero adds the table "overlaps", of the pairs that start within reach. */
    int threads;  /**< 0 for every core. */
    appulse_simd simd;
    int64_t reserved[16];
} appulse_collide_job;

/** `appulse collide`: a record for each pass or merger, in order of time (docs/collide.md).
 *
 *  @param inputs Files of orbits (docs/orbit-files.md).
 */
APPULSE_API appulse_status appulse_run_collide(size_t count, const appulse_input *inputs,
                                               const appulse_collide_job *options,
                                               const appulse_listener *listener);

typedef struct {
    const char *against; /**< "earth", or a body's id or name. NULL when the inputs are tables of pairs. */
    int all;             /**< Nonzero gives a record for every local minimum. */
    int threads;         /**< 0 for every core. */
    appulse_simd simd;
    int64_t reserved[16];
} appulse_moid_job;

/** `appulse moid`: a record for each pair of orbits, with the least distance between them (docs/moid.md).
 *
 *  @param inputs Tables of pairs; with `against`, what appulse_run_collide reads.
 */
APPULSE_API appulse_status appulse_run_moid(size_t count, const appulse_input *inputs,
                                            const appulse_moid_job *options,
                                            const appulse_listener *listener);

typedef struct {
    appulse_meet_method method;
    appulse_amount horizon;    /**< The latest time wanted. */
    int has_after;             /**< Nonzero starts with the meeting that follows the one of these passes: */
    uint64_t after_k, after_l; /**< counted from 0. */
    int64_t count;             /**< How many meetings in a row; 0 for one. */
    int64_t runs;              /**< The size of the ensemble, up to 1e7; 0 for 1000 if there is a `spread`. */
    double spread; /**< The inputs' relative error, below 1. Adds the quantiles of k over an ensemble. */
    uint64_t seed; /**< Of the ensemble. The command's default is 1. */
    int64_t reserved[16];
} appulse_meet_job;

/** `appulse meet`: a record for each meeting of two periodic passes (docs/meet.md).
 *
 *  It cannot be cancelled within one ensemble, which at the largest size takes some seconds.
 *
 *  @param inputs Tables with the columns period1, pass1, period2, pass2 and window.
 */
APPULSE_API appulse_status appulse_run_meet(size_t count, const appulse_input *inputs,
                                            const appulse_meet_job *options,
                                            const appulse_listener *listener);

#ifdef __cplusplus
}
#endif
#endif
