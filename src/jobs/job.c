#include "jobs/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arith/ieee.h"

enum { TEXT_SIZE = 2048, RECORDS_A_POLL = 1024 };

#define IN_CALLERS_LOCALE(job, call)                                                                         \
    do {                                                                                                     \
        uselocale((job)->callers_locale);                                                                    \
        call;                                                                                                \
        uselocale((job)->own_locale);                                                                        \
    } while (0)

/* Reading and printing numbers rest on the mode as much as the kernels do, so no job runs in another. */
static void check_mode(ap_job *job) {
    if (!ap_job_going(job) || ap_default_rounding())
        return;
    job->status = APPULSE_FAILED;
    const appulse_diagnostic failure = {APPULSE_FAILURE, "floating-point", .text = AP_NOT_DEFAULT_ROUNDING};
    if (job->listener.diagnostic)
        IN_CALLERS_LOCALE(job, job->listener.diagnostic(job->listener.context, &failure));
}

/* Runs a call of the listener, which may leave the thread in another mode. */
#define AS_CALLER(job, call)                                                                                 \
    do {                                                                                                     \
        IN_CALLERS_LOCALE(job, call);                                                                        \
        check_mode(job);                                                                                     \
    } while (0)

static void heed(ap_job *job, int wants_to_stop) {
    if (wants_to_stop)
        job->status = APPULSE_CANCELLED;
}

static void tell(void *context, const appulse_diagnostic *diagnostic) {
    ap_job *job = context;
    if (!ap_job_going(job))
        return;
    job->refused = job->refused || diagnostic->severity == APPULSE_REFUSAL;
    if (job->listener.diagnostic)
        AS_CALLER(job, job->listener.diagnostic(job->listener.context, diagnostic));
}

static void stop(ap_job *job, appulse_status status) {
    if (ap_job_going(job))
        job->status = status;
}

