/* A line of the Minor Planet Center's format for comets. */
#ifndef AP_FORMATS_ORBITS_MPC_COMET_H
#define AP_FORMATS_ORBITS_MPC_COMET_H

#include "formats/orbits/record.h"

/** Whether a line starts as one does, up to its perihelion distance. It may be indented, or have lost its
 *  leading spaces. */
bool ap_is_comet_line(const char *line, size_t length);

/** Reads such a line, which is the text's last. */
void ap_read_comet_line(ap_text *text, const char *line, size_t length, const ap_orbit_sink *sink);

#endif
