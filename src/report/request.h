/* A whole command, as the program and the Python package both run it: a job, with its options as text, and
 * the files that its records go to. */
#ifndef AP_REPORT_REQUEST_H
#define AP_REPORT_REQUEST_H

#include "jobs/settings.h"
#include "report/diagnostics.h"
#include "report/rows.h"
#include "report/sink.h"

typedef struct {
    const ap_job_kind *kind;
    ap_settings settings; /* those named --report, --overlaps, --final and --write-cdm are written here */
    size_t input_count;
    const appulse_input *inputs;

    bool writes_results; /* false leaves them to the listener, which gets every record in any case */
    const char *output;  /* of the results; NULL for standard output */
    ap_format format;
    bool format_assumed; /* the user named none */
    const char *sort;    /* the text of --sort, or NULL; the listener gets the records as they come */

    ap_verbosity verbosity;
    bool diagnostics_on_terminal;

    ap_sink_hooks hooks;
    /** Called for a kind that a team can share, once the options are known to be sound. It may be NULL, and
     *  so may its result. */
    const ap_team *(*join_team)(void);
} ap_request;

/** Checks the options, and that no output would destroy anything; then runs the job. Statuses are as in
 *  appulse/jobs.h. When it stops early, no file that it had not finished takes the place of an older one. */
appulse_status ap_request_run(ap_request *request, const appulse_listener *listener);

#endif
