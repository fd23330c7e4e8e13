/* What a screen works on: one element set for each object, the primaries among them, and the window. */
#ifndef AP_JOBS_SCREEN_CATALOG_H
#define AP_JOBS_SCREEN_CATALOG_H

#include <appulse/jobs.h>
#include <appulse/screen.h>

#include "formats/elements/satellite.h"
#include "jobs/job.h"
#include "orbit/time.h"

/** Further than this from its epoch, an element set is called stale. */
#define AP_STALE_DAYS 14.0

typedef struct {
    ap_satellite *satellites; /* by id, once chosen; objects may share one */
    size_t count, room;
    unsigned char *primary; /* for each satellite; NULL when all are screened against all */
    ap_time start;
    appulse_screen_window window;
} ap_screen_catalog;

/** Reads and merges the inputs, and reports on them. The options have been checked. Leaves `count` at 0 when
 *  there is nothing to screen. The caller frees `satellites` and `primary`. */
ap_screen_catalog ap_screen_catalog_read(ap_job *job, size_t count, const appulse_input *inputs,
                                         const appulse_screen_job *options);

/** Days from a satellite's epoch to a time in seconds from the start. */
double ap_satellite_age(const ap_screen_catalog *catalog, const ap_satellite *satellite, double time);

static inline ap_place ap_satellite_place(const ap_satellite *satellite) {
    return (ap_place){satellite->file, satellite->line, NULL};
}

enum { AP_SATELLITE_LABEL_SIZE = 100 };

/** The id, and the name in brackets if there is one. Returns `label`. */
const char *ap_satellite_label(const ap_satellite *satellite, char label[AP_SATELLITE_LABEL_SIZE]);

#endif
