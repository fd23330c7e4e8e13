/* The cells that all tables of orbits share. Their first columns are the elements of stated.h, in that order,
 * up to the time of periapsis. */
#ifndef AP_FORMATS_ORBITS_CELLS_H
#define AP_FORMATS_ORBITS_CELLS_H

#include "formats/orbits/stated.h"

enum {
    AP_EPOCH_JD = AP_PASSAGE + 1,
    AP_EPOCH_MJD,
    AP_PASSAGE_JD,
    AP_PASSAGE_MJD,
    AP_EPOCH_CAL,
    AP_PASSAGE_CAL,
    AP_SHARED_COLUMNS
};

#define AP_EPOCH_JD_NAMES "epoch_jd|epochJD|epochJD_TDB|epoch_[JD]|epoch_(JD)|datetime_jd|jd_tdb|JDTDB|jd"
#define AP_EPOCH_MJD_NAMES "epoch_mjd|epoch.mjd|epochMJD|epochMJD_TDB|epoch_[MJD]|epoch_(MJD)|mjd_tdb|mjd"
#define AP_PASSAGE_JD_NAMES "tp_jd|t_p_JD_TDB|tp_[JD]|tp_(JD)|perihelion_date_jd"
#define AP_PASSAGE_MJD_NAMES "tp_mjd|t_p_MJD_TDB|tp_[MJD]|tp_(MJD)"
#define AP_EPOCH_CAL_NAMES "epoch_cal|epoch.cal"
#define AP_PASSAGE_CAL_NAMES "tp_cal|tp.cal"

/** Names of columns that may hold the epoch, in a table that has none by a known name. */
#define AP_TIME_NAMES                                                                                        \
    "t|t0|t_0|time|date|datetime|ref_time|reftime|reference_time|ref_date|reference_date|t_ref|tref|"        \
    "refepoch|t_osc|time_jd|time_mjd|time_tdb|time_tt|time_utc|date_utc|t_jd|t_mjd|jd_tt|jd_utc|tdb|utc"

/** Names of columns that would place the orbits in another frame or about another centre. */
#define AP_FRAME_NAMES "frame|*_frame|refplane|ref_plane|refsys|center|centre|central_body|origin|unit|units"

/** Whether a cell has a value. */
bool ap_cell_given(const ap_table *table, int column);

/** Before the table is settled: drops those of q and Q that a and e make redundant and that cannot be read.
 */
void ap_choose_shape_columns(ap_table *table);

/** Whether the header has two of a, e, q and Q. */
bool ap_has_shape_columns(const ap_table *table);

/** Reads a, e, q, Q and the three angles. False after a refusal. */
bool ap_state_orbit_cells(ap_table *table, ap_stated *stated);

/** Reads a number with the doubt of its digits. False after a refusal. */
bool ap_state_cell(ap_table *table, int column, ap_written *element);

/** Reads a time from a column that has one: a number, or a date. `dated` is set when the time is known to be
 * a Julian date, as it is for a date and for the columns of JD and MJD. False after a refusal. */
bool ap_state_time_cell(ap_table *table, int column, ap_written *element, bool *dated);

#endif
