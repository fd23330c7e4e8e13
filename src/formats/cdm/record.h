/* A conjunction and what its message says about it, as the CDM reader hands it over. */
#ifndef AP_FORMATS_CDM_RECORD_H
#define AP_FORMATS_CDM_RECORD_H

#include "orbit/time.h"
#include "risk/assessed.h"

enum { AP_CDM_TEXT = 160, AP_CDM_WORD = 48 };

/** A text is empty, and a number NaN, when the message lacks it. */
typedef struct {
    long line;   /* where it starts */
    bool is_row; /* of a table of states, and so an event of its own */
    char id[AP_CDM_TEXT], conjunction_id[AP_CDM_TEXT];
    char designators[2][AP_CDM_TEXT], names[2][AP_CDM_TEXT];
    bool has_tca, has_creation_date;
    ap_time tca, creation_date;
    appulse_conjunction conjunction; /* made inertial */
    ap_circumstances told;
    char hbr_source[AP_CDM_WORD];
    char stated_pc[AP_CDM_WORD], stated_method[AP_CDM_WORD]; /* as written */
} ap_cdm;

/** A designator without the zeros that some catalogues put before a number. */
static inline const char *ap_bare_designator(const char *designator) {
    while (designator[0] == '0' && designator[1])
        designator++;
    return designator;
}

#endif
