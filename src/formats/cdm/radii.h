/* A table of the radii of known objects, with the columns `id` and `radius`. */
#ifndef AP_FORMATS_CDM_RADII_H
#define AP_FORMATS_CDM_RADII_H

#include "arith/bounded.h"
#include "formats/text/text.h"

typedef struct ap_radii ap_radii;

/** The id of the row that stands for every other object. */
#define AP_ANY_OBJECT "*"

/** NULL after any refusal, since an object whose row was left out would get another radius in silence. */
ap_radii *ap_radii_read(ap_text *text);
void ap_radii_free(ap_radii *radii);

/** The radius in metres of the object with that designator; NULL when it is not listed, or `radii` is NULL.
 */
const bounded *ap_radii_find(const ap_radii *radii, const char *designator);

#endif
