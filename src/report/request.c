#include "report/request.h"

#include <stdlib.h>

#include "report/guard.h"
#include "report/outputs.h"

appulse_status ap_request_run(ap_request *request, const appulse_listener *listener) {
    const ap_job_kind *kind = request->kind;
    ap_diagnostics diagnostics = {listener ? *listener : (appulse_listener){0}, request->verbosity,
                                  .on_terminal = request->diagnostics_on_terminal};
    const appulse_listener filter = ap_diagnostics_listener(&diagnostics);
    ap_job job;
    ap_job_begin(&job, &filter);
    void *options = ap_job_allocate(&job, 1, kind->options_size);
    if (options)
        kind->parse(&job, &request->settings, request->input_count, request->inputs, options);
    ap_guard_names(&job, request);
    if (ap_job_going(&job) && kind->shared && request->join_team)
        job.team = request->join_team();
    ap_outputs *outputs = NULL;
    if (ap_job_going(&job) && ap_team_leads(job.team)) {
        ap_guard_files(&job, request);
        outputs = ap_outputs_attach(&job, request, &diagnostics);
    }
    if (ap_job_going(&job))
        kind->run(&job, request->input_count, request->inputs, options);
    ap_diagnostics_finish(&diagnostics);
    ap_outputs_detach(outputs);
    free(options);
    return ap_job_end(&job);
}
