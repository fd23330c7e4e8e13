/* The job `screen`: every close approach in a catalogue of element sets. */
#include <stdio.h>
#include <stdlib.h>

#include "arith/threads/mode.h"
#include "arith/threads/threads.h"
#include "jobs/kinds.h"
#include "jobs/screen/columns.h"
#include "jobs/screen/options.h"
#include "jobs/spill.h"
#include "risk/plane/combined.h"
#include "screen/stream.h"

enum { ODDS_AT_A_TIME = 512 }; /* milliseconds of work, or seconds if the plane fails for all */

typedef struct {
    ap_pc_total pc, risk;
} running_totals;

typedef struct {
    ap_job *job;
    const appulse_screen_job *options;
    ap_screen_subject subject;
    ap_results results, messages;
    size_t found;

    /* With probabilities, each row has its two objects' totals over the whole window, so it must wait. */
    ap_spill waiting;
    ap_screen_row *batch;   /* ODDS_AT_A_TIME */
    running_totals *totals; /* for each satellite */
    ap_time created;        /* of the messages */
} screening;

static void warn_of_gap(ap_job *job, const ap_screen_catalog *catalog, const appulse_screen_gap *gap) {
    const ap_satellite *satellite = &catalog->satellites[gap->object];
    bool to_the_end = gap->until == catalog->window.span;
    char label[AP_SATELLITE_LABEL_SIZE], time[AP_TIME_TEXT_SIZE],
        cause[96] = "SGP4 returns nonsense, its drag terms having diverged";
    ap_time_format(ap_time_add(catalog->start, to_the_end ? gap->from : gap->until), time);
    if (gap->error)
        snprintf(cause, sizeof cause, "%s (SGP4 error %d)", appulse_sgp4_error_text(gap->error), gap->error);
    ap_place place = ap_satellite_place(satellite);
    if (catalog->primary && catalog->primary[gap->object])
        place.field = "--primary"; /* which keeps it from being only counted */
    ap_job_warn(job, "dropped", place, "%s is dropped %s %s: %s", ap_satellite_label(satellite, label),
                to_the_end ? "from" : "until", time, cause);
}

static bool take_outline(void *context, const appulse_screening *outline) {
    screening *s = context;
    const ap_screen_catalog *catalog = &s->subject.catalog;
    s->subject.gap_count = outline->gap_count;
    s->subject.singular_count = outline->singular_count;
    for (size_t i = 0; i < outline->gap_count; i++)
        warn_of_gap(s->job, catalog, &outline->gaps[i]);
    for (size_t i = 0; i < outline->singular_count; i++) {
        const ap_satellite *satellite = &catalog->satellites[outline->singular[i]];
        char label[AP_SATELLITE_LABEL_SIZE];
        ap_job_warn(s->job, "singular-orbit", ap_satellite_place(satellite),
                    "%s is in deep space at an inclination near 0 or 180 degrees, where SDP4 is singular: "
                    "its positions are not to be trusted, and approaches may be missed",
                    ap_satellite_label(satellite, label));
    }
    return ap_job_going(s->job);
}

static void hold_row(screening *s, const ap_screen_row *row) {
    const appulse_approach *approach = &row->approach;
    for (int k = 0; k < 2 && row->odds.known; k++) {
        running_totals *totals = &s->totals[k ? approach->second : approach->first];
        if (!ap_pc_total_add(&totals->pc, &row->odds.pc) || !ap_pc_total_add(&totals->risk, &row->odds.risk))
            ap_job_fail(s->job, "cannot-compute", AP_NOWHERE, "the probabilities could not be combined");
    }
    ap_spill_add(&s->waiting, row);
    ap_approach_message message;
    if (s->options->messages &&
        ap_approach_message_of(&s->subject.catalog, approach, &row->odds, s->options, s->created, &message))
        ap_emit_message(s->job, &s->messages, &message);
}

