#include "jobs/assess/tables.h"

#include <stdlib.h>
#include <string.h>

#include "jobs/assess/correlated.h"

enum {
    SIGMA_X,
    SIGMA_Y,
    X,
    Y,
    HBR,
    SIGMA_Z,
    Z,
    ID,
    CORRELATIONS,
    COLUMNS = CORRELATIONS + AP_CORRELATION_COLUMNS
};
enum { ID_BYTES = 1 << 14 };

/* Names of columns that would change Pc if they meant what they seem to. */
static const char suspects[] =
    "rho*|corr*|cov*|sigma_x*|sigma_y*|sigmaxy|var_*|*_xy|*_yx|*_xz|*_yz|sxy|pxy|cyx|c12|c21|s12|p12|*_12|"
    "*radius*|*diameter*|angle|theta|phi|*rotation*";

/* The rows waiting for the vector path, and the text of their ids. */
typedef struct {
    ap_risk risks[AP_RISK_BATCH];
    ap_assessment cases[AP_RISK_BATCH];
    size_t count, id_bytes;
    char ids[ID_BYTES + AP_TEXT_LIMIT + 1];
} batch;

ap_axes_table ap_axes_table_detect(ap_text *text) {
    static const ap_column telltales[] = {{"sigma_x|sigma_y", true, AP_LENGTH}, {"sigma_z", true, AP_LENGTH}};
    return !ap_table_fits(text, telltales, 1)  ? AP_NO_TABLE
           : ap_table_fits(text, telltales, 2) ? AP_BALL_TABLE
                                               : AP_PLANE_TABLE;
}

static bool read_sigma(ap_table *table, int column, double *sigma, double *error) {
    if (!ap_table_rounded(table, column, sigma, error))
        return false;
    if (*sigma <= 0)
        ap_table_refuse(table, column, "must be above 0");
    return *sigma > 0;
}

/* `hbr` is the option's value, or NaN. */
static bool read_row(ap_table *table, ap_rounded hbr, ap_axes *axes, appulse_ball *errors) {
    appulse_ball *n = &axes->numbers;
    *errors = (appulse_ball){.hbr = hbr.error};
    *n = (appulse_ball){.hbr = hbr.value};
    axes->is_ball = *ap_table_text(table, SIGMA_Z) || *ap_table_text(table, Z);
    if (!read_sigma(table, SIGMA_X, &n->sigma_x, &errors->sigma_x) ||
        !read_sigma(table, SIGMA_Y, &n->sigma_y, &errors->sigma_y) ||
        !ap_table_rounded(table, X, &n->x, &errors->x) || !ap_table_rounded(table, Y, &n->y, &errors->y) ||
        (isnan(hbr.value) && !ap_table_rounded(table, HBR, &n->hbr, &errors->hbr)))
        return false;
    if (n->hbr < 0) {
        ap_table_refuse(table, HBR, "cannot be negative");
        return false;
    }
    if (axes->is_ball && !(read_sigma(table, SIGMA_Z, &n->sigma_z, &errors->sigma_z) &&
                           ap_table_rounded(table, Z, &n->z, &errors->z)))
        return false;
    axes->slack = ap_slack_of_roundings(n, errors);
    return true;
}

static void flush(ap_assess_run *run, batch *rows) {
    ap_assess_axes(run, rows->count, rows->risks, rows->cases);
    rows->count = rows->id_bytes = 0;
}

static void read_rows(ap_assess_run *run, ap_text *text, ap_table *table, ap_rounded hbr) {
    batch *rows = ap_job_resize(run->job, NULL, 1, sizeof *rows);
    if (!rows)
        return;
    rows->count = rows->id_bytes = 0;
    bool correlated = ap_has_correlations(table, CORRELATIONS);
    for (uint64_t number = 1; ap_job_going(run->job) && ap_table_next(table); number++) {
        char *id = rows->ids + rows->id_bytes;
        ap_risk *risk = &rows->risks[rows->count];
        appulse_ball errors;
        if (!read_row(table, hbr, &risk->axes, &errors) ||
            (correlated && !ap_turn_row(text, table, CORRELATIONS, &errors, &run->plan.options, &risk->axes)))
            continue;
        rows->cases[rows->count] = (ap_assessment){id, ap_text_name(text), ap_table_line(table), NULL, risk};
        const char *given = ap_table_text(table, ID);
        size_t length = ap_table_has(table, ID) ? strlen(given) : ap_format_integer(id, number);
        if (ap_table_has(table, ID))
            memcpy(id, given, length + 1);
        rows->id_bytes += length + 1;
        if (++rows->count == AP_RISK_BATCH || rows->id_bytes > ID_BYTES) {
            flush(run, rows);
            double share = ap_text_share(text);
            ap_job_progress(run->job, run->one_input && share > 0 ? "pc" : NULL, share);
        }
    }
    flush(run, rows);
    free(rows);
}

void ap_assess_table(ap_assess_run *run, ap_text *text) {
    bool own_radius = !ap_amount_given(run->hbr.amount);
    bool ball = run->plan.options.model == AP_MODEL_INSTANT || ap_axes_table_detect(text) == AP_BALL_TABLE;
    ap_column columns[COLUMNS] = {
        [SIGMA_X] = {"sigma_x", true, AP_LENGTH},
        [SIGMA_Y] = {"sigma_y", true, AP_LENGTH},
        [X] = {"x", true, AP_LENGTH},
        [Y] = {"y", true, AP_LENGTH},
        [HBR] = {"hbr", own_radius, AP_LENGTH},
        [SIGMA_Z] = {"sigma_z", ball, AP_LENGTH},
        [Z] = {"z", ball, AP_LENGTH},
        [ID] = {"id", false, AP_PLAIN},
    };
    memcpy(columns + CORRELATIONS, ap_correlation_columns, sizeof ap_correlation_columns);
    ap_table *table = ap_table_open(text, columns, COLUMNS);
    if (!table)
        return;
    double unit = ap_table_unit(table, AP_LENGTH);
    ap_table_warn_unread(table, suspects);
    if (!own_radius && run->hbr.amount.unit <= 0)
        ap_table_doubt_bare_option(table, AP_LENGTH, "--hbr");
    if (run->hbr_from_area || run->radii)
        ap_text_warn(text, 0, "ignored", "hbr",
                     "--radii and --hbr area are for messages; this table's own column hbr is used");
    if (ap_table_has(table, Z) && !ball)
        ap_text_refuse(text, ap_text_line_number(text), "missing-field", "sigma_z",
                       "the header has a column z, but no sigma_z");
    else if (ap_check_covariance_units(table, CORRELATIONS))
        read_rows(run, text, table, ap_assess_radius(run, unit > 0 ? unit : 1));
    ap_table_close(table);
}
