#include "jobs/assess/correlated.h"

enum { PAIRS = 3 }; /* xy, xz and yz; the correlations come first, and then the covariances */

#define ROUNDED_CORRELATION 0.01 /* by which one that is written to two digits may be off */

const ap_column ap_correlation_columns[AP_CORRELATION_COLUMNS] = {
    {"rho_xy|rho|corr_xy|corr|correlation", false, AP_PLAIN},
    {"rho_xz|corr_xz", false, AP_PLAIN},
    {"rho_yz|corr_yz", false, AP_PLAIN},
    {"cov_xy|c_xy|cxy|covariance_xy", false, AP_PLAIN},
    {"cov_xz|c_xz|cxz|covariance_xz", false, AP_PLAIN},
    {"cov_yz|c_yz|cyz|covariance_yz", false, AP_PLAIN}};

bool ap_has_correlations(const ap_table *table, int first) {
    for (int i = 0; i < AP_CORRELATION_COLUMNS; i++)
        if (ap_table_has(table, first + i))
            return true;
    return false;
}

bool ap_check_covariance_units(ap_table *table, int first) {
    for (int column = first + PAIRS; column < first + 2 * PAIRS; column++)
        if (!ap_table_expect_square(table, column))
            return false;
    return true;
}

static bounded as_bounded(double value, double error) {
    return error > 0 ? bounded_within(wide_from(value), error) : bounded_from(value);
}

/* The covariance of two axes whose deviations have that product. */
static bool read_term(ap_text *text, ap_table *table, int column, bounded product, bounded *term) {
    double rho = 0, covariance = 0, error = 0;
    bool has_rho = ap_table_has(table, column), has_covariance = ap_table_has(table, column + PAIRS);
    if (has_rho && !ap_table_rounded(table, column, &rho, &error))
        return false;
    if (!(fabs(rho) < 1)) {
        ap_table_refuse(table, column, "must be between -1 and 1");
        return false;
    }
    *term = rho != 0 ? bounded_mul(as_bounded(rho, error), product) : bounded_from(0);
    if (!has_covariance)
        return true;
    if (!ap_table_rounded(table, column + PAIRS, &covariance, &error))
        return false;
    *term = as_bounded(covariance, error);
    if (has_rho && fabs(covariance / bounded_double(product) - rho) > ROUNDED_CORRELATION)
        ap_text_warn(text, ap_table_line(table), "inconsistent", NULL,
                     "the correlation is %g, but the covariance, which is used, makes it %g", rho,
                     covariance / bounded_double(product));
    return true;
}

bool ap_turn_row(ap_text *text, ap_table *table, int first, const appulse_ball *errors,
                 const ap_risk_options *options, ap_axes *axes) {
    const appulse_ball *n = &axes->numbers;
    const bounded sigma[] = {as_bounded(n->sigma_x, errors->sigma_x), as_bounded(n->sigma_y, errors->sigma_y),
                             as_bounded(n->sigma_z, errors->sigma_z)};
    const bounded mean[] = {as_bounded(n->x, errors->x), as_bounded(n->y, errors->y),
                            as_bounded(n->z, errors->z)};
    ap_bounded_vec3 covariance[3] = {0};
    bool correlated = false;
    for (int i = 0, column = first; i < 2 + axes->is_ball; i++) {
        covariance[i].at[i] = bounded_mul(sigma[i], sigma[i]);
        for (int j = 0; j < i; j++, column++) {
            if (!read_term(text, table, column, bounded_mul(sigma[i], sigma[j]), &covariance[i].at[j]))
                return false;
            correlated = correlated || covariance[i].at[j].value.hi != 0;
        }
    }
    if (!correlated)
        return true;
    ap_projection how = {.is_ball = axes->is_ball, .square = options->pc.region == APPULSE_REGION_SQUARE};
    if (options->gradient)
        ap_text_refuse(text, ap_table_line(table), "wrong-model", NULL,
                       "--gradient needs the principal axes, and this row has a correlation");
    else if (!ap_principal_axes(mean, covariance, as_bounded(n->hbr, errors->hbr), how, axes))
        ap_text_refuse(text, ap_table_line(table), "bad-value", NULL,
                       "the covariance is not positive definite, or too nearly so to tell");
    else
        return true;
    return false;
}
