/* The options of the job `screen`: their text, their ranges, and which go together. */
#ifndef AP_JOBS_SCREEN_OPTIONS_H
#define AP_JOBS_SCREEN_OPTIONS_H

#include "jobs/settings.h"
#include "orbit/time.h"

extern const ap_option ap_screen_option_list[];

/** The `parse` of its ap_job_kind. The options are an appulse_screen_job. */
void ap_screen_parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                     void *options);

/** Also fills in the default span and distance. */
void ap_screen_check(ap_job *job, appulse_screen_job *options, size_t count, const appulse_input *inputs);

static inline bool ap_screen_wants_odds(const appulse_screen_job *options) { return options->hbr != 0; }

#endif
