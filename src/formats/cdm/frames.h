/* The reference frames of a message, by the names of the SANA registry and those in common use. */
#ifndef AP_FORMATS_CDM_FRAMES_H
#define AP_FORMATS_CDM_FRAMES_H

#include "formats/cdm/reading.h"

typedef enum {
    CDM_UNKNOWN_FRAME,
    CDM_EME2000,
    CDM_GCRF,
    CDM_OTHER_INERTIAL,
    CDM_EARTH_FIXED
} ap_cdm_frame_kind;

typedef struct {
    const char *names; /* joined by '|' */
    ap_cdm_frame_kind kind;
    const char *body; /* the one that it belongs to, where that is not the Earth */
} ap_cdm_frame;

/** Never NULL. The names of one frame give the same pointer. */
const ap_cdm_frame *ap_cdm_frame_named(const char *name);

/** Whether vectors can be brought from both frames into one. */
static inline bool ap_cdm_frames_fit(const ap_cdm_frame *a, const ap_cdm_frame *b) {
    return a->kind != CDM_UNKNOWN_FRAME && b->kind != CDM_UNKNOWN_FRAME &&
           (a == b || (a->kind <= CDM_GCRF && b->kind <= CDM_GCRF));
}

/** Turns the message's written states into one inertial frame, and sets its doubles. `frames` gets the frame
 *  whose axes each state then has. False after a refusal. */
bool ap_cdm_make_inertial(ap_cdm_reading *r, const ap_cdm_frame *frames[2]);

#endif