void ap_job_begin(ap_job *job, const appulse_listener *listener) {
    *job = (ap_job){.listener = listener ? *listener : (appulse_listener){0},
                    .own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    job->callers_locale = uselocale(job->own_locale);
    if (!job->own_locale)
        ap_job_check(job, APPULSE_NO_MEMORY);
    AP_CHECK_RESERVED(job, &job->listener);
    check_mode(job);
}

appulse_status ap_job_end(ap_job *job) {
    ap_ledger_free(&job->ledger);
    uselocale(job->callers_locale);
    if (job->own_locale)
        freelocale(job->own_locale);
    return ap_job_going(job) && job->refused ? APPULSE_INCOMPLETE : job->status;
}

static void say(ap_job *job, appulse_severity severity, const char *code, ap_place place, const char *format,
                va_list arguments) {
    char text[TEXT_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    tell(job, &(appulse_diagnostic){severity, code, place.file, place.line, place.field, text});
}

#define SAY(severity, code, place)                                                                           \
    va_list arguments;                                                                                       \
    va_start(arguments, format);                                                                             \
    say(job, severity, code, place, format, arguments);                                                      \
    va_end(arguments)

void ap_job_note(ap_job *job, const char *code, const char *format, ...) {
    SAY(APPULSE_NOTE, code, AP_NOWHERE);
}

void ap_job_warn(ap_job *job, const char *code, ap_place place, const char *format, ...) {
    SAY(APPULSE_WARNING, code, place);
}

void ap_job_refuse(ap_job *job, const char *code, ap_place place, const char *format, ...) {
    SAY(APPULSE_REFUSAL, code, place);
}

void ap_job_fail(ap_job *job, const char *code, ap_place place, const char *format, ...) {
    SAY(APPULSE_FAILURE, code, place);
    stop(job, APPULSE_FAILED);
}

void ap_job_misuse(ap_job *job, const char *option, const char *format, ...) {
    SAY(APPULSE_MISUSE, "bad-option", (ap_place){.field = option});
    stop(job, APPULSE_BAD_INPUT);
}

bool ap_job_check(ap_job *job, appulse_status status) {
    if (status == APPULSE_NO_MEMORY) {
        tell(job, &(appulse_diagnostic){APPULSE_FAILURE, "no-memory", .text = appulse_status_text(status)});
        stop(job, status);
    } else if (status != APPULSE_OK) {
        ap_job_fail(job, "cannot-compute", AP_NOWHERE, "%s", appulse_status_text(status));
    }
    return ap_job_going(job);
}

void ap_job_need_inputs(ap_job *job, size_t count, const appulse_input *inputs, const char *needed) {
    if (count == 0 || !inputs)
        ap_job_misuse(job, NULL, "%s", needed);
    for (size_t i = 0; inputs && i < count; i++)
        if (!inputs[i].name)
            ap_job_misuse(job, NULL, "input %zu has no name", i + 1);
        else
            AP_CHECK_RESERVED(job, &inputs[i]);
}

void ap_job_check_reserved(ap_job *job, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (((const char *)bytes)[i])
            ap_job_misuse(job, "reserved", "a reserved field is not zero; a later release may be needed");
}

void ap_job_check_machine(ap_job *job, int threads, appulse_simd simd) {
    static const char *const paths[] = {"auto", "baseline", "avx2", "avx512"};
    if (threads < 0)
        ap_job_misuse(job, "--threads", "--threads cannot be negative");
    if ((unsigned)simd > (unsigned)appulse_simd_best())
        ap_job_misuse(job, "--simd", "--simd: this processor does not have %s",
                      (unsigned)simd <= APPULSE_SIMD_AVX512 ? paths[simd] : "that vector path");
}

static void *allocated(ap_job *job, void *memory) {
    if (!memory)
        ap_job_check(job, APPULSE_NO_MEMORY);
    return memory;
}

void *ap_job_allocate(ap_job *job, size_t count, size_t size) {
    return allocated(job, calloc(count + (count == 0), size));
}

void *ap_job_resize(ap_job *job, void *memory, size_t count, size_t size) {
    return allocated(job, count < SIZE_MAX / size ? realloc(memory, count * size + (count == 0)) : NULL);
}

char *ap_job_copy(ap_job *job, const char *text) { return allocated(job, strdup(text)); }

void *ap_job_make_room(ap_job *job, void *items, size_t count, size_t *room, size_t size) {
    if (count < *room)
        return items;
    size_t more = *room + *room / 2 + 64;
    items = ap_job_resize(job, items, more, size);
    if (items)
        *room = more;
    return items;
}

bool ap_job_progress(ap_job *job, const char *stage, double share) {
    if (ap_job_going(job) && job->listener.progress)
        AS_CALLER(job, heed(job, job->listener.progress(job->listener.context, stage,
                                                        share > 1   ? 1
                                                        : share > 0 ? share
                                                                    : 0)));
    return ap_job_going(job);
}

int ap_job_watch(void *job, double share) { return !ap_job_progress(job, ((ap_job *)job)->stage, share); }

static bool poll(void *job) { return ap_job_progress(job, NULL, 0); }

ap_reporter ap_job_reporter(ap_job *job) { return (ap_reporter){tell, job, poll}; }

ap_text *ap_job_open_with(ap_job *job, const appulse_input *input, ap_reporter reporter) {
    ap_text *text = ap_job_going(job) ? ap_text_open(input, reporter) : NULL;
    if (!text || ap_ledger_follow(&job->ledger, text))
        return text;
    ap_text_close(text);
    ap_job_check(job, APPULSE_NO_MEMORY);
    return NULL;
}

ap_text *ap_job_open(ap_job *job, const appulse_input *input) {
    return ap_job_open_with(job, input, ap_job_reporter(job));
}

void ap_job_start_table(ap_job *job, const ap_results *results) {
    if (ap_job_going(job) && job->writer)
        job->writer->start(job->writer->context, results);
    if (ap_job_going(job) && job->listener.start)
        AS_CALLER(job, heed(job, job->listener.start(job->listener.context, &results->table)));
}

bool ap_job_emit(ap_job *job, const ap_results *results) {
    if (ap_job_going(job) && job->writer)
        job->writer->record(job->writer->context, results);
    if (ap_job_going(job) && job->listener.record)
        AS_CALLER(job, heed(job, job->listener.record(job->listener.context, &results->table, results)));
    return ++job->emitted % RECORDS_A_POLL ? ap_job_going(job) : poll(job);
}

void ap_job_flush(ap_job *job) {
    if (ap_job_going(job) && job->writer)
        job->writer->flush(job->writer->context);
}

/* The listener comes first: it has had every record, whether or not the files can then be put in place. */
void ap_job_finish_table(ap_job *job, const ap_results *results) {
    if (ap_job_going(job) && job->listener.finish)
        AS_CALLER(job, heed(job, job->listener.finish(job->listener.context, &results->table)));
    if (ap_job_going(job) && job->writer)
        job->writer->finish(job->writer->context, results);
}

void *ap_job_share(ap_job *job, void *records, size_t *count, size_t size) {
    if (!job->team || !ap_job_going(job))
        return records;
    job->team->broadcast(count, sizeof *count);
    if (!ap_team_leads(job->team)) {
        free(records);
        records = ap_job_resize(job, NULL, *count, size);
    }
    if (ap_job_going(job))
        job->team->broadcast(records, *count * size);
    return records;
}

void ap_job_disband(ap_job *job) {
    if (job->team && ap_job_going(job))
        job->team->disband();
}

void ap_job_fail_together(ap_job *job, const char *code, const char *option, const char *text) {
    ap_job_disband(job);
    if (ap_team_leads(job->team))
        ap_job_fail(job, code, (ap_place){.field = option}, "%s", text);
}
