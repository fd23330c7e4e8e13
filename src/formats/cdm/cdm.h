/* Conjunction data messages (CCSDS 508.0, versions 1 and 2), in any syntax of formats/records/kv.h. */
#ifndef AP_FORMATS_CDM_CDM_H
#define AP_FORMATS_CDM_CDM_H

#include "formats/cdm/record.h"
#include "formats/records/kv.h"
#include "formats/text/number.h"

/** A column that marks a CSV file as holding messages, for ap_kv_detect. */
#define AP_CDM_TELLTALE "SAT1_X"

/** Hands each message to `take`, and refuses those that lack something Pc needs, or leave it in doubt.
 *  `hbr` is a radius to use in place of the messages' own, or NaN. */
void ap_cdm_read(ap_text *text, ap_kv_syntax syntax, ap_rounded hbr,
                 void (*take)(void *context, const ap_cdm *message), void *context);

#endif
