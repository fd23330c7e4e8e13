#include "report/guard.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "jobs/folder.h"
#include "report/contents.h"
#include "report/target.h"

enum { RESULTS, OVERLAPS, FINAL, REPORT, OUTPUTS };

static const char *const flags[OUTPUTS] = {"-o", "--overlaps", "--final", "--report"};

/* "-" for standard output, and NULL for an output that is not asked for. */
static const char *name_of(const ap_request *request, int output) {
    if (output != RESULTS)
        return ap_settings_text(&request->settings, flags[output]);
    return request->output ? request->output : "-";
}

static bool is_printed(const char *name) { return name && strcmp(name, "-") == 0; }

static void refuse_sharing(ap_job *job, const ap_request *request, int output) {
    bool has_tables = ap_settings_find((ap_settings *)&request->settings, flags[FINAL], strlen(flags[FINAL]));
    const char *name = name_of(request, output);
    if (!has_tables)
        ap_job_misuse(job, flags[output], "--report needs a file of its own, apart from the results");
    else if (is_printed(name))
        ap_job_misuse(job, flags[output],
                      "only one table can go to standard output; give the others a file, as with -o");
    else
        ap_job_misuse(job, flags[output], "\"%s\" is named for two outputs; each needs a file of its own",
                      name);
}

void ap_guard_names(ap_job *job, const ap_request *request) {
    for (int i = 1; i < OUTPUTS; i++) {
        const char *name = name_of(request, i);
        for (int k = 0; name && k < i; k++)
            if (name_of(request, k) && strcmp(name, name_of(request, k)) == 0 &&
                strcmp(name, "/dev/null") != 0)
                refuse_sharing(job, request, i);
    }
    const char *report = name_of(request, REPORT);
    if (report && !*report)
        ap_job_misuse(job, flags[REPORT], "--report needs a file of its own, apart from the results");
}

typedef struct {
    const ap_target *target;
    bool found;
} search;

static void look_in_folder(void *context, const char *path) {
    search *s = context;
    struct stat about;
    s->found = s->found || (stat(path, &about) == 0 && ap_target_is(s->target, &about) &&
                            ap_file_is_read_in_folder(path));
}

static bool reads_from(ap_job *job, const ap_job_kind *kind, const appulse_input *input,
                       const ap_target *target) {
    struct stat about;
    if (!input->name || input->data)
        return false;
    if (is_printed(input->name))
        return fstat(STDIN_FILENO, &about) == 0 && ap_target_is(target, &about);
    if (kind->takes_values || stat(input->name, &about) != 0)
        return false;
    search s = {target, ap_target_is(target, &about)};
    if (S_ISDIR(about.st_mode) && kind->reads_folders)
        ap_walk_folder(job, input->name, &(ap_folder_walk){look_in_folder, &s, .silent = true});
    return s.found;
}

/* An empty file has nothing to lose. The shell has just made it so, when it stands for standard output. */
static bool has_contents(const ap_target *target) {
    return target->exists && S_ISREG(target->about.st_mode) && target->about.st_size > 0;
}

static const char *input_of(ap_job *job, const ap_request *request, const ap_target *target) {
    for (size_t i = 0; i <= request->input_count && has_contents(target); i++) {
        const appulse_input *input =
            i < request->input_count ? &request->inputs[i] : &request->settings.side_input;
        if (reads_from(job, request->kind, input, target))
            return is_printed(input->name) ? "standard input" : input->name;
    }
    return NULL;
}

const char *ap_input_at(ap_job *job, const ap_request *request, const char *path) {
    ap_target target;
    return ap_target_find(path, &target) ? input_of(job, request, &target) : NULL;
}

static void guard_contents(ap_job *job, const ap_request *request, int output, const ap_target *target) {
    const char *name = name_of(request, output), *flag = flags[output];
    const char *input = input_of(job, request, target);
    bool replaces = target->kind == AP_TARGET_FILE;
    if (input && output == FINAL && replaces)
        return; /* a population is being carried forward */
    if (input) {
        if (is_printed(name))
            ap_job_misuse(job, flag, "standard output goes to a file that is read from \"%s\"", input);
        else
            ap_job_misuse(job, flag,
                          "%s would write over \"%s\", which is read as input%s%s%s; name another file", flag,
                          name, strcmp(input, name) != 0 ? " through \"" : "",
                          strcmp(input, name) != 0 ? input : "", strcmp(input, name) != 0 ? "\"" : "");
        return;
    }
    ap_writing writing = output == REPORT  ? AP_WRITING_PAGE
                         : output == FINAL ? AP_WRITING_ORBITS
                                           : AP_WRITING_RESULTS;
    const char *held = replaces && has_contents(target) ? ap_file_holds_data(target->path, writing) : NULL;
    if (held)
        ap_job_misuse(job, flag, "%s would write over \"%s\", which holds %s; name another file, as in %s %s",
                      flag, name, held, flag, output == REPORT ? "report.html" : "results.csv");
}

/* Two streams may be one, as /dev/null or a terminal often is. A file that is named as one may not be shared.
 */
static bool collide(const ap_target *a, const ap_target *b) {
    if (!a->named_as_file && !b->named_as_file)
        return false;
    return a->exists ? ap_target_is(b, &a->about) : strcmp(a->path, b->path) == 0;
}

bool ap_may_be_input(ap_job *job, const ap_request *request, const char *path) {
    ap_target target;
    if (!ap_target_find(path, &target) || !has_contents(&target))
        return false;
    for (const appulse_input *input = request->inputs; input < request->inputs + request->input_count;
         input++) {
        struct stat about;
        if (!input->data &&
            (is_printed(input->name) ? fstat(STDIN_FILENO, &about) : stat(input->name, &about)) == 0 &&
            S_ISFIFO(about.st_mode))
            return true;
    }
    return input_of(job, request, &target) != NULL;
}

void ap_guard_files(ap_job *job, const ap_request *request) {
    ap_target targets[OUTPUTS];
    bool found[OUTPUTS] = {false};
    job->ledger.kept = name_of(request, REPORT) != NULL;
    for (int i = request->writes_results ? RESULTS : RESULTS + 1; i < OUTPUTS && ap_job_going(job); i++) {
        const char *name = name_of(request, i);
        if (!name)
            continue;
        /* Another fault is left to the sink. But a closed descriptor would by then be a file of our own. */
        found[i] = ap_target_find(is_printed(name) ? NULL : name, &targets[i]);
        if (!found[i] && targets[i].kind == AP_TARGET_DESCRIPTOR)
            ap_job_fail(job, "cannot-write", (ap_place){name, 0, flags[i]}, "cannot write: %s",
                        strerror(errno));
        if (!found[i])
            continue;
        guard_contents(job, request, i, &targets[i]);
        for (int k = 0; k < i; k++)
            if (found[k] && collide(&targets[i], &targets[k]))
                refuse_sharing(job, request, i);
    }
}