static void hold_rows(screening *s, size_t count, const appulse_approach *approaches) {
#pragma omp parallel num_threads(ap_thread_count(s->options->threads)) if (count > 16)
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic, 8) nowait
        for (size_t i = 0; i < count; i++) {
            s->batch[i].approach = approaches[i];
            s->batch[i].odds = ap_odds_of(&s->subject.catalog, &approaches[i], s->options);
        }
        ap_mode_leave(&mode);
    }
    for (size_t i = 0; i < count && ap_job_progress(s->job, NULL, 0); i++)
        hold_row(s, &s->batch[i]);
}

static bool take_approaches(void *context, size_t count, const appulse_approach *approaches) {
    screening *s = context;
    s->found += count;
    if (ap_screen_wants_odds(s->options)) {
        for (size_t first = 0; first < count && ap_job_going(s->job); first += ODDS_AT_A_TIME)
            hold_rows(s, count - first < ODDS_AT_A_TIME ? count - first : ODDS_AT_A_TIME, approaches + first);
    } else {
        for (size_t i = 0; i < count && ap_job_going(s->job); i++)
            ap_emit_approach(s->job, &s->results, &(ap_screen_row){.approach = approaches[i]}, NULL);
        ap_job_flush(s->job);
    }
    return ap_job_going(s->job);
}

/* Every member of a team does its share. Only the leader comes with a catalogue. */
static void search(screening *s) {
    ap_job *job = s->job;
    const ap_screen_catalog *catalog = &s->subject.catalog;
    size_t count = catalog->count, flags = count;
    appulse_screen_window window = catalog->window;
    appulse_element_set *sets = ap_job_resize(job, NULL, count, sizeof *sets);
    unsigned char *primary = ap_job_resize(job, NULL, count, 1);
    for (size_t i = 0; sets && primary && i < count; i++) {
        sets[i] = catalog->satellites[i].set;
        primary[i] = !catalog->primary || catalog->primary[i];
    }
    sets = ap_job_share(job, sets, &count, sizeof *sets);
    primary = ap_job_share(job, primary, &flags, 1);
    if (job->team && ap_job_going(job))
        job->team->broadcast(&window, sizeof window);
    const appulse_screen_options asked = {
        .primary = s->options->primary || s->options->primary_input ? primary : NULL,
        .progress = ap_team_leads(job->team) ? ap_job_watch : NULL,
        .context = job,
        .threads = s->options->threads,
        .simd = s->options->simd};
    job->stage = "screening";
    appulse_status status = count == 0 || !ap_job_going(job)
                                ? APPULSE_OK
                                : ap_screen_stream(count, sets, &window, &asked, job->team,
                                                   &(ap_screen_sink){take_outline, take_approaches, s});
    if (status == APPULSE_BAD_INPUT)
        ap_job_fail_together(job, "out-of-range", "--start",
                             "the window is more than 190 years from an epoch; see --start");
    else
        ap_job_check(job, status);
    ap_job_disband(job);
    free(sets);
    free(primary);
}

static void start_tables(screening *s) {
    s->subject.has_odds = ap_screen_wants_odds(s->options);
    ap_approach_columns(&s->results, &s->subject);
    ap_job_start_table(s->job, &s->results);
    if (!ap_screen_wants_odds(s->options))
        return;
    s->batch = ap_job_allocate(s->job, ODDS_AT_A_TIME, sizeof *s->batch);
    s->totals = ap_job_resize(s->job, NULL, s->subject.catalog.count, sizeof *s->totals);
    for (size_t i = 0; s->totals && i < s->subject.catalog.count; i++)
        s->totals[i] = (running_totals){ap_pc_total_empty(), ap_pc_total_empty()};
    s->created = ap_present_time();
    if (s->options->messages) {
        ap_message_columns(&s->messages);
        ap_job_start_table(s->job, &s->messages);
    }
}

