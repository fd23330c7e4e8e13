/* The job `moid`: how near two orbits come. */
#include <appulse/moid.h>
#include <stdlib.h>

#include "arith/threads/mode.h"
#include "arith/threads/threads.h"
#include "formats/records/impostor.h"
#include "formats/text/ascii.h"
#include "jobs/kinds.h"
#include "jobs/population.h"
#include "orbit/earth.h"

enum { AGAINST, ALL };

static const ap_option option_list[] = {
    [AGAINST] = {"--against", "earth|ID", "read orbits, and hold each against the Earth's or this body's"},
    [ALL] = {"--all", NULL, "write a row for every local minimum"},
    {NULL, NULL, NULL},
};

enum { FIRST = 0, SECOND = 5, ID = 10, COLUMNS };

static const ap_column columns[COLUMNS] = {
    {"a1", true, AP_LENGTH},   {"e1", true, AP_PLAIN},      {"i1", true, AP_ANGLE},
    {"node1", true, AP_ANGLE}, {"peri1", true, AP_ANGLE},   {"a2", true, AP_LENGTH},
    {"e2", true, AP_PLAIN},    {"i2", true, AP_ANGLE},      {"node2", true, AP_ANGLE},
    {"peri2", true, AP_ANGLE}, {"id|name", false, AP_PLAIN}};

/* Other elements for the two orbits, a third orbit, or a frame for either. */
static const char suspects[] = "q1|q2|ad1|ad2|a3|e3|frame*|center*|centre*|equinox*|unit|units";

enum { PAIR, MOID, DISTANCE, ANOMALY1, ANOMALY2, MINIMA, WARNINGS, RESULT_COLUMNS };

static const ap_result_column result_columns[RESULT_COLUMNS] = {
    [PAIR] = {AP_TEXT_COLUMN("id", "the pair, or the body that is held against another"), .priority = 1},
    [MOID] = {AP_NUMBER_COLUMN("moid", "", 10, "the least distance between the orbits, in the unit of a"),
              .priority = 1, .urgent = AP_LEAST},
    [DISTANCE] = {AP_NUMBER_COLUMN("distance", "", 10, "the distance at this local minimum"), .priority = 2},
    [ANOMALY1] = {AP_NUMBER_COLUMN("anomaly1", "deg", 8, "the true anomaly of the point on the first orbit")},
    [ANOMALY2] = {AP_NUMBER_COLUMN("anomaly2", "deg", 8, "that of the point on the second")},
    [MINIMA] = {AP_INTEGER_COLUMN("minima", "how many local minima the distance has")},
    [WARNINGS] = {AP_TEXT_COLUMN("warnings", "codes joined by ;")},
};

/* Pairs are solved on the threads a batch at a time, and written in order. */
enum { BATCH = 4096 };

typedef struct {
    char *id;
    appulse_orbit orbits[2];
    bool undated; /* the second orbit is the Earth's at J2000 */
    appulse_status status;
    appulse_moid_result result;
} task;

typedef struct {
    ap_job *job;
    const appulse_moid_job *options;
    ap_results results;
    int count;
    task tasks[BATCH];
} solver;

static void emit_minima(solver *s, const task *t) {
    ap_cell *cells = s->results.cells;
    cells[PAIR] = ap_text_cell(t->id);
    cells[MOID] = ap_number_cell(t->result.minima[0].distance);
    cells[MINIMA] = ap_integer_cell(t->result.count);
    cells[WARNINGS] = ap_text_cell(t->result.constant ? (t->undated ? "constant;earth-j2000" : "constant")
                                                      : (t->undated ? "earth-j2000" : ""));
    for (int n = 0; n < (s->options->all ? t->result.count : 1); n++) {
        const appulse_moid_minimum *minimum = &t->result.minima[n];
        cells[DISTANCE] = ap_number_cell(minimum->distance);
        cells[ANOMALY1] = ap_number_cell(minimum->anomaly1 * (180 / M_PI));
        cells[ANOMALY2] = ap_number_cell(minimum->anomaly2 * (180 / M_PI));
        ap_job_emit(s->job, &s->results);
    }
}

static void flush(solver *s) {
    const appulse_moid_options asked = {.simd = s->options->simd};
#pragma omp parallel if (s->count > 256) num_threads(ap_thread_count(s->options->threads))
    {
        ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic, 64) nowait
        for (int i = 0; i < s->count; i++) {
            task *t = &s->tasks[i];
            t->status = appulse_moid(&t->orbits[0], &t->orbits[1], &asked, &t->result);
        }
        ap_mode_leave(&mode);
    }
    for (task *t = s->tasks; t < s->tasks + s->count; t++) {
        if (t->status == APPULSE_OK)
            emit_minima(s, t);
        else
            ap_job_refuse(s->job, "cannot-compute", AP_NOWHERE, "%.60s: %s", t->id,
                          appulse_status_text(t->status));
        free(t->id);
    }
    s->count = 0;
}

static void add(solver *s, const char *id, appulse_orbit first, appulse_orbit second, bool undated,
                double share) {
    char *copy = ap_job_going(s->job) ? ap_job_copy(s->job, id) : NULL;
    if (!copy)
        return;
    s->tasks[s->count++] = (task){.id = copy, .orbits = {first, second}, .undated = undated};
    if (s->count == BATCH) {
        flush(s);
        ap_job_progress(s->job, "solving", share);
    }
}

