/* What Horizons says in place of the output that it was asked for. */
#ifndef AP_FORMATS_ORBITS_HORIZONS_FAILURE_H
#define AP_FORMATS_ORBITS_HORIZONS_FAILURE_H

/** If a trimmed line reports a failure, what the user can do about it; otherwise NULL. */
const char *ap_horizons_remedy(const char *line);

#endif
