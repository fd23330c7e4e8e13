/** Reads conjunction messages, element sets and orbits into the structures that libappulse takes.
 *
 *  These functions are in libappulse-io. Each finds the format of its input from the content, and streams it
 *  in bounded memory; docs/inputs.md gives the encodings, syntaxes and limits. A bad record is refused with a
 *  diagnostic, and the good ones are still handed over. The locale plays no part.
 *
 *  The library makes the records, and may append fields to them. A record and its texts last only for the
 *  call that hands it over, so copy what you keep. Texts are never NULL, and are empty when the input lacks
 *  them. They are UTF-8, but for `file`, which is the caller's own.
 *
 *  All three functions take the same parameters:
 *  - `input`: a file, standard input or bytes in memory.
 *  - `options`: may be NULL.
 *  - `visit`: told each good record, in the order of the input. Nonzero stops the reading.
 *  - `report`: told each diagnostic; docs/diagnostics.md lists the codes. May be NULL.
 *  - `context`: passed to `visit` and `report`, which are called on the calling thread.
 *
 *  And they return the same statuses:
 *  - APPULSE_OK: nothing was refused. At least one record was handed over, or else a warning said that a
 *    well-formed input has none, as when a query matched nothing.
 *  - APPULSE_INCOMPLETE: a record was refused; or the whole input was, because it cannot be opened, is empty
 *    or is in none of the function's formats.
 *  - APPULSE_CANCELLED: `visit` or the progress function asked to stop. Nothing was called after that.
 *  - APPULSE_BAD_INPUT: `input` or `visit` is NULL, the input has neither a name nor data, an option is out
 *    of range, or a reserved field is not zero. A diagnostic names which, and nothing was read.
 *  - APPULSE_FAILED: the floating-point mode is not the default (docs/c.md), or one of your functions changed
 *    it. The records that were handed over are sound.
 *  - APPULSE_NO_MEMORY: the reading ended early. The records that were handed over are sound.
 */
#ifndef APPULSE_READ_H
#define APPULSE_READ_H

#include <appulse/input.h>
#include <appulse/orbit.h>
#include <appulse/risk.h>
#include <appulse/sgp4.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How much of an appulse_body each record must give. What is not asked for is zero in the record. */
typedef enum {
    APPULSE_READ_BODY = 0,   /**< The orbit, the mean anomaly and the radius; the mass if there is one. */
    APPULSE_READ_MOTION = 1, /**< The orbit and the mean anomaly. */
    APPULSE_READ_ORBIT = 2   /**< The orbit alone, as appulse_moid needs. */
} appulse_read_extent;

typedef struct {
    /** For appulse_read_conjunctions: the combined hard-body radius in metres, finite and positive, to use in
     *  place of the messages' own. With 0, a message that gives no radius is refused. */
    double hbr;
    appulse_read_extent extent; /**< For appulse_read_orbits. */
    /** May be NULL. Told the share of the bytes that is read, or 0 when the size is unknown, at least once in
     *  16 KiB, and every 0.1 s while a pipe or a terminal has nothing to give. */
    appulse_progress progress;
    void *context; /**< Passed to `progress`. */
    int reserved[8];
} appulse_read_options;

/** One conjunction data message (CDM). */
typedef struct {
    const char *file; /**< The input's name. */
    long line;        /**< Of the message's first key, from 1. */
    /** In metres and seconds. Earth-fixed states are made inertial, with the axes that the Earth has at TCA.
     *  Terms of the velocity covariance that the message lacks are NaN. Covariances are as written, or turned
     * to the RTN axes, so they may not be positive definite. */
    appulse_conjunction conjunction;
    /** Where `conjunction.hbr` came from: "option", "comment-hbr", "effective-hbr", "column", or the
     *  objects' own radii, which are "hbr-keyword", "operator-radius" or "exclusion-radius", or two of these
     * joined by "+" (docs/messages.md). */
    const char *hbr_source;
    const char *message_id, *conjunction_id;
    const char *designators[2], *names[2]; /**< OBJECT_DESIGNATOR and OBJECT_NAME. */
    /** The time of closest approach in UTC: a whole modified Julian date, and the seconds since its midnight.
     *  Both are NaN when it is absent, or was left out with a warning. */
    double tca_day, tca_second;
    double creation_day, creation_second; /**< CREATION_DATE, likewise. */
    int about_earth;                      /**< 0 when ORBIT_CENTER names another body. */
    double stated_miss;                   /**< MISS_DISTANCE in metres; NaN when it is absent or flawed. */
    /** COLLISION_PROBABILITY and its method, unchecked. The former is text, since it may lie below the range
     *  of a double. */
    const char *stated_pc, *stated_method;
} appulse_conjunction_record;

