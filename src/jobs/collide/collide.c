/* The job `collide`: every collision in a population of bodies on Kepler orbits. */
#include <stdlib.h>

#include "collide/stream.h"
#include "jobs/collide/columns.h"
#include "jobs/kinds.h"

enum { OVERLAPS_NAMED = 5 };

typedef struct {
    ap_job *job;
    const appulse_collide_job *options;
    ap_collide_subject subject;
    ap_results results, overlaps;
    size_t found, overlap_count;
} search;

/* Epochs that lie about 2,400,000 days apart are a Julian date and a modified one. */
static void warn_of_mixed_scales(ap_job *job, const ap_body_label *earliest, const ap_body_label *latest) {
    enum { CENTURIES = 100000 }; /* days */
    if (fabs(earliest->epoch) < CENTURIES && fabs(latest->epoch - AP_MJD_ORIGIN) < CENTURIES)
        ap_job_warn(
            job, "inconsistent", (ap_place){earliest->file, earliest->line, "epoch"},
            "%.60s has the epoch %.10g, but %.60s has the Julian date %.10g; if the former is an MJD, "
            "call its column epoch_mjd",
            earliest->id, earliest->epoch, latest->id, latest->epoch);
}

static void warn_of_missing_mass(ap_job *job, const ap_population *p) {
    const ap_body_label *first = NULL;
    size_t count = 0;
    bool any_mass = false;
    for (size_t i = 0; i < p->count; i++) {
        if (p->labels[i].lacks_mass && count++ == 0)
            first = &p->labels[i];
        any_mass = any_mass || p->bodies[i].mass > 0;
    }
    if (first && any_mass)
        ap_job_warn(
            job, "bad-value", (ap_place){first->file, first->line, "mass"},
            "mass: the cell is empty in %zu row%s, starting here; such a body weighs nothing when it merges "
            "with one that has a mass",
            count, count == 1 ? "" : "s");
}

/* Bodies without an epoch are given at the start. */
static void read_bodies(search *s, size_t count, const appulse_input *inputs) {
    const appulse_collide_job *o = s->options;
    ap_population *p = &s->subject.population;
    ap_collide_terms *terms = &s->subject.terms;
    ap_centre centre = ap_centre_of(o);
    *p = (ap_population){.length_unit = centre.length_unit, .time_unit = centre.time_unit};
    ap_population_read(s->job, count, inputs, ap_amount_given(o->distance) ? AP_NEED_MOTION : AP_NEED_RADIUS,
                       o->centre == APPULSE_CENTRE_EARTH, p);
    *terms = ap_collide_terms_of(s->job, o, p->length_unit, p->time_unit);
    const ap_body_label *earliest = NULL, *latest = NULL;
    for (size_t i = 0; i < p->count; i++) {
        const ap_body_label *label = &p->labels[i];
        if (label->has_epoch && (!earliest || label->epoch < earliest->epoch))
            earliest = label;
        if (label->has_epoch && (!latest || label->epoch > latest->epoch))
            latest = label;
    }
    if (!o->start && latest)
        terms->start = latest->epoch;
    if (earliest && latest && p->time_unit == AP_SECONDS_PER_DAY)
        warn_of_mixed_scales(s->job, earliest, latest);
    if (o->merge)
        warn_of_missing_mass(s->job, p);
    for (size_t i = 0; i < p->count; i++)
        if (!p->labels[i].has_epoch)
            p->bodies[i].epoch = terms->start;
}

static void note_terms(const search *s) {
    const ap_population *p = &s->subject.population;
    const ap_collide_terms *terms = &s->subject.terms;
    const char *length = ap_unit_of_size(p->length_unit, AP_LENGTH);
    const char *time = ap_unit_of_size(p->time_unit, AP_DURATION);
    char date[AP_TIME_TEXT_SIZE];
    ap_collide_date(&s->subject, 0, date);
    ap_job_note(s->job, "terms",
                "%zu bod%s; mu = %.10g; lengths in %s; times in %s, from the epoch %.15g%s%s", p->count,
                p->count == 1 ? "y" : "ies", terms->mu, length ? length : "the table's unit",
                time ? time : "the unit of mu", terms->start, *date ? " = " : "", date);
    if (p->estimated)
        ap_job_note(s->job, "assumption", "%zu of the radii are estimates from the absolute magnitude",
                    p->estimated);
}

static appulse_collide_options kernel_options(const search *s, const char *stage) {
    const ap_collide_terms *terms = &s->subject.terms;
    s->job->stage = stage;
    return (appulse_collide_options){.start = terms->start,
                                     .distance = terms->distance,
                                     .central_radius = terms->central_radius,
                                     .all = s->options->all != 0,
                                     .threads = s->options->threads,
                                     .simd = s->options->simd,
                                     .progress = ap_team_leads(s->job->team) ? ap_job_watch : NULL,
                                     .context = s->job};
}

static bool check_search(ap_job *job, appulse_status status) {
    if (status == APPULSE_OUT_OF_RANGE)
        ap_job_fail_together(job, "out-of-range", "--span",
                             "a body would make over 2^50 revolutions; see --span and --mu");
    return status != APPULSE_OUT_OF_RANGE && ap_job_check(job, status);
}

