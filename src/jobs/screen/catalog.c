#include "jobs/screen/catalog.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/date.h"
#include "jobs/screen/fleet.h"
#include "jobs/screen/identity.h"

#define RECENT_SHARE 0.95 /* of the epochs precede the default start; a few always lie days ahead */
enum { MOST_NAMED = 10 }; /* objects in one kind of message; the rest are counted */

typedef struct {
    ap_job *job;
    ap_screen_catalog *catalog;
} reading;

static void append(void *context, const ap_satellite *satellite) {
    const reading *r = context;
    ap_screen_catalog *c = r->catalog;
    ap_satellite *satellites = ap_job_make_room(r->job, c->satellites, c->count, &c->room, sizeof *satellite);
    if (!satellites)
        return;
    c->satellites = satellites;
    satellites[c->count++] = *satellite;
}

double ap_satellite_age(const ap_screen_catalog *catalog, const ap_satellite *satellite, double time) {
    return (double)catalog->start.day - satellite->set.epoch_day +
           ((catalog->start.second + time) / AP_SECONDS_PER_DAY - satellite->set.epoch_fraction);
}

const char *ap_satellite_label(const ap_satellite *satellite, char label[AP_SATELLITE_LABEL_SIZE]) {
    snprintf(label, AP_SATELLITE_LABEL_SIZE, *satellite->name ? "%u (%s)" : "%u%s", satellite->id,
             satellite->name);
    return label;
}

static void read_sets(reading *r, const appulse_input *input) {
    const ap_screen_catalog *catalog = r->catalog;
    ap_text *text = ap_job_open(r->job, input);
    if (!text)
        return;
    size_t before = catalog->count;
    bool empty = ap_text_looks_empty(text), known = ap_satellites_read(text, (ap_satellite_sink){append, r});
    if (catalog->count == before && ap_text_refusals(text) == 0)
        ap_text_refuse(text, 0, known || empty ? "empty" : "unknown-format", NULL,
                       known   ? AP_NO_ELEMENT_SET
                       : empty ? "the file is empty"
                               : AP_NOT_ELEMENT_SETS);
    ap_text_close(text);
}

static int compare(double a, double b) { return (a > b) - (a < b); }
static double epoch_of(const ap_satellite *s) { return s->set.epoch_day + s->set.epoch_fraction; }
static int by_value(const void *a, const void *b) { return compare(*(const double *)a, *(const double *)b); }

static int by_id(const void *a, const void *b) {
    return compare(((const ap_satellite *)a)->id, ((const ap_satellite *)b)->id);
}

static bool same_object(const ap_satellite *a, const ap_satellite *b) {
    return a->id == b->id && a->object == b->object;
}

static int by_object_and_epoch(const void *left, const void *right) {
    const ap_satellite *a = left, *b = right;
    if (!same_object(a, b))
        return a->id != b->id ? by_id(a, b) : compare(a->object, b->object);
    if (epoch_of(a) != epoch_of(b))
        return compare(epoch_of(a), epoch_of(b));
    return a->file != b->file ? strcmp(a->file, b->file) : compare((double)a->line, (double)b->line);
}

static ap_time recent_epoch(ap_job *job, const ap_screen_catalog *catalog) {
    double *newest = ap_job_resize(job, NULL, catalog->count, sizeof *newest);
    if (!newest)
        return (ap_time){0, 0};
    size_t objects = 0;
    for (size_t i = 0; i < catalog->count; i++)
        if (i + 1 == catalog->count || !same_object(&catalog->satellites[i], &catalog->satellites[i + 1]))
            newest[objects++] = epoch_of(&catalog->satellites[i]);
    qsort(newest, objects, sizeof *newest, by_value);
    double minutes = floor(newest[(size_t)(RECENT_SHARE * (double)objects)] * 1440 + 1e-6);
    free(newest);
    return ap_time_add((ap_time){0, 0}, 60 * minutes);
}

static void note_choice(ap_job *job, const ap_satellite *chosen, size_t among) {
    char label[AP_SATELLITE_LABEL_SIZE], epoch[AP_TIME_TEXT_SIZE];
    ap_time_format(ap_time_add((ap_time){(long)chosen->set.epoch_day, 0},
                               chosen->set.epoch_fraction * AP_SECONDS_PER_DAY),
                   epoch);
    ap_job_warn(job, "several-sets", ap_satellite_place(chosen),
                "%s has %zu element sets; using this one, of %s, the nearest to the window%s",
                ap_satellite_label(chosen, label), among, epoch,
                ap_is_placeholder_id(chosen->id)
                    ? "; if they are of different objects, give each a name or a number of its own"
                    : "");
}

/* Keeps for each object the set whose epoch is nearest the middle of the window, and of equals the last. */
static void choose_sets(ap_job *job, ap_screen_catalog *catalog) {
    ap_satellite *all = catalog->satellites;
    size_t kept = 0, repeated = 0, most_named = ap_job_most_named(job, MOST_NAMED);
    double middle = catalog->window.span / 2;
    for (size_t first = 0, end = 1; first < catalog->count; first = end++) {
        size_t best = first;
        for (; end < catalog->count && same_object(&all[end], &all[first]); end++)
            if (fabs(ap_satellite_age(catalog, &all[end], middle)) <=
                fabs(ap_satellite_age(catalog, &all[best], middle)))
                best = end;
        if (end - first > 1 && ++repeated <= most_named)
            note_choice(job, &all[best], end - first);
        all[kept++] = all[best];
    }
    catalog->count = kept;
    if (repeated > most_named)
        ap_job_warn(job, "several-sets", AP_NOWHERE,
                    "%zu more objects have several element sets; using the nearest to the window for each",
                    repeated - most_named);
}