static void read_pairs(solver *s, ap_text *text) {
    bool fits = ap_table_fits(text, columns, COLUMNS);
    if (!fits && ap_orbits_detect(text)) {
        ap_text_refuse(text, 0, "unknown-format", NULL,
                       "this file has single orbits, not pairs; add --against earth or --against ID");
        return;
    }
    ap_table *table = fits || !ap_refuse_impostor(text) ? ap_table_open(text, columns, COLUMNS) : NULL;
    if (table)
        ap_table_warn_unread(table, suspects);
    while (table && ap_table_next(table)) {
        char label[AP_LINE_LABEL_SIZE];
        const char *id = ap_row_id(table, ID, label);
        appulse_orbit first, second;
        if (ap_orbit_cells(text, table, FIRST, id, &first) &&
            ap_orbit_cells(text, table, SECOND, id, &second))
            add(s, id, first, second, false, ap_text_share(text));
    }
    ap_table_close(table);
}

static void against_earth(solver *s, const ap_population *p) {
    const appulse_orbit fixed = ap_earth_orbit_j2000();
    appulse_orbit osculating = fixed;
    double epoch = NAN, au = p->length_unit > 0 ? AP_METRES_PER_AU / p->length_unit : 1;
    bool dated = false;
    for (size_t i = 0; i < p->count && ap_job_going(s->job); i++) {
        /* The ephemeris costs more than a MOID, but most bodies of a catalogue share one epoch. */
        if (p->bodies[i].epoch != epoch) {
            epoch = p->bodies[i].epoch;
            dated = ap_earth_orbit_at(epoch, &osculating);
        }
        appulse_orbit earth = dated ? osculating : fixed;
        earth.a *= au;
        add(s, p->labels[i].id, p->bodies[i].orbit, earth, !dated, (double)i / (double)p->count);
    }
}

static void read_orbits(solver *s, size_t count, const appulse_input *inputs) {
    const char *against = s->options->against;
    ap_population p = {.time_unit = AP_SECONDS_PER_DAY};
    ap_population_read(s->job, count, inputs, AP_NEED_ORBIT, false, &p);
    size_t target = ap_population_find(s->job, &p, "--against", against);
    if (target < p.count) {
        for (size_t i = 0; i < p.count; i++)
            if (i != target)
                add(s, p.labels[i].id, p.bodies[i].orbit, p.bodies[target].orbit, false,
                    (double)i / (double)p.count);
    } else if (ap_same(against, "earth")) {
        against_earth(s, &p);
    } else {
        ap_job_refuse(s->job, "no-such-object", (ap_place){.field = "--against"},
                      "--against: no body has the id or the name \"%s\"", against);
    }
    ap_population_free(&p);
}

static void run(ap_job *job, size_t count, const appulse_input *inputs, const void *options) {
    solver *s = ap_job_resize(job, NULL, 1, sizeof *s);
    if (!s)
        return;
    s->job = job, s->options = options, s->count = 0;
    ap_results_init(&s->results, "results", result_columns, NULL);
    ap_results_choose(&s->results, PAIR, s->options->all ? DISTANCE : MOID);
    ap_results_choose(&s->results, ANOMALY1, WARNINGS);
    ap_job_start_table(job, &s->results);
    if (s->options->against)
        read_orbits(s, count, inputs);
    for (size_t i = 0; !s->options->against && i < count; i++) {
        ap_text *text = ap_job_open(job, &inputs[i]);
        if (text)
            read_pairs(s, text);
        ap_text_close(text);
    }
    flush(s);
    ap_job_finish_table(job, &s->results);
    free(s);
}

static void check(ap_job *job, const appulse_moid_job *o, size_t count, const appulse_input *inputs) {
    AP_CHECK_RESERVED(job, o);
    ap_job_check_machine(job, o->threads, o->simd);
    ap_job_need_inputs(job, count, inputs, "a table is needed");
    if (o->against && !*o->against)
        ap_job_misuse(job, "--against", "--against needs earth, or the id of a body");
}

static void parse(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                  void *options) {
    appulse_moid_job *o = options;
    ap_settings_machine(job, settings, &o->threads, &o->simd);
    o->against = settings->of[AGAINST].text;
    o->all = settings->of[ALL].text != NULL;
    check(job, o, count, inputs);
}

const ap_job_kind ap_moid_kind = {.name = "moid",
                                  .options = option_list,
                                  .parallel = true,
                                  .vector = true,
                                  .options_size = sizeof(appulse_moid_job),
                                  .parse = parse,
                                  .run = run};

appulse_status appulse_run_moid(size_t count, const appulse_input *inputs, const appulse_moid_job *options,
                                const appulse_listener *listener) {
    const appulse_moid_job asked = options ? *options : (appulse_moid_job){0};
    ap_job job;
    ap_job_begin(&job, listener);
    check(&job, &asked, count, inputs);
    if (ap_job_going(&job))
        run(&job, count, inputs, &asked);
    return ap_job_end(&job);
}
