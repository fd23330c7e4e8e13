/* The Minor Planet Center's one-line formats: that of minor planets, as in MPCORB.DAT and NEA.txt, and that
 * of comets, as in CometEls.txt. One file may have both. */
#ifndef AP_FORMATS_ORBITS_MPC_H
#define AP_FORMATS_ORBITS_MPC_H

#include "formats/orbits/record.h"

/** Whether the input is in this format. Consumes no input. */
bool ap_mpc_detect(ap_text *text);

void ap_mpc_read(ap_text *text, const ap_orbit_sink *sink);

#endif
