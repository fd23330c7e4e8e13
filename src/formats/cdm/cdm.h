/* Conjunction data messages (CCSDS 508.0, versions 1 and 2), in any syntax of formats/records/kv.h, and
 * tables of states. */
#ifndef AP_FORMATS_CDM_CDM_H
#define AP_FORMATS_CDM_CDM_H

#include "formats/cdm/radii.h"
#include "formats/cdm/states.h"
#include "formats/records/kv.h"
#include "formats/text/number.h"

/** The keys that mark a record as a conjunction, for ap_kv_detect. MIN_RNG is that of a summary, which is
 *  recognised so that it can be refused by name. */
#define AP_CDM_TELLTALE "SAT1_X|MIN_RNG|" AP_STATES_TELLTALE

/** What the options say of the objects' sizes. */
typedef struct {
    ap_rounded combined;    /* a radius to use in place of any other, or NaN */
    bool from_area;         /* an object's radius is that of a disc of its AREA_PC */
    const ap_radii *listed; /* may be NULL */
} ap_cdm_sizes;

#define AP_CDM_OWN_SIZES ((ap_cdm_sizes){.combined = {NAN, 0}})

/** Hands each message to `take`, and refuses those that lack something Pc needs, or leave it in doubt. */
void ap_cdm_read(ap_text *text, ap_kv_syntax syntax, ap_cdm_sizes sizes,
                 void (*take)(void *context, const ap_cdm *message), void *context);

#endif
