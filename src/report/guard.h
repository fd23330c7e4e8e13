/* Keeps a command's outputs off its inputs, off other data, and off each other. The rules are in
 * docs/inputs.md. What breaks one is a misuse, and is found before anything is written. */
#ifndef AP_REPORT_GUARD_H
#define AP_REPORT_GUARD_H

#include "report/request.h"

/** The checks that need only the names. */
void ap_guard_names(ap_job *job, const ap_request *request);

/** Those that look at the files. For a report, it also has the job keep its ledger of inputs. */
void ap_guard_files(ap_job *job, const ap_request *request);

/** The name of the input that a path leads to, or NULL. */
const char *ap_input_at(ap_job *job, const ap_request *request, const char *path);

/** Whether a path leads to an input, or to a file that may have come in through a pipe. */
bool ap_may_be_input(ap_job *job, const ap_request *request, const char *path);

#endif
