#include "jobs/screen/identity.h"

#include <math.h>
#include <stdlib.h>

#include "formats/text/ascii.h"

enum { MOST_OBJECTS = 10000 }; /* under one number; each set is compared with them all */
enum { NAME_COLUMNS = 24 };    /* a 3LE may cut a name to these */

/* Twice or more what drag, the Earth's oblateness and routine manoeuvres do: at once, and in each day. */
#define INCLINATION_SLACK 1.0
#define INCLINATION_DRIFT 0.05
#define NODE_SLACK 5.0
#define NODE_DRIFT 20.0
#define MEAN_MOTION_SLACK 0.02 /* as shares of it */
#define MEAN_MOTION_DRIFT 0.02
#define LEAST_INCLINATION 5.0 /* below this the node can swing freely */
/* Sets of one moment, to the last place of a TLE's epoch, must also agree in their angles, to rounding. */
#define SAME_MOMENT 2e-8
#define SAME_ANGLE 0.001

bool ap_is_placeholder_id(uint32_t id) {
    uint32_t rest = id;
    while (rest > 0 && rest % 10 == id % 10)
        rest /= 10;
    return id <= 1 || id == 12345 || (rest == 0 && id >= 9999);
}

/* Numbers that are lent to new launches and to analysts' objects, and used again. */
static bool is_provisional(uint32_t id) {
    return ap_is_placeholder_id(id) || (id >= 70000 && id <= 99999) || (id >= 270000 && id <= 339999);
}

typedef enum { UNKNOWN, SAME, DIFFERENT } likeness;

/* An OMM may have UNKNOWN, or anything else. */
static bool is_designator(const char *text) { return strspn(text, "0123456789") == 4 && text[4] == '-'; }

static likeness compare_designators(const char *a, const char *b) {
    return !is_designator(a) || !is_designator(b) ? UNKNOWN : ap_same(a, b) ? SAME : DIFFERENT;
}

static likeness compare_names(const char *a, const char *b) {
    if (!*a || !*b)
        return UNKNOWN;
    const char *rest = ap_after(a, b), *cut = rest ? b : a;
    rest = rest ? rest : ap_after(b, a);
    return rest && (!*rest || strlen(cut) == NAME_COLUMNS) ? SAME : DIFFERENT;
}

static double degrees_apart(double a, double b) { return fabs(remainder(a - b, 360)); }

static bool orbits_disagree(const appulse_element_set *a, const appulse_element_set *b) {
    double days = fabs(a->epoch_day - b->epoch_day + (a->epoch_fraction - b->epoch_fraction));
    if (days < SAME_MOMENT &&
        (degrees_apart(a->mean_anomaly, b->mean_anomaly) > SAME_ANGLE ||
         degrees_apart(a->node, b->node) > SAME_ANGLE || degrees_apart(a->perigee, b->perigee) > SAME_ANGLE))
        return true;
    return fabs(a->inclination - b->inclination) > INCLINATION_SLACK + INCLINATION_DRIFT * days ||
           fabs(a->mean_motion / b->mean_motion - 1) > MEAN_MOTION_SLACK + MEAN_MOTION_DRIFT * days ||
           (a->inclination > LEAST_INCLINATION &&
            degrees_apart(a->node, b->node) > NODE_SLACK + NODE_DRIFT * days);
}

/* A catalogued object may be renamed, or have its designator corrected, or change its orbit. So it takes two
 * such differences to overrule its number, and one to overrule a provisional number. */
static bool are_different(const ap_satellite *a, const ap_satellite *b) {
    likeness designators = compare_designators(a->designator, b->designator);
    likeness names = compare_names(a->name, b->name);
    bool provisional = is_provisional(a->id), placeholder = ap_is_placeholder_id(a->id);
    if (designators == DIFFERENT && (provisional || names == DIFFERENT))
        return true;
    if (names == DIFFERENT && (placeholder || (provisional && designators == UNKNOWN)))
        return true;
    bool in_doubt = designators == SAME ? placeholder || (provisional && names == DIFFERENT)
                                        : provisional || designators == DIFFERENT || names == DIFFERENT;
    return in_doubt && orbits_disagree(&a->set, &b->set);
}

/* What is known of each object under one number: its latest elements, name and designator. */
typedef struct {
    ap_satellite *objects;
    size_t count, room;
} roll;

/* False when the set is of a new object, and there is no room for it. */
static bool enrol(ap_job *job, roll *known, ap_satellite *set) {
    size_t i = 0;
    while (i < known->count && are_different(&known->objects[i], set))
        i++;
    if (i == known->count) {
        ap_satellite *objects =
            i < MOST_OBJECTS ? ap_job_make_room(job, known->objects, i, &known->room, sizeof *set) : NULL;
        if (!objects)
            return false;
        known->objects = objects;
        objects[known->count++] = *set;
    }
    ap_satellite *object = &known->objects[i];
    object->set = set->set;
    if (*set->name)
        memcpy(object->name, set->name, sizeof set->name);
    if (is_designator(set->designator))
        memcpy(object->designator, set->designator, sizeof set->designator);
    set->object = (uint32_t)i;
    return true;
}

static void warn_of_sharing(ap_job *job, const roll *known) {
    const ap_satellite *first = &known->objects[0], *second = &known->objects[1];
    ap_job_warn(
        job, "inconsistent", (ap_place){second->file, second->line, "NORAD_CAT_ID"},
        "%zu different objects have the number %u, such as this one and that of %s:%ld; each is screened, "
        "and only their names tell them apart in the results",
        known->count, first->id, first->file, first->line);
}

size_t ap_tell_objects_apart(ap_job *job, ap_satellite *sets, size_t count) {
    roll known = {0};
    size_t kept = 0;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && sets[end].id == sets[first].id)
            end++;
        size_t next = first + (end - first == 1);
        for (known.count = 0; next < end && enrol(job, &known, &sets[next]); next++)
            if (next % 256 == 0 && !ap_job_progress(job, NULL, 0))
                break;
        if (known.count > 1)
            warn_of_sharing(job, &known);
        if (next < end)
            ap_job_refuse(
                job, "too-long", (ap_place){sets[next].file, sets[next].line, "NORAD_CAT_ID"},
                "over %d objects have the number %u, so %zu of its sets are not screened; give each "
                "object a number of its own",
                MOST_OBJECTS, sets[next].id, end - next);
        if (kept < first)
            memmove(sets + kept, sets + first, (next - first) * sizeof *sets);
        kept += next - first;
    }
    free(known.objects);
    return kept;
}
