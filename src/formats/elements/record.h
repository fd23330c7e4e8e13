/* A satellite and its element set, as the TLE and OMM readers hand it over. */
#ifndef AP_FORMATS_ELEMENTS_RECORD_H
#define AP_FORMATS_ELEMENTS_RECORD_H

#include <appulse/sgp4.h>

#include "formats/text/text.h"

typedef struct {
    uint32_t id;         /* the catalogue number */
    uint32_t object;     /* 0 from a reader; a screen counts here the objects that share one number */
    char name[80];       /* may be empty */
    char designator[16]; /* such as 1998-067A; may be empty */
    appulse_element_set set;
    const char *file;
    long line;
} ap_satellite;

typedef struct {
    void (*take)(void *context, const ap_satellite *satellite);
    void *context;
} ap_satellite_sink;

/** Passes a satellite on, unless it refuses an element that is out of range. */
void ap_satellite_offer(ap_text *text, const ap_satellite *satellite, ap_satellite_sink sink);

#endif
