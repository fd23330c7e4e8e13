#include "jobs/population.h"

#include <stdlib.h>
#include <string.h>

#include "formats/text/ascii.h"
#include "orbit/kepler.h"

typedef struct {
    ap_job *job;
    ap_population *population;
    ap_text *text;
} reading;

static double conversion(double from, double *to) {
    *to = *to > 0 ? *to : from;
    return from > 0 ? from / *to : 1;
}

static void append(const reading *r, const appulse_body *body, double epoch, const ap_orbit_record *record) {
    ap_population *p = r->population;
    appulse_body *bodies = ap_job_make_room(r->job, p->bodies, p->count, &p->body_room, sizeof *bodies);
    p->bodies = bodies ? bodies : p->bodies;
    ap_body_label *labels = ap_job_make_room(r->job, p->labels, p->count, &p->label_room, sizeof *labels);
    p->labels = labels ? labels : p->labels;
    size_t id_size = strlen(record->id) + 1, name_size = strlen(record->name) + 1;
    char *id = bodies && labels ? ap_job_resize(r->job, NULL, id_size + name_size, 1) : NULL;
    if (!id)
        return;
    memcpy(id, record->id, id_size);
    memcpy(id + id_size, record->name, name_size);
    bodies[p->count] = *body;
    labels[p->count++] = (ap_body_label){id,    id + id_size,      ap_text_name(r->text), record->line,
                                         epoch, record->has_epoch, record->lacks_mass};
    p->estimated += record->radius_estimated;
}

static void take(void *context, const ap_orbit_record *record) {
    const reading *r = context;
    ap_population *p = r->population;
    appulse_body body = record->body;
    double length = conversion(record->length_unit, &p->length_unit);
    body.orbit.a *= length, body.radius *= length;
    double time = conversion(record->time_unit, &p->time_unit), epoch = record->epoch * time;
    body.epoch *= time;
    if (!ap_body_valid(&body) || !isfinite(epoch)) {
        ap_text_refuse(r->text, record->line, "bad-value", NULL,
                       "%.60s: out of range once its units are converted", record->id);
        return;
    }
    append(r, &body, epoch, record);
    if (p->count % 4096 == 0)
        ap_job_progress(r->job, "reading", ap_text_share(r->text));
}

typedef struct {
    const char *id;
    size_t index;
} entry;

static int by_id(const void *a, const void *b) {
    const entry *x = a, *y = b;
    int order = strcmp(x->id, y->id);
    return order ? order : (x->index > y->index) - (x->index < y->index);
}

/* For each body, the index of the first with its id. NULL when memory runs out. */
static size_t *find_originals(ap_job *job, const ap_population *p) {
    entry *entries = ap_job_resize(job, NULL, p->count, sizeof *entries);
    size_t *original = entries ? ap_job_resize(job, NULL, p->count, sizeof *original) : NULL;
    if (!original) {
        free(entries);
        return NULL;
    }
    for (size_t i = 0; i < p->count; i++)
        entries[i] = (entry){p->labels[i].id, i};
    qsort(entries, p->count, sizeof *entries, by_id);
    for (size_t i = 0, first = 0; i < p->count; i++) {
        first = strcmp(entries[i].id, entries[first].id) == 0 ? first : i;
        original[entries[i].index] = entries[first].index;
    }
    free(entries);
    return original;
}

static void drop_repeats(ap_job *job, ap_population *p) {
    size_t *original = find_originals(job, p), kept = 0;
    if (!original)
        return;
    for (size_t i = 0; i < p->count; i++) {
        const ap_body_label *label = &p->labels[i], *first = &p->labels[original[i]];
        if (label != first)
            ap_job_refuse(job, "repeated-id", (ap_place){label->file, label->line, "id"},
                          "id: \"%.60s\" is already the id of the body at %s:%ld", label->id, first->file,
                          first->line);
    }
    for (size_t i = 0; i < p->count; i++) {
        if (original[i] == i)
            p->bodies[kept] = p->bodies[i], p->labels[kept++] = p->labels[i];
        else
            free(p->labels[i].id);
    }
    p->count = kept;
    free(original);
}

void ap_population_read(ap_job *job, size_t count, const appulse_input *inputs, ap_orbit_need need,
                        bool refuse_heliocentric, ap_population *population) {
    for (size_t i = 0; i < count; i++) {
        reading r = {job, population, ap_job_open(job, &inputs[i])};
        if (!r.text)
            continue;
        size_t before = population->count;
        ap_orbits_read(r.text, &(ap_orbit_sink){need, refuse_heliocentric, take, &r});
        if (population->count == before && ap_text_refusals(r.text) == 0)
            ap_text_warn(r.text, 0, "empty", NULL, "the file has no bodies");
        ap_text_close(r.text);
    }
    if (ap_job_going(job))
        drop_repeats(job, population);
}

/* Whether the text from `part` to `end` is the wanted one, apart from letter case and spacing. */
static bool spells(const char *part, const char *end, const char *wanted) {
    for (;; part++, wanted++) {
        while (part < end && (*part == ' ' || *part == '_'))
            part++;
        wanted += strspn(wanted, " _");
        if (part == end || !*wanted || ap_upper(*part) != ap_upper(*wanted))
            return part == end && !*wanted;
    }
}

/* A full name is "433 Eros (A898 PA)", "(2024 YR4)", "1P/Halley" or "C/1995 O1 (Hale-Bopp)". A body goes by
 * what is in the brackets, by what is before them, and by the number and the name which that may consist of.
 */
static bool goes_by(const char *full, const char *wanted) {
    const char *open = full + strcspn(full, "("), *number = full + strspn(full, "0123456789");
    if (spells(full, open, wanted) || (*open && spells(open + 1, open + strcspn(open, ")"), wanted)))
        return true;
    const char *split = full + strcspn(full, " /(");
    bool provisional = *split == ' ' && split - full == 4 && !*open && !strpbrk(split, "aeiouy");
    bool numbered = number > full && split < open && (*split == '/' || (split == number && !provisional));
    return numbered && (spells(full, split, wanted) || spells(split + 1, open, wanted));
}

static bool is_called(const ap_body_label *label, const char *wanted, bool in_part) {
    if (!in_part)
        return ap_same(label->name, wanted) || ap_same(label->id, wanted);
    const char *rest = *label->name ? ap_after(wanted, label->id) : NULL;
    return goes_by(label->id, wanted) || goes_by(label->name, wanted) ||
           (rest && ap_same(ap_skip_space(rest), label->name));
}

size_t ap_population_find(ap_job *job, const ap_population *p, const char *option, const char *wanted) {
    for (size_t i = 0; i < p->count; i++)
        if (strcmp(p->labels[i].id, wanted) == 0)
            return i;
    size_t named = p->count, matches = 0;
    /* The Earth is a body of the input only by its whole name. */
    int passes = ap_same(wanted, "earth") || !wanted[strspn(wanted, " _")] ? 1 : 2;
    for (int pass = 0; pass < passes && !matches; pass++)
        for (size_t i = 0; i < p->count; i++)
            if (is_called(&p->labels[i], wanted, pass > 0))
                named = i, matches++;
    if (matches > 1)
        ap_job_fail(job, "ambiguous-name", (ap_place){.field = option},
                    "%s: %zu bodies are called \"%s\"; give an id", option, matches, wanted);
    return named;
}

void ap_population_free(ap_population *population) {
    for (size_t i = 0; i < population->count; i++)
        free(population->labels[i].id);
    free(population->labels);
    free(population->bodies);
}
