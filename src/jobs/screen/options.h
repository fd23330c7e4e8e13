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

/** By the system's clock, to the second. */
ap_time ap_present_time(void);

/** The text of the window's start, in which "now" has become a date; NULL when it is not given. */
const char *ap_screen_start(const appulse_screen_job *options, char room[AP_TIME_TEXT_SIZE]);

static inline bool ap_screen_wants_odds(const appulse_screen_job *options) { return options->hbr != 0; }

#endif
