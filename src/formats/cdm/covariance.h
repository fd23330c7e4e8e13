/* An object's covariance on its RTN axes, from any of the three forms that a message may give it in. */
#ifndef AP_FORMATS_CDM_COVARIANCE_H
#define AP_FORMATS_CDM_COVARIANCE_H

#include "formats/cdm/frames.h"

/** Sets the message's covariance, as written and in doubles, once its state is inertial with the axes of
 *  `frame`. False after a refusal. */
bool ap_cdm_read_covariance(ap_cdm_reading *r, int object, const ap_cdm_frame *frame);

/** Warns of the first flaw in the rows of the velocity. */
void ap_cdm_doubt_velocity_rows(ap_cdm_reading *r, int object);

#endif
