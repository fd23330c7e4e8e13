/* One run of a job: where its records, diagnostics and progress go, and whether it may go on.
 *
 * Once a job has stopped, by a failure, a misuse or a cancellation, everything here does nothing more. So
 * code needs to ask ap_job_going only before work that is long, or that would use what it failed to get. All
 * of this is for the thread that started the job.
 */
#ifndef AP_JOBS_JOB_H
#define AP_JOBS_JOB_H

#include <locale.h>

#include "arith/threads/team.h"
#include "formats/text/text.h"
#include "jobs/ledger.h"
#include "jobs/results.h"

/** What turns the records into files. It reports its failures to the job. */
typedef struct {
    void (*start)(void *context, const ap_results *results);
    void (*record)(void *context, const ap_results *results);
    void (*finish)(void *context, const ap_results *results);
    void (*flush)(void *context); /* more records may be a long time coming */
    void *context;
} ap_job_writer;

typedef struct {
    appulse_listener listener;
    const ap_job_writer *writer; /* may be NULL */
    const ap_team *team;         /* may be NULL */
    appulse_status status;       /* why it has stopped; APPULSE_OK until then */
    bool refused;                /* whether any input has been */
    const char *stage;           /* the one that ap_job_watch reports */
    ap_ledger ledger;            /* of the inputs that have been read */
    size_t most_named;           /* objects in one kind of warning; 0 leaves that to the job */
    unsigned emitted;
    locale_t own_locale, callers_locale; /* numbers in text must not depend on the caller's */
} ap_job;

/** `listener` may be NULL. Until ap_job_end the thread is in the C locale, except within the listener.
 *  The job fails outside the default floating-point mode, whether now or after a call of the listener. */
void ap_job_begin(ap_job *job, const appulse_listener *listener);

/** The status, as appulse/jobs.h gives it. */
appulse_status ap_job_end(ap_job *job);

static inline bool ap_job_going(const ap_job *job) { return job->status == APPULSE_OK; }

/** How many objects to name in a kind of warning that ends with their total. */
static inline size_t ap_job_most_named(const ap_job *job, size_t usual) {
    return job->most_named ? job->most_named : usual;
}

/** Where a diagnostic points. Any of it may be left out. */
typedef struct {
    const char *file;
    long line;
    const char *field;
} ap_place;

#define AP_NOWHERE ((ap_place){0})
#define AP_FORMAT(first) __attribute__((format(printf, first, (first) + 1)))

/* Each code is listed in docs/diagnostics.md. */
void ap_job_note(ap_job *job, const char *code, const char *format, ...) AP_FORMAT(3);
void ap_job_warn(ap_job *job, const char *code, ap_place place, const char *format, ...) AP_FORMAT(4);
void ap_job_refuse(ap_job *job, const char *code, ap_place place, const char *format, ...) AP_FORMAT(4);

/** Stops the job with APPULSE_FAILED. */
void ap_job_fail(ap_job *job, const char *code, ap_place place, const char *format, ...) AP_FORMAT(4);

/** Stops the job with APPULSE_BAD_INPUT. `option` is the flag at fault, or NULL. */
void ap_job_misuse(ap_job *job, const char *option, const char *format, ...) AP_FORMAT(3);

/** Stops the job unless a kernel's status is APPULSE_OK. Returns whether it is going. */
bool ap_job_check(ap_job *job, appulse_status status);

/** Misuse, unless there are inputs, each with a name. `needed` says what should have been given. */
void ap_job_need_inputs(ap_job *job, size_t count, const appulse_input *inputs, const char *needed);

/** Misuse, unless the bytes are zero. A later release's option must not be passed over in silence. */
void ap_job_check_reserved(ap_job *job, const void *bytes, size_t size);
#define AP_CHECK_RESERVED(job, options)                                                                      \
    ap_job_check_reserved(job, (options)->reserved, sizeof((options)->reserved))

/** Misuse, unless the count of threads and the vector path can be had. */
void ap_job_check_machine(ap_job *job, int threads, appulse_simd simd);

/* When memory runs out these stop the job and return NULL, and what was there stays the caller's. */
void *ap_job_allocate(ap_job *job, size_t count, size_t size); /* zeroed */
void *ap_job_resize(ap_job *job, void *memory, size_t count, size_t size);
char *ap_job_copy(ap_job *job, const char *text);

/** Returns the array, moved if need be so that it has room for one more than its `count` items. */
void *ap_job_make_room(ap_job *job, void *items, size_t count, size_t *room, size_t size);

/** Reports progress; a NULL stage only asks. Returns whether the job is going. */
bool ap_job_progress(ap_job *job, const char *stage, double share);

/** An appulse_progress whose context is the job. It reports the job's `stage`. */
int ap_job_watch(void *job, double share);

/** Sends a reader's diagnostics to the job, and ends its input when the job stops. */
ap_reporter ap_job_reporter(ap_job *job);

/** Opens an input with that reporter. NULL after a refusal, and when the job has stopped. */
ap_text *ap_job_open(ap_job *job, const appulse_input *input);

/** The same, with a reporter that stands in front of the job's. */
ap_text *ap_job_open_with(ap_job *job, const appulse_input *input, ap_reporter reporter);

void ap_job_start_table(ap_job *job, const ap_results *results);

/** Hands on the record whose cells are set. Returns whether the job is going. */
bool ap_job_emit(ap_job *job, const ap_results *results);

/** Says that the records so far should not wait for more. */
void ap_job_flush(ap_job *job);

void ap_job_finish_table(ap_job *job, const ap_results *results);

/** Gives every member of the team the leader's `*count` records, in memory from malloc that replaces
 *  `records`. Without a team it returns them as they are. */
void *ap_job_share(ap_job *job, void *records, size_t *count, size_t size);

/** A failure that every member of the team has met at the same point. They part, and only the leader fails.
 */
void ap_job_fail_together(ap_job *job, const char *code, const char *option, const char *text);

/** After the team's last exchange. It may be said again. */
void ap_job_disband(ap_job *job);

#endif
