/* The public readers on memory, files and pipes: cancelling, threads and locales. */
#include <fcntl.h>
#include <locale.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "reading.h"

enum { LONG_INPUT = 150000 }; /* bytes; more than any reader looks ahead */

typedef struct {
    kind what;
    const char *head, *record, *tail;
} sample;

static const sample samples[] = {{MESSAGES, "", CDM, ""},
                                 {ELEMENTS, "", TLE, ""},
                                 {ELEMENTS, "", OMM, ""},
                                 {ELEMENTS, "<ndm>", OMM_XML, "</ndm>"},
                                 {ORBITS, ORBIT_HEADER, ORBIT_ROW, ""},
                                 {ORBITS, "", MPC_LINE, ""}};

enum { SAMPLES = sizeof samples / sizeof *samples };

static int copies_of(const sample *s) { return (int)(LONG_INPUT / strlen(s->record)); }

/* The caller frees it. */
static char *long_text(const sample *s) {
    char *text = malloc(LONG_INPUT + 200);
    assert_non_null(text);
    char *end = stpcpy(text, s->head);
    for (int i = 0; i < copies_of(s); i++)
        end = stpcpy(end, s->record);
    stpcpy(end, s->tail);
    return text;
}

static bool are_alike(const reading *a, const reading *b) {
    return a->status == b->status && a->count == b->count && a->sum == b->sum &&
           strcmp(a->said, b->said) == 0;
}

static void memory_reads_as_a_file_does(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + SAMPLES; s++) {
        char *text = long_text(s);
        for (size_t cut = 0; cut <= 20; cut += 20) { /* the text goes on past the size that is given */
            appulse_input input = {.data = text, .size = strlen(text) - cut};
            char path[] = "/tmp/appulse-source-XXXXXX";
            int file = mkstemp(path);
            assert_int_equal(write(file, text, input.size), input.size);
            close(file);
            reading memory = read_input(s->what, &input, NULL, 0),
                    disk = read_input(s->what, &(appulse_input){.name = path}, NULL, 0);
            unlink(path);
            assert_true(are_alike(&memory, &disk));
            assert_int_equal(memory.status, cut ? APPULSE_INCOMPLETE : APPULSE_OK);
            assert_int_equal(memory.count, copies_of(s) - (cut > 0));
        }
        free(text);
    }
}

static void the_visitor_can_stop_the_reading(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + SAMPLES; s++) {
        char *text = long_text(s);
        const int places[] = {1, 2, copies_of(s) / 2, copies_of(s)};
        for (int i = 0; i < 4; i++) {
            reading r = read_input(s->what, MEMORY(text), NULL, places[i]);
            assert_true(r.status == APPULSE_CANCELLED && r.count == places[i] && r.diagnostics == 0);
        }
        free(text);
    }
}

typedef struct {
    int calls, stop_at;
    double share;
} watcher;

static int watch(void *context, double share) {
    watcher *w = context;
    assert_true(share >= w->share && share <= 1);
    w->share = share;
    return ++w->calls == w->stop_at;
}

static void progress_can_stop_it_at_any_chunk(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + SAMPLES; s++) {
        char *text = long_text(s);
        watcher whole = {0};
        reading r = read_input(s->what, MEMORY(text),
                               &(appulse_read_options){.progress = watch, .context = &whole}, 0);
        assert_true(r.status == APPULSE_OK && whole.share == 1 && whole.calls > LONG_INPUT / 16384);
        for (int call = 1; call <= whole.calls; call++) {
            watcher w = {.stop_at = call};
            r = read_input(s->what, MEMORY(text), &(appulse_read_options){.progress = watch, .context = &w},
                           0);
            assert_true(r.status == APPULSE_CANCELLED && w.calls == call && r.diagnostics == 0);
        }
        free(text);
    }
}

