/* The scales on which a bare number can give a time: Julian dates, modified ones, and dates as YYYYMMDD. */
#ifndef AP_FORMATS_ORBITS_SCALES_H
#define AP_FORMATS_ORBITS_SCALES_H

#include "formats/orbits/stated.h"

/* The years 1000 and 3000, as YYYYMMDD. */
#define AP_LEAST_CALENDAR_DATE 1e7
#define AP_MOST_CALENDAR_DATE 3e7

typedef enum { AP_OWN_SCALE, AP_JULIAN, AP_MODIFIED, AP_CALENDAR } ap_scale;

/** The scale on which a number is a time within some centuries of ours. No number is that on two. */
ap_scale ap_scale_of(double time);

/** Makes Julian dates of an epoch and a time of periapsis that are on unlike scales, with a warning, and
 *  returns whether it did. Where `julian` says that they should be Julian dates, it takes no second time to
 *  show that one is a calendar date. */
bool ap_unify_scales(ap_text *text, long line, const char *id, bool julian, ap_stated *stated);

/** Reads a date as JPL's epoch_cal has it, 20230913.25 or 2023-09-13.25, in any year. */
bool ap_parse_calendar(const char *date, ap_written *time);

#endif
