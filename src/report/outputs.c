#include "report/outputs.h"

#include <stdlib.h>
#include <string.h>

#include "formats/text/ascii.h"
#include "jobs/kinds.h"
#include "report/assess/facts.h"
#include "report/guard.h"
#include "report/messages.h"
#include "report/pages.h"
#include "report/terminal/view.h"

typedef enum { RESULTS, OVERLAPS, FINAL, CASES, MESSAGES, TABLES } table_kind;

enum { ROW_TABLES = FINAL + 1 }; /* those that are written as rows */

static const char *const table_names[TABLES] = {"results", "overlaps", "final", "cases", "messages"};

struct ap_outputs {
    ap_job *job;
    const ap_request *request;
    ap_job_writer writer;
    const ap_results *tables[TABLES]; /* between their start and their finish */
    ap_sink *sinks[ROW_TABLES];
    ap_rows *rows[ROW_TABLES];

    ap_held sorted; /* the results wait here when its order has keys, unless there is a view */
    ap_view *view;  /* takes the place of their rows on a terminal */
    ap_diagnostics *diagnostics;

    /* A table for reading that has only one message gives way to a report on it. */
    bool may_report;
    ap_assessment only;

    const ap_page_kind *page_kind;
    ap_sink *page_sink;
    void *page;

    ap_message_files messages;
};

static const char *setting(const ap_outputs *o, const char *name) {
    return ap_settings_text(&o->request->settings, name);
}

static ap_sink *open_named(const ap_outputs *o, const char *option) {
    const char *path = setting(o, option);
    return path ? ap_sink_open(o->job, &o->request->hooks, strcmp(path, "-") == 0 ? NULL : path) : NULL;
}

static void warn_of_rounding(const ap_outputs *o) {
    const char *path = o->request->output, *dot = path ? strrchr(path, '.') : NULL;
    const char *format = !dot ? NULL : ap_same(dot, ".csv") ? "csv" : ap_same(dot, ".json") ? "json" : NULL;
    if (format && o->request->format_assumed)
        ap_job_warn(o->job, "rounded-output", (ap_place){path, 0, "--format"},
                    "this gets the table for reading, with rounded numbers; add --format %s for every digit",
                    format);
}

/* A place that cannot be written should stop the work before it starts. */
static void open_files(ap_outputs *o, const ap_results *results) {
    const ap_request *request = o->request;
    if (request->sort)
        o->sorted.order = ap_order_named(o->job, results, request->sort);
    if (request->writes_results)
        o->sinks[RESULTS] = ap_sink_open(o->job, &request->hooks, request->output);
    warn_of_rounding(o);
    o->may_report = o->sinks[RESULTS] && request->kind == &ap_assess_kind && request->format == AP_TABLE;
    o->messages = (ap_message_files){.job = o->job, .request = request, .folder = setting(o, "--write-cdm")};
    if (o->messages.folder)
        ap_make_folder(o->job, o->messages.folder);
    o->page_kind = request->kind == &ap_assess_kind   ? &ap_assess_page
                   : request->kind == &ap_screen_kind ? &ap_screen_page
                                                      : &ap_collide_page;
    if ((o->page_sink = open_named(o, "--report")))
        o->page = o->page_kind->open(o->page_sink, request, results);
    o->sinks[OVERLAPS] = open_named(o, "--overlaps");
    o->sinks[FINAL] = open_named(o, "--final");
}

static void start(void *context, const ap_results *results) {
    ap_outputs *o = context;
    for (int kind = 0; kind < TABLES; kind++) {
        if (strcmp(results->table.name, table_names[kind]) != 0)
            continue;
        o->tables[kind] = results;
        if (kind == RESULTS)
            open_files(o, results);
        if (kind >= ROW_TABLES || !o->sinks[kind])
            continue;
        ap_format format = kind == RESULTS ? o->request->format : AP_CSV;
        if (format == AP_TABLE && ap_sink_display(o->sinks[kind]).width > 0)
            o->view = ap_view_open(o->sinks[kind], results, &o->sorted.order);
        else
            o->rows[kind] = ap_rows_open(o->sinks[kind], format, results);
    }
}

static table_kind kind_of(const ap_outputs *o, const ap_results *results) {
    table_kind kind = RESULTS;
    while (kind < TABLES && o->tables[kind] != results)
        kind++;
    return kind;
}

static void hold_if_only(ap_outputs *o, const ap_assessment *assessment) {
    o->may_report = assessment && assessment->message && !o->only.risk;
    if (o->may_report)
        o->only = ap_assessment_copy(o->job, assessment);
}