static int take_overlap(void *context, const appulse_collision *overlap) {
    search *s = context;
    const ap_body_label *labels = s->subject.population.labels;
    const ap_body_label *first = &labels[overlap->first], *second = &labels[overlap->second];
    if (s->overlap_count++ < ap_job_most_named(s->job, OVERLAPS_NAMED))
        ap_job_warn(s->job, "overlap", (ap_place){second->file, second->line, NULL},
                    "%.60s and %.60s overlap at the start, %.6g apart", first->id, second->id,
                    overlap->distance);
    if (s->options->overlaps)
        ap_emit_collision(s->job, &s->overlaps, overlap);
    return !ap_job_going(s->job);
}

static void find_overlaps(search *s) {
    const ap_population *p = &s->subject.population;
    bool listed = s->options->overlaps;
    if (listed) {
        ap_overlap_columns(&s->overlaps, &s->subject);
        ap_job_start_table(s->job, &s->overlaps);
    }
    const appulse_collide_options asked = kernel_options(s, "overlaps");
    if (ap_job_going(s->job))
        ap_job_check(s->job,
                     appulse_overlaps(p->count, p->bodies, s->subject.terms.mu, &asked, take_overlap, s));
    if (s->overlap_count > ap_job_most_named(s->job, OVERLAPS_NAMED))
        ap_job_warn(s->job, "overlap", AP_NOWHERE, "%zu pairs overlap at the start%s", s->overlap_count,
                    listed ? "" : "; --overlaps FILE lists them");
    if (listed)
        ap_job_finish_table(s->job, &s->overlaps);
}

static bool take_passes(void *context, size_t count, const appulse_collision *passes) {
    search *s = context;
    s->found += count;
    for (size_t i = 0; i < count && ap_job_going(s->job); i++)
        ap_emit_collision(s->job, &s->results, &passes[i]);
    ap_job_flush(s->job);
    return ap_job_going(s->job);
}

/* Every member of a team does its share of the pairs. Only the leader comes with bodies and terms. */
static void find_passes(search *s) {
    ap_job *job = s->job;
    ap_population *p = &s->subject.population;
    ap_collide_terms *terms = &s->subject.terms;
    size_t count = p->count;
    p->bodies = ap_job_share(job, p->bodies, &count, sizeof *p->bodies);
    if (!ap_job_going(job))
        return;
    if (job->team)
        job->team->broadcast(terms, sizeof *terms);
    const appulse_collide_options asked = kernel_options(s, "searching");
    check_search(job, ap_collide_stream(count, p->bodies, terms->mu, terms->span, &asked, job->team,
                                        &(ap_collide_sink){take_passes, s}));
    ap_job_disband(job);
    if (!ap_team_leads(job->team))
        return;
    ap_job_finish_table(job, &s->results);
    if (count)
        ap_job_note(job, "summary", "%zu pass%s", s->found, s->found == 1 ? "" : "es");
}

static void merge(search *s) {
    ap_job *job = s->job;
    ap_population *p = &s->subject.population;
    const ap_collide_terms *terms = &s->subject.terms;
    ap_job_disband(job);
    if (!ap_team_leads(job->team))
        return;
    if (job->team && job->team->count > 1)
        ap_job_warn(job, "one-process", (ap_place){.field = "--merge"},
                    "--merge runs in one process; the other %d do nothing", job->team->count - 1);
    const appulse_collide_options asked = kernel_options(s, "searching");
    unsigned char *remains = ap_job_resize(job, NULL, p->count, 1);
    appulse_collision *events = NULL;
    size_t found = 0, left = 0;
    if (ap_job_going(job) && check_search(job, appulse_merge(p->count, p->bodies, terms->mu, terms->span,
                                                             &asked, remains, &events, &found))) {
        take_passes(s, found, events);
        ap_job_finish_table(job, &s->results);
        ap_emit_final(job, &s->subject, remains);
        for (size_t i = 0; i < p->count; i++)
            left += remains[i];
        ap_job_note(job, "summary", "%zu event%s; %zu of %zu bodies remain", found, found == 1 ? "" : "s",
                    left, p->count);
    }
    appulse_collisions_free(events);
    free(remains);
}

static void collide(ap_job *job, size_t count, const appulse_input *inputs, const void *options) {
    search s = {.job = job, .options = options};
    s.subject.merging = s.options->merge;
    if (ap_team_leads(job->team)) {
        read_bodies(&s, count, inputs);
        ap_pass_columns(&s.results, &s.subject);
        ap_job_start_table(job, &s.results);
        if (s.subject.population.count)
            note_terms(&s);
        find_overlaps(&s);
    }
    (s.options->merge ? merge : find_passes)(&s);
    ap_population_free(&s.subject.population);
}

const ap_job_kind ap_collide_kind = {.name = "collide",
                                     .options = ap_collide_option_list,
                                     .parallel = true,
                                     .vector = true,
                                     .shared = true,
                                     .options_size = sizeof(appulse_collide_job),
                                     .parse = ap_collide_parse,
                                     .run = collide};

appulse_status appulse_run_collide(size_t count, const appulse_input *inputs,
                                   const appulse_collide_job *options, const appulse_listener *listener) {
    const appulse_collide_job asked = options ? *options : (appulse_collide_job){0};
    ap_job job;
    ap_job_begin(&job, listener);
    ap_collide_check(&job, &asked, count, inputs);
    if (ap_job_going(&job))
        collide(&job, count, inputs, &asked);
    return ap_job_end(&job);
}