static size_t mark_primaries(ap_job *job, ap_screen_catalog *catalog, const ap_fleet *fleet) {
    size_t marked = 0;
    catalog->primary = ap_job_allocate(job, catalog->count, 1);
    for (size_t i = 0; catalog->primary && i < fleet->count; i++) {
        ap_satellite key = {.id = fleet->ids[i]};
        const ap_satellite *found = bsearch(&key, catalog->satellites, catalog->count, sizeof key, by_id);
        if (!found) {
            ap_job_refuse(job, "no-such-object", (ap_place){.field = "--primary"},
                          "--primary: the catalogue has no object %u", key.id);
            continue;
        }
        size_t k = (size_t)(found - catalog->satellites) - found->object; /* the first with that number */
        for (; k < catalog->count && catalog->satellites[k].id == key.id && !catalog->primary[k];
             k++, marked++)
            catalog->primary[k] = 1;
    }
    return marked;
}

/* Names every stale primary, and the first few of the others. */
static void warn_of_stale_sets(ap_job *job, const ap_screen_catalog *catalog) {
    size_t stale = 0, most_named = ap_job_most_named(job, MOST_NAMED);
    for (size_t i = 0; i < catalog->count; i++) {
        const ap_satellite *satellite = &catalog->satellites[i];
        double age = fmax(-ap_satellite_age(catalog, satellite, 0),
                          ap_satellite_age(catalog, satellite, catalog->window.span));
        char label[AP_SATELLITE_LABEL_SIZE];
        if (age > AP_STALE_DAYS && (++stale <= most_named || (catalog->primary && catalog->primary[i])))
            ap_job_warn(job, "stale-epoch", ap_satellite_place(satellite),
                        "%s has a stale epoch, %.1f days from the window's far end",
                        ap_satellite_label(satellite, label), age);
    }
    if (stale > most_named)
        ap_job_warn(job, "stale-epoch", AP_NOWHERE,
                    "in all, %zu of %zu epochs are stale: over %g days from some of the window", stale,
                    catalog->count, AP_STALE_DAYS);
}

static void note_window(ap_job *job, const ap_screen_catalog *catalog, size_t primaries, bool has_start) {
    char start[AP_TIME_TEXT_SIZE], end[AP_TIME_TEXT_SIZE], fleet[48] = "";
    ap_time_format(catalog->start, start);
    ap_time_format(ap_time_add(catalog->start, catalog->window.span), end);
    if (catalog->primary)
        snprintf(fleet, sizeof fleet, "%zu %s among ", primaries, primaries == 1 ? "primary" : "primaries");
    ap_job_note(job, "terms", "screening %s%zu object%s to %g km, from %s%s until %s", fleet, catalog->count,
                catalog->count == 1 ? "" : "s", catalog->window.distance, start,
                has_start ? "" : " (the catalogue's recent epoch; see --start)", end);
}

static void sort_by_object(ap_job *job, ap_screen_catalog *catalog) {
    qsort(catalog->satellites, catalog->count, sizeof *catalog->satellites, by_object_and_epoch);
    catalog->count = ap_tell_objects_apart(job, catalog->satellites, catalog->count);
    size_t i = 0;
    while (i < catalog->count && catalog->satellites[i].object == 0)
        i++;
    if (i < catalog->count)
        qsort(catalog->satellites, catalog->count, sizeof *catalog->satellites, by_object_and_epoch);
}

/* Returns whether there is anything to screen. */
static bool settle(ap_job *job, ap_screen_catalog *catalog, const ap_fleet *fleet, const char *start) {
    sort_by_object(job, catalog);
    if (!ap_job_going(job))
        return false;
    if (start)
        ap_parse_time(start, &catalog->start);
    else
        catalog->start = recent_epoch(job, catalog);
    catalog->window.start_day = (double)catalog->start.day;
    catalog->window.start_second = catalog->start.second;
    choose_sets(job, catalog);
    size_t marked = fleet ? mark_primaries(job, catalog, fleet) : 0;
    if (fleet && marked == 0) {
        ap_job_refuse(job, "no-such-object", (ap_place){.field = "--primary"},
                      "--primary names no object of the catalogue, so nothing is screened");
        return false;
    }
    note_window(job, catalog, marked, start != NULL);
    warn_of_stale_sets(job, catalog);
    return ap_job_going(job);
}

ap_screen_catalog ap_screen_catalog_read(ap_job *job, size_t count, const appulse_input *inputs,
                                         const appulse_screen_job *options) {
    ap_screen_catalog catalog = {.window = {.span = options->span, .distance = options->distance}};
    reading r = {job, &catalog};
    for (size_t i = 0; i < count; i++)
        read_sets(&r, &inputs[i]);
    if (catalog.count == 0)
        return catalog;
    ap_fleet fleet = {0};
    if (options->primary)
        ap_fleet_add_list(job, &fleet, options->primary);
    if (options->primary_input)
        ap_fleet_read(job, &fleet, options->primary_input, (ap_satellite_sink){append, &r});
    if (!settle(job, &catalog, options->primary || options->primary_input ? &fleet : NULL, options->start))
        catalog.count = 0;
    free(fleet.ids);
    return catalog;
}
