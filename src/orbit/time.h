/* Instants of UTC. Differences count every day as 86,400 s, as element sets and messages do. */
#ifndef AP_ORBIT_TIME_H
#define AP_ORBIT_TIME_H

#include <stdbool.h>

#define AP_SECONDS_PER_DAY 86400.0
#define AP_MJD_ORIGIN 2400000.5 /* as a Julian date */

typedef struct {
    long day;      /* Modified Julian Date */
    double second; /* since midnight; 86,400 or more only within a leap second */
} ap_time;

enum { AP_TIME_TEXT_SIZE = 40 };

/** Midnight of a Gregorian date. False when there is no such date. */
bool ap_time_from_date(int year, int month, int day, ap_time *time);

ap_time ap_time_add(ap_time time, double seconds);
double ap_time_seconds(ap_time from, ap_time to);

/** ISO 8601 to the microsecond, such as 2022-01-22T00:00:02.476279Z. */
void ap_time_format(ap_time time, char text[AP_TIME_TEXT_SIZE]);

/** 1970-01-01, from which the system counts its seconds. */
#define AP_UNIX_EPOCH ((ap_time){40587, 0})

#endif