static void record(void *context, const ap_results *results) {
    ap_outputs *o = context;
    table_kind kind = kind_of(o, results);
    if (kind == RESULTS && o->view)
        ap_view_put(o->view);
    else if (kind == RESULTS && o->sorted.order.count > 0)
        ap_held_add(&o->sorted, results);
    else if ((int)kind < ROW_TABLES && o->rows[kind])
        ap_rows_put(o->rows[kind]);
    if (kind == RESULTS && o->may_report)
        hold_if_only(o, results->item);
    if (o->page && results->item && (kind == RESULTS || kind == CASES))
        o->page_kind->add(o->page, results);
    if (kind == MESSAGES)
        ap_message_files_add(&o->messages, results);
}

/* The bodies that were refused are in no other file, so they would be lost. */
static bool would_lose_bodies(const ap_outputs *o) {
    const char *path = setting(o, "--final");
    if (!path || !o->job->refused || !ap_may_be_input(o->job, o->request, path))
        return false;
    ap_job_refuse(o->job, "not-replaced", (ap_place){path, 0, "--final"},
                  "left as it is, since some input was refused; mend that, or give --final another file");
    return true;
}

static void finish_rows(ap_outputs *o, table_kind kind) {
    bool keep = true;
    if (kind == RESULTS && o->may_report && o->only.risk) {
        ap_write_facts(o->sinks[kind], o->tables[kind]->subject, &o->only);
    } else if (kind == RESULTS && o->view) {
        o->diagnostics->summary = ap_view_end(o->view);
        return; /* the sink stays open for the summary, which follows the job's last notes */
    } else if (o->rows[kind]) {
        if (kind == RESULTS) {
            ap_held_sort(&o->sorted);
            ap_rows_put_held(o->rows[kind], &o->sorted);
        }
        keep = ap_rows_end(o->rows[kind]);
    }
    ap_rows_free(o->rows[kind]);
    ap_sink_close(o->sinks[kind], keep && !(kind == FINAL && would_lose_bodies(o)));
    o->rows[kind] = NULL, o->sinks[kind] = NULL;
}

static void close_page(ap_outputs *o) {
    bool shows_results = o->page && ap_job_going(o->job) && o->page_kind->write(o->page);
    if (o->page)
        o->page_kind->free(o->page);
    ap_sink_close(o->page_sink, shows_results || !o->job->refused);
    o->page = NULL, o->page_sink = NULL;
}

static void finish(void *context, const ap_results *results) {
    ap_outputs *o = context;
    table_kind kind = kind_of(o, results);
    if ((int)kind < ROW_TABLES)
        finish_rows(o, kind);
    if (kind == RESULTS)
        close_page(o);
    if (kind == MESSAGES) {
        ap_message_files_settle(&o->messages);
        size_t count = o->messages.count;
        ap_job_note(o->job, "summary", "wrote %zu message%s to %s", count, count == 1 ? "" : "s",
                    o->messages.folder);
    }
    if (kind < TABLES)
        o->tables[kind] = NULL;
}

static void flush(void *context) {
    const ap_outputs *o = context;
    if (o->rows[RESULTS])
        ap_rows_flush(o->rows[RESULTS]);
    if (o->view)
        ap_sink_flush(o->sinks[RESULTS]);
}

ap_outputs *ap_outputs_attach(ap_job *job, const ap_request *request, ap_diagnostics *diagnostics) {
    ap_outputs *o = ap_job_allocate(job, 1, sizeof *o);
    if (!o)
        return NULL;
    o->job = job, o->request = request, o->diagnostics = diagnostics;
    o->sorted = (ap_held){job, .most_mebibytes = AP_SORT_MEBIBYTES};
    o->writer = (ap_job_writer){start, record, finish, flush, o};
    job->writer = &o->writer;
    return o;
}

void ap_outputs_detach(ap_outputs *o) {
    if (!o)
        return;
    if (o->diagnostics->summary)
        ap_view_write_summary(o->view, o->diagnostics->refusals);
    o->diagnostics->summary = NULL;
    ap_view_free(o->view);
    ap_held_clear(&o->sorted);
    for (int kind = 0; kind < ROW_TABLES; kind++) {
        ap_rows_free(o->rows[kind]);
        ap_sink_close(o->sinks[kind], false);
    }
    if (o->page)
        o->page_kind->free(o->page);
    ap_sink_close(o->page_sink, false);
    ap_message_files_settle(&o->messages);
    ap_assessment_free(&o->only);
    o->job->writer = NULL;
    free(o);
}
