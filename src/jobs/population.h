/* The bodies that the jobs `moid` and `collide` read, from any number of inputs, in one set of units. */
#ifndef AP_JOBS_POPULATION_H
#define AP_JOBS_POPULATION_H

#include "formats/orbits/orbits.h"
#include "jobs/job.h"

typedef struct {
    char *id;
    const char *name; /* in the memory of `id` */
    const char *file;
    long line;
    double epoch; /* of the elements, which need not be the body's own */
    bool has_epoch, lacks_mass;
} ap_body_label;

typedef struct {
    /* In metres and seconds. Where the caller leaves 0, the first file that states a unit sets it. */
    double length_unit, time_unit;
    appulse_body *bodies;
    ap_body_label *labels;
    size_t count, body_room, label_room;
    size_t estimated; /* how many radii come from a brightness */
} ap_population;

/** Reads every input. A body whose id is already taken is refused. */
void ap_population_read(ap_job *job, size_t count, const appulse_input *inputs, ap_orbit_need need,
                        bool refuse_heliocentric, ap_population *population);

/** The body with this id, or else the only one that is called so; `count` when there is none. If there are
 *  several, the job fails, naming `option`. */
size_t ap_population_find(ap_job *job, const ap_population *population, const char *option,
                          const char *wanted);

void ap_population_free(ap_population *population);

#endif
