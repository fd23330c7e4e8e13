/* Tables that have two states and covariances in each row (docs/messages.md, "Tables of states"). */
#ifndef AP_FORMATS_CDM_STATES_H
#define AP_FORMATS_CDM_STATES_H

#include "formats/cdm/reading.h"

/** The columns that mark such a table. */
#define AP_ARMELLIN_TELLTALE "P_C_RR"
#define AP_STATES_TELLTALE "C1_11|C1_RR|" AP_ARMELLIN_TELLTALE

/** What lasts from row to row. It starts as zeros, apart from `is_armellins`. */
typedef struct {
    long rows;
    bool is_armellins, has_frames, assumed_unit;
    bool any_bare, any_in_metres, refused_units; /* of the states and covariances */
} ap_states_table;

/** Stores a cell as the field that a message would have for it. */
void ap_states_add(ap_states_table *table, ap_cdm_reading *r, const ap_pair *cell);

/** After a row's last cell, fills in what goes without saying. False after a refusal. */
bool ap_states_end(ap_states_table *table, ap_cdm_reading *r);

#endif
