#include "jobs/assess/inputs.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "formats/records/impostor.h"
#include "formats/text/ascii.h"
#include "jobs/assess/tables.h"
#include "jobs/folder.h"

typedef struct {
    ap_assess_run *run;
    ap_reporter reporter; /* the job's */
    const char *file;
    bool muted; /* while a file is only being looked at */
} reading;

static void report(void *context, const appulse_diagnostic *diagnostic) {
    const reading *r = context;
    if (!r->muted)
        r->reporter.report(r->reporter.context, diagnostic);
    else if (strcmp(diagnostic->code, "no-memory") ==
             0) /* what the look has missed would choose the columns */
        ap_job_check(r->run->job, APPULSE_NO_MEMORY);
}

static bool going(void *context) {
    const reading *r = context;
    return r->reporter.going(r->reporter.context);
}

static ap_text *open_text(reading *r, const appulse_input *input) {
    return ap_job_going(r->run->job) ? ap_text_open(input, (ap_reporter){report, r, going}) : NULL;
}

static void take_message(void *context, const ap_cdm *message) {
    const reading *r = context;
    ap_assess_message(r->run, r->file, message);
}

static void read_messages(reading *r, ap_text *text, ap_kv_syntax syntax) {
    r->file = ap_text_name(text);
    ap_cdm_sizes sizes = {ap_assess_radius(r->run, 1), r->run->hbr_from_area, r->run->radii};
    ap_cdm_read(text, syntax, sizes, take_message, r);
}

static void read_text(reading *r, ap_text *text) {
    ap_kv_syntax syntax = ap_kv_detect(text, AP_CDM_TELLTALE);
    bool is_table = syntax == AP_KV_NONE && ap_axes_table_detect(text) != AP_NO_TABLE;
    if (syntax != AP_KV_NONE)
        read_messages(r, text, syntax);
    else if (is_table && ap_follows_orbits(&r->run->plan.options))
        ap_text_refuse(text, 1, "wrong-model", NULL,
                       "--model long and mc need a message's states and covariances, not a table");
    else if (is_table)
        ap_assess_table(r->run, text);
    else if (ap_text_refusals(text) == 0 && ap_text_looks_empty(text))
        ap_text_refuse(text, 0, "empty", NULL, "the file is empty");
    else if (ap_text_refusals(text) == 0 && !ap_refuse_impostor(text))
        ap_text_refuse(
            text, 1, "unknown-format", NULL,
            "neither a conjunction message with states and covariances, nor a table of states, nor "
            "one with the columns sigma_x,sigma_y,x,y,hbr");
}

bool ap_named_as_message(const char *path) {
    const char *end = path + strlen(path), *start;
    end -= end - path > 3 && ap_same(end - 3, ".gz") ? 3 : 0;
    for (start = end; start > path && start[-1] != '.';)
        start--;
    return start > path && ap_is_among(start, (size_t)(end - start), "cdm|kvn|xml|json");
}

/* In a folder, what is not a message is passed over with a warning, unless its name says that it is one. */
static void read_folder_file(void *context, const char *path) {
    reading *r = context;
    bool named = ap_named_as_message(path);
    ap_text *text = open_text(r, &(appulse_input){.name = path});
    if (!text)
        return;
    r->muted = !named;
    ap_kv_syntax syntax = ap_kv_detect(text, AP_CDM_TELLTALE);
    r->muted = false;
    if (syntax != AP_KV_NONE)
        read_messages(r, text, syntax);
    else if (named)
        read_text(r, text);
    else
        ap_text_warn(text, 0, "passed-over", NULL, "passed over: not a conjunction message");
    ap_text_close(text);
}

static void read_folder(reading *r, const char *path) {
    const ap_folder_walk walk = {read_folder_file, r, .stage = r->run->one_input ? "pc" : NULL};
    if (ap_walk_folder(r->run->job, path, &walk) == 0)
        ap_job_warn(r->run->job, "empty", (ap_place){.file = path}, "the folder holds no files");
}

typedef enum { REREADABLE, STREAM, FOLDER } input_kind;

static input_kind kind_of(const appulse_input *input) {
    struct stat about;
    if (input->data)
        return REREADABLE;
    if (strcmp(input->name, "-") == 0)
        return STREAM;
    if (stat(input->name, &about) != 0 || S_ISREG(about.st_mode))
        return REREADABLE;
    return S_ISDIR(about.st_mode) ? FOLDER : STREAM;
}

/* Notes which columns an input calls for. A stream cannot be opened twice, so it is returned open. */
static ap_text *look_over(reading *r, const appulse_input *input, input_kind kind) {
    ap_assess_plan *plan = &r->run->plan;
    plan->any_messages = plan->any_messages || kind == FOLDER;
    if (kind == FOLDER || (kind == REREADABLE && plan->any_messages && !plan->options.gradient))
        return NULL;
    r->muted = kind == REREADABLE;
    ap_text *text = open_text(r, input);
    if (text && ap_kv_detect(text, AP_CDM_TELLTALE) != AP_KV_NONE)
        plan->any_messages = true;
    else if (text && ap_axes_table_detect(text) == AP_BALL_TABLE)
        plan->any_balls = true;
    r->muted = false;
    if (kind == STREAM)
        return text;
    ap_text_close(text);
    return NULL;
}

void ap_assess_inputs(ap_assess_run *run, size_t count, const appulse_input *inputs) {
    struct {
        input_kind kind;
        ap_text *stream;
    } *seen = ap_job_allocate(run->job, count, sizeof *seen);
    if (!seen)
        return;
    reading r = {run, ap_job_reporter(run->job), NULL, false};
    for (size_t i = 0; i < count; i++) {
        seen[i].kind = kind_of(&inputs[i]);
        seen[i].stream = look_over(&r, &inputs[i], seen[i].kind);
    }
    ap_assess_start(run);
    for (size_t i = 0; i < count; i++) {
        ap_text *text = seen[i].kind == REREADABLE ? open_text(&r, &inputs[i]) : seen[i].stream;
        if (text && ap_job_going(run->job))
            read_text(&r, text);
        else if (seen[i].kind == FOLDER && ap_job_going(run->job))
            read_folder(&r, inputs[i].name);
        ap_text_close(text);
        if (count > 1)
            ap_job_progress(run->job, "pc", ((double)i + 1) / (double)count);
    }
    ap_assess_finish(run);
    free(seen);
}
