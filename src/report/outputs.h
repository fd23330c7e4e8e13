/* Sends each table of a job to the file that the request names for it. */
#ifndef AP_REPORT_OUTPUTS_H
#define AP_REPORT_OUTPUTS_H

#include "report/request.h"

typedef struct ap_outputs ap_outputs;

/** Becomes the job's writer. The files are opened when the table "results" starts, which is before the work
 *  that fills it, and each is put in place when its table finishes. NULL when memory runs out. */
ap_outputs *ap_outputs_attach(ap_job *job, const ap_request *request, ap_diagnostics *diagnostics);

/** Ends the results on a terminal with their summary, and drops whatever is unfinished. Takes NULL too. */
void ap_outputs_detach(ap_outputs *outputs);

#endif