/* The caller frees the data. */
static appulse_input packed(char *text) {
    unsigned char *bytes = malloc(LONG_INPUT);
    z_stream stream = {.next_in = (unsigned char *)text,
                       .avail_in = (uInt)strlen(text),
                       .next_out = bytes,
                       .avail_out = LONG_INPUT};
    assert_int_equal(deflateInit2(&stream, 9, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return (appulse_input){.data = bytes, .size = stream.total_out};
}

/* Each sample packs into less than a chunk. */
static void gzip_in_memory_reads_alike_and_can_be_stopped(void **state) {
    (void)state;
    for (const sample *s = samples; s < samples + SAMPLES; s++) {
        char *text = long_text(s);
        appulse_input input = packed(text);
        watcher whole = {0};
        reading plain = read_input(s->what, MEMORY(text), NULL, 0),
                r = read_input(s->what, &input, &(appulse_read_options){.progress = watch, .context = &whole},
                               0);
        assert_true(are_alike(&r, &plain) && r.count == copies_of(s));
        assert_true(whole.share == 1 && whole.calls > LONG_INPUT / 16384);
        for (int call = 1; call <= whole.calls; call++) {
            watcher w = {.stop_at = call};
            r = read_input(s->what, &input, &(appulse_read_options){.progress = watch, .context = &w}, 0);
            assert_true(r.status == APPULSE_CANCELLED && w.calls == call && r.diagnostics == 0);
        }
        free((void *)input.data);
        free(text);
    }
}

/* The message would be whole if the input ended at the chunk's edge, but a second radius lies beyond. */
static void cancelling_hands_over_no_unfinished_record(void **state) {
    (void)state;
    char *text = calloc(LONG_INPUT, 1);
    assert_non_null(text);
    memset(text, '\n', LONG_INPUT - 100);
    stpcpy(text + LONG_INPUT - 100, "COMMENT HBR = 20\n");
    memcpy(text, CDM, sizeof CDM - 1);
    reading r = read_input(MESSAGES, MEMORY(text), NULL, 0);
    assert_non_null(strstr(r.said, "refusal repeated-field COMMENT HBR"));
    watcher w = {.stop_at = 3};
    r = read_input(MESSAGES, MEMORY(text), &(appulse_read_options){.progress = watch, .context = &w}, 0);
    assert_true(r.status == APPULSE_CANCELLED && r.count == 0);
    free(text);
}

/* Opens the named pipe, writes and closes it, once the reader has had to wait. */
static int write_late(void *context, double share) {
    char *path = context;
    static int calls;
    assert_true(share == 0);
    if (++calls == 2) {
        int file = open(path, O_WRONLY);
        assert_int_equal(write(file, TLE, strlen(TLE)), strlen(TLE));
        close(file);
    }
    return 0;
}

static void a_pipe_is_waited_for_until_cancelled(void **state) {
    (void)state;
    char folder[] = "/tmp/appulse-source-XXXXXX", path[64];
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/pipe", folder);
    assert_int_equal(mkfifo(path, 0600), 0);
    const appulse_input input = {.name = path};
    watcher w = {.stop_at = 2};
    reading no_writer =
        read_input(ELEMENTS, &input, &(appulse_read_options){.progress = watch, .context = &w}, 0);
    reading late_writer =
        read_input(ELEMENTS, &input, &(appulse_read_options){.progress = write_late, .context = path}, 0);
    int file = open(path, O_RDWR);
    assert_int_equal(write(file, TLE, 30), 30);
    w = (watcher){.stop_at = 3};
    reading stalled_writer =
        read_input(ELEMENTS, &input, &(appulse_read_options){.progress = watch, .context = &w}, 0);
    close(file);
    unlink(path);
    rmdir(folder);
    assert_true(no_writer.status == APPULSE_CANCELLED && no_writer.diagnostics == 0);
    assert_true(late_writer.status == APPULSE_OK && late_writer.count == 1);
    assert_true(stalled_writer.status == APPULSE_CANCELLED && stalled_writer.diagnostics == 0);
}

static void threads_do_not_disturb_each_other(void **state) {
    (void)state;
    char *texts[SAMPLES];
    reading alone[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        texts[i] = long_text(&samples[i]);
        texts[i][strlen(texts[i]) - 20] = '\0'; /* so that there is a diagnostic too */
        alone[i] = read_input(samples[i].what, MEMORY(texts[i]), NULL, 0);
    }
    int alike = 0;
#pragma omp parallel for num_threads(4) schedule(static, 1) reduction(+ : alike)
    for (int k = 0; k < 8 * SAMPLES; k++) {
        reading r = read_input(samples[k / 8].what, MEMORY(texts[k / 8]), NULL, 0);
        alike += are_alike(&r, &alone[k / 8]);
    }
    assert_int_equal(alike, 8 * SAMPLES);
    for (int i = 0; i < SAMPLES; i++)
        free(texts[i]);
}

/* In the environment's locale; tests/fuzz/test_replay.py runs this program in one with a decimal comma. */
static void numbers_have_a_point_in_any_locale(void **state) {
    (void)state;
    setlocale(LC_ALL, "");
    char before[8], after[8];
    snprintf(before, sizeof before, "%.1f", 0.5);
    print_message("a half is %s\n", before);
    reading r = read_input(ORBITS, MEMORY("a,e,i,node,peri,M,radius\n1,1.5,0,0,0,0,0\n"), NULL, 0);
    assert_non_null(strstr(r.text, "e is 1.5,"));
    assert_true(read_input(ELEMENTS, MEMORY(OMM), NULL, 0).mean_anomaly == 4.5);
    r = read_input(ORBITS, MEMORY("a,e,i,node,peri,M,radius\n1,0,0,0,0,0,0.2500000000000000000001\n"), NULL,
                   0);
    assert_true(r.radius == 0.25);
    snprintf(after, sizeof after, "%.1f", 0.5);
    assert_string_equal(after, before);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(memory_reads_as_a_file_does),
                                       cmocka_unit_test(the_visitor_can_stop_the_reading),
                                       cmocka_unit_test(progress_can_stop_it_at_any_chunk),
                                       cmocka_unit_test(gzip_in_memory_reads_alike_and_can_be_stopped),
                                       cmocka_unit_test(cancelling_hands_over_no_unfinished_record),
                                       cmocka_unit_test(a_pipe_is_waited_for_until_cancelled),
                                       cmocka_unit_test(threads_do_not_disturb_each_other),
                                       cmocka_unit_test(numbers_have_a_point_in_any_locale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