typedef int (*appulse_conjunction_record_visitor)(void *context, const appulse_conjunction_record *record);

/** Reads CDMs (CCSDS 508.0, versions 1 and 2) in KVN, XML, JSON or CSV, many to an input, and tables of
 *  states (docs/messages.md).
 *
 *  A message is refused when it lacks a state, a position covariance, a known frame or a radius, or leaves
 *  one of them in doubt. A flaw in any other field of the record is a warning.
 *
 *  The parameters and statuses are at the top of this file.
 */
APPULSE_API appulse_status appulse_read_conjunctions(const appulse_input *input,
                                                     const appulse_read_options *options,
                                                     appulse_conjunction_record_visitor visit,
                                                     appulse_diagnostic_visitor report, void *context);

/** One satellite's mean elements. */
typedef struct {
    const char *file;        /**< The input's name. */
    long line;               /**< Of a TLE's line 1 or an OMM's first key, from 1. */
    appulse_element_set set; /**< In degrees and revolutions a day, as appulse_sgp4 takes it. */
    uint32_t number;         /**< The catalogue number. Alpha-5 is decoded, so that A0000 is 100000. */
    const char *name;
    const char *designator; /**< The international designator, such as 1998-067A. */
} appulse_element_record;

typedef int (*appulse_element_record_visitor)(void *context, const appulse_element_record *record);

/** Reads TLE and 3LE files, and OMMs (CCSDS 502.0) in KVN, XML, JSON or CSV.
 *
 *  A set is refused when an element is missing or out of range, or when it is for another theory than SGP4.
 *  A wrong checksum is a warning. Several sets for one satellite are all handed over. An input with no set is
 *  refused, even when it is well formed.
 *
 *  The parameters and statuses are at the top of this file.
 */
APPULSE_API appulse_status appulse_read_element_sets(const appulse_input *input,
                                                     const appulse_read_options *options,
                                                     appulse_element_record_visitor visit,
                                                     appulse_diagnostic_visitor report, void *context);

/** One body on an elliptic orbit. */
typedef struct {
    const char *file; /**< The input's name. */
    long line;        /**< From 1. */
    /** Angles are in radians, `a` and `radius` in `length_unit`, and `epoch` in `time_unit`. JPL and MPC
     * files give au and Julian dates, which suit APPULSE_MU_SUN. */
    appulse_body body;
    double length_unit, time_unit; /**< In metres and seconds; 0 when the input does not say. */
    const char *id;                /**< For a row of a table that has none, its place, such as "line 7". */
    const char *name;
    int has_epoch;        /**< 0 when the input gives no epoch; `body.epoch` is then 0. */
    int radius_estimated; /**< Nonzero when the radius was estimated from an absolute magnitude. */
} appulse_orbit_record;

typedef int (*appulse_orbit_record_visitor)(void *context, const appulse_orbit_record *record);

/** Reads a table with the columns a, e, i, node, peri, M and radius, or a file from JPL, the Minor Planet
 *  Center, NEODyS, AstDyS or NEOCC (docs/orbit-files.md). A body that is placed by its time of periapsis has
 *  that as its epoch, and a mean anomaly of 0.
 *
 *  A body is refused when its orbit is open or out of range, or when it lacks what `options->extent` asks
 * for.
 *
 *  The parameters and statuses are at the top of this file.
 */
APPULSE_API appulse_status appulse_read_orbits(const appulse_input *input,
                                               const appulse_read_options *options,
                                               appulse_orbit_record_visitor visit,
                                               appulse_diagnostic_visitor report, void *context);

#ifdef __cplusplus
}
#endif
#endif
