/* The tables of the job `screen`: "results", of the approaches, and "messages", of their CDMs. */
#ifndef AP_JOBS_SCREEN_COLUMNS_H
#define AP_JOBS_SCREEN_COLUMNS_H

#include "jobs/screen/odds.h"

/** The subject of "results". The counts are set before the first record. */
typedef struct {
    ap_screen_catalog catalog;
    bool has_odds;
    size_t gap_count, singular_count;
} ap_screen_subject;

/** The item of "results". */
typedef struct {
    appulse_approach approach;
    ap_odds odds; /* not known where the screen has none */
} ap_screen_row;

/** A satellite's totals over all its approaches. */
typedef struct {
    appulse_scaled pc, risk;
} ap_combined_odds;

void ap_approach_columns(ap_results *results, const ap_screen_subject *subject);

/** `combined` has an entry for each satellite, where the screen has odds. */
bool ap_emit_approach(ap_job *job, ap_results *results, const ap_screen_row *row,
                      const ap_combined_odds *combined);

enum { AP_APPROACH_WARNINGS_SIZE = 160 };

/** The codes, joined by ';'. Returns `text`. */
const char *ap_approach_warnings(const ap_screen_subject *subject, const ap_screen_row *row,
                                 char text[AP_APPROACH_WARNINGS_SIZE]);

/** The item of "messages" is an ap_approach_message. */
void ap_message_columns(ap_results *results);
void ap_emit_message(ap_job *job, ap_results *results, const ap_approach_message *message);

#endif
