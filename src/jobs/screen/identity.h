/* Tells apart the objects that share a catalogue number, as those do that have not been given one yet. The
 * rules are in docs/screen.md. */
#ifndef AP_JOBS_SCREEN_IDENTITY_H
#define AP_JOBS_SCREEN_IDENTITY_H

#include "formats/elements/record.h"
#include "jobs/job.h"

/** Whether a number is one that people write for want of any: 0, 1, 12345, or one digit repeated, as 99999.
 */
bool ap_is_placeholder_id(uint32_t id);

/** Sets `object` in sets that are sorted by id and epoch, and warns of each number that several objects
 * share. Returns how many sets are kept; they keep their order. */
size_t ap_tell_objects_apart(ap_job *job, ap_satellite *sets, size_t count);

#endif
