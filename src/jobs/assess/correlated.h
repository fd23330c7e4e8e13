/* The rows of a table whose axes are not the principal ones, as a correlation or a covariance shows. */
#ifndef AP_JOBS_ASSESS_CORRELATED_H
#define AP_JOBS_ASSESS_CORRELATED_H

#include "formats/records/table.h"
#include "risk/assessed.h"

enum { AP_CORRELATION_COLUMNS = 6 };

/** To be put last among a table's columns. `first` below is where they start. */
extern const ap_column ap_correlation_columns[AP_CORRELATION_COLUMNS];

bool ap_has_correlations(const ap_table *table, int first);

/** Refuses a covariance whose unit is not the square of the deviations', and returns false. */
bool ap_check_covariance_units(ap_table *table, int first);

/** Turns the row's `axes`, whose numbers have those relative errors, to its principal axes. False after a
 *  refusal. */
bool ap_turn_row(ap_text *text, ap_table *table, int first, const appulse_ball *errors,
                 const ap_risk_options *options, ap_axes *axes);

#endif