static void release_rows(screening *s) {
    size_t objects = s->subject.catalog.count, done = 0;
    ap_combined_odds *combined = ap_job_resize(s->job, NULL, objects, sizeof *combined);
    for (size_t i = 0; combined && i < objects; i++)
        combined[i] = (ap_combined_odds){ap_pc_total_enclosure(&s->totals[i].pc),
                                         ap_pc_total_enclosure(&s->totals[i].risk)};
    ap_spill_rewind(&s->waiting);
    for (const ap_screen_row *row; (row = ap_spill_next(&s->waiting));) {
        ap_emit_approach(s->job, &s->results, row, combined);
        if (++done % ODDS_AT_A_TIME == 0)
            ap_job_progress(s->job, "writing", (double)done / (double)s->found);
    }
    free(combined);
}

static void note_odds(const screening *s) {
    const ap_screen_catalog *catalog = &s->subject.catalog;
    const double *sigma = s->options->sigma;
    ap_job_note(s->job, "assumption",
                "probabilities rest on an assumed sigma of %g, %g and %g m (R, T, N) for every object, and a "
                "radius of %g m",
                sigma[0], sigma[1], sigma[2], s->options->hbr);
    for (size_t i = 0; catalog->primary && i < catalog->count; i++) {
        if (!catalog->primary[i])
            continue;
        char label[AP_SATELLITE_LABEL_SIZE], digits[AP_NUMBER_SIZE];
        appulse_scaled total = ap_pc_total_enclosure(&s->totals[i].risk);
        ap_format_number(digits, total.mantissa.value, total.exponent, 4, AP_NEAREST);
        ap_job_note(s->job, "summary", "%s: combined probability %s",
                    ap_satellite_label(&catalog->satellites[i], label), digits);
    }
}

static void finish_tables(screening *s) {
    if (s->options->messages)
        ap_job_finish_table(s->job, &s->messages);
    if (ap_screen_wants_odds(s->options))
        release_rows(s);
    ap_job_finish_table(s->job, &s->results);
    ap_job_note(s->job, "summary", "%zu approach%s", s->found, s->found == 1 ? "" : "es");
    if (ap_screen_wants_odds(s->options))
        note_odds(s);
}

static void screen(ap_job *job, size_t count, const appulse_input *inputs, const void *asked) {
    appulse_screen_job options = *(const appulse_screen_job *)asked;
    char now[AP_TIME_TEXT_SIZE];
    options.start = ap_date_or_now(options.start, now);
    screening s = {.job = job,
                   .options = &options,
                   .waiting = {.job = job, .item_size = sizeof(ap_screen_row), .most_bytes = AP_SPILL_BYTES}};
    ap_screen_catalog *catalog = &s.subject.catalog;
    if (ap_team_leads(job->team))
        *catalog = ap_screen_catalog_read(job, count, inputs, &options);
    if (catalog->count)
        start_tables(&s);
    search(&s);
    if (catalog->count && ap_job_going(job))
        finish_tables(&s);
    ap_spill_free(&s.waiting);
    free(s.batch);
    free(s.totals);
    free(catalog->satellites);
    free(catalog->primary);
}

const ap_job_kind ap_screen_kind = {.name = "screen",
                                    .options = ap_screen_option_list,
                                    .parallel = true,
                                    .vector = true,
                                    .shared = true,
                                    .options_size = sizeof(appulse_screen_job),
                                    .parse = ap_screen_parse,
                                    .run = screen};

appulse_status appulse_run_screen(size_t count, const appulse_input *inputs,
                                  const appulse_screen_job *options, const appulse_listener *listener) {
    appulse_screen_job asked = options ? *options : (appulse_screen_job){0};
    ap_job job;
    ap_job_begin(&job, listener);
    ap_screen_check(&job, &asked, count, inputs);
    if (ap_job_going(&job))
        screen(&job, count, inputs, &asked);
    return ap_job_end(&job);
}
