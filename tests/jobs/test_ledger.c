/* The ledger of inputs. The sums are those of FIPS 180-2, appendix B. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "jobs/job.h"
#include "support/testing.h"

#define SUM_OF_ABC "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
#define SUM_OF_A_MILLION "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0"

static const appulse_input abc = {.name = "abc", .data = "abc", .size = 3};

/* Takes one byte, or only looks at it. */
static void visit(ap_job *job, const appulse_input *input, bool takes) {
    size_t size;
    ap_text *text = ap_job_open(job, input);
    assert_int_equal(*ap_text_peek(text, 1, &size), 'a');
    if (takes)
        ap_text_skip(text, 1);
    ap_text_close(text);
}

static void expect(const ap_ledger_entry *entry, const char *name, uint64_t size, const char *sum) {
    assert_string_equal(entry->name, name);
    assert_int_equal(entry->size, size);
    assert_string_equal(entry->sha256, sum);
    assert_true(entry->whole);
}

static void only_what_is_asked_for_and_read_is_entered(void **state) {
    (void)state;
    ap_job job;
    ap_job_begin(&job, NULL);
    visit(&job, &abc, true);
    job.ledger.kept = true;
    visit(&job, &abc, false);
    assert_int_equal(job.ledger.count, 0);
    visit(&job, &abc, true);
    assert_int_equal(job.ledger.count, 1);
    expect(job.ledger.first, "abc", 3, SUM_OF_ABC);
    assert_int_equal(ap_job_end(&job), APPULSE_OK);
}

static void a_file_left_half_read_is_summed_whole_but_not_a_pipe(void **state) {
    (void)state;
    enum { MILLION = 1000000, IN_PIPE = 20000 };
    char path[] = "/tmp/appulse-ledger-XXXXXX", pipes[2][32], *letters = malloc(MILLION);
    assert_non_null(letters);
    memset(letters, 'a', MILLION);
    int file = mkstemp(path), ends[2][2];
    assert_int_equal(write(file, letters, MILLION), MILLION);
    close(file);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pipe(ends[i]), 0);
        snprintf(pipes[i], sizeof pipes[i], "/dev/fd/%d", ends[i][0]);
    }
    assert_int_equal(write(ends[0][1], "abc", 3), 3);
    close(ends[0][1]);
    assert_int_equal(write(ends[1][1], letters, IN_PIPE), IN_PIPE); /* and it stays open */

    ap_job job;
    ap_job_begin(&job, NULL);
    job.ledger.kept = true;
    visit(&job, &(appulse_input){.name = path}, true);
    visit(&job, &(appulse_input){.name = pipes[0]}, true);
    visit(&job, &(appulse_input){.name = pipes[1]}, true);
    assert_int_equal(job.ledger.count, 3);
    expect(job.ledger.first, path, MILLION, SUM_OF_A_MILLION);
    expect(job.ledger.first->next, pipes[0], 3, SUM_OF_ABC);
    assert_false(job.ledger.last->whole);
    assert_int_equal(ap_job_end(&job), APPULSE_OK);
    close(ends[0][0]);
    close(ends[1][0]);
    close(ends[1][1]);
    unlink(path);
    free(letters);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_what_is_asked_for_and_read_is_entered),
        cmocka_unit_test(a_file_left_half_read_is_summed_whole_but_not_a_pipe)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
