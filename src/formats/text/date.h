/* Dates and times as people write them. */
#ifndef AP_FORMATS_TEXT_DATE_H
#define AP_FORMATS_TEXT_DATE_H

#include "orbit/time.h"

/** Reads 2010-03-13T22:37:52.618, with '/', '.' or spaces between the parts, a day of the year
 *  (2010-072), a month's name, or the year last; with or without a weekday, a time, AM or PM, and Z, UTC or
 *  an offset. Also reads 20100313T223752.
 *
 *  @return NULL, or why the text was refused: 01/02/2024 is, since it can be read two ways.
 */
const char *ap_parse_time(const char *text, ap_time *time);

/** The Julian date of a day of the month with its fraction, as catalogues of orbits write one. As there, a
 *  date before 15 October 1582 is in the Julian calendar. False when there is no such date. */
bool ap_julian_date(double year, double month, double day, double *julian_date);

/** The same for the number 20230913.25. */
bool ap_julian_date_of_digits(double digits, double *julian_date);

/** Reads what ap_parse_time does, and also 2023-09-13.25, as a Julian date on the same scale of time.
 *
 *  @return NULL, or why the text was refused.
 */
const char *ap_parse_julian_date(const char *text, double *julian_date);

#endif
