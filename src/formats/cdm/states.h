/* Tables that have two states and covariances in each row (docs/messages.md, "Tables of states"). */
#ifndef AP_FORMATS_CDM_STATES_H
#define AP_FORMATS_CDM_STATES_H

#include "formats/cdm/reading.h"

/** The columns that mark such a table. */
#define AP_STATES_TELLTALE "C1_11|C1_RR|P_C_RR"

/** What lasts from row to row. It starts as zeros. */
typedef struct {
    long rows;
    bool assumed_unit;
} ap_states_table;

/** Stores a cell as the field that a message would have for it. */
void ap_states_add(ap_states_table *table, ap_cdm_reading *r, const ap_pair *cell);

/** After a row's last cell, fills in what goes without saying. */
void ap_states_end(ap_states_table *table, ap_cdm_reading *r);

#endif
