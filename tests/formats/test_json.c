/* Flat records inside wrappers, and nested records, as the pairs that they give. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/records/json.h"
#include "support/testing.h"

typedef struct {
    char said[512]; /* the start of it */
    long records;
} transcript;

static void note(transcript *t, const char *lead, const char *key, const char *value, long line) {
    size_t used = strlen(t->said);
    snprintf(t->said + used, sizeof t->said - used, "%s%s=%s@%ld ", lead, key, value, line);
}

static void on_pair(void *t, const ap_pair *pair) { note(t, "", pair->key, pair->value, pair->line); }
static void on_aside(void *t, const ap_pair *pair) { note(t, "aside ", pair->key, pair->value, pair->line); }
static void on_nested(void *t, const ap_pair *pair) { note(t, "in ", pair->key, pair->value, pair->line); }
static void on_within(void *t) { note(t, "within", "", "", 0); }

static void on_diagnostic(void *t, const appulse_diagnostic *d) {
    note(t, "", d->severity == APPULSE_WARNING ? "warning" : "refusal", d->code, d->line);
}

static void on_end(void *context, bool sound) {
    transcript *t = context;
    size_t used = strlen(t->said);
    snprintf(t->said + used, sizeof t->said - used, "%s", sound ? "| " : "dropped| ");
    t->records += sound;
}

static transcript read_json(const char *json, bool nested) {
    transcript t = {0};
    ap_text *text = ap_text_open(&(appulse_input){.name = "memory", .data = json, .size = strlen(json)},
                                 (ap_reporter){.report = on_diagnostic, .context = &t});
    const ap_kv_sink sink = {on_pair, on_end, &t, on_aside, on_nested, on_within};
    if (nested)
        ap_json_read_nested(text, "DATA", &sink);
    else
        ap_json_read(text, "X|Y|P.Q", &sink);
    ap_text_close(text);
    return t;
}

static void expect(bool nested, const char *json, const char *said) {
    transcript t = read_json(json, nested);
    assert_string_equal(t.said, said);
}

static void records_are_found_inside_wrappers(void **state) {
    (void)state;
    expect(false, "{\"n\":2,\n\"list\":[{\"x\":1.50},\n{\"z\":2}],\"page\":{\"next\":3}}",
           "aside N=2@1 X=1.50@2 | Z=2@3 | aside NEXT=3@3 ");
    expect(false, "[{\"reply\":{\"one\":{\"y\":\"a\"}}}]", "Y=a@1 | ");
    expect(false, "{\"list\":[]}", "");
    expect(false, "{\"a\":[{\"x\":1}],\"b\":[{\"z\":1}]}", "X=1@1 | warning=ignored@1 aside Z=1@1 ");
}

static void a_record_with_a_list_of_its_own_is_no_wrapper(void **state) {
    (void)state;
    expect(false, "{\"older\":[{\"x\":0}],\n\"x\":1}",
           "OLDER=(not a plain value)@1 in OLDER=(not a plain value)@1 X=1@2 | within=@0 X=0@1 | ");
    expect(false, "{\"a\":[\"x\"],\"b\":\"\\\"x\\\":\"}", "A=(not a plain value)@1 in A=x@1 B=\"x\":@1 | ");
}

static void a_records_lists_and_objects_are_opened(void **state) {
    (void)state;
    expect(false, "{\"x\":[0.10,\"2e1\",3.0],\"a\":{\"b\":\n[1,2]}}",
           "X=0.10 2e1 3@1 A=(not a plain value)@1 in A_B=1 2@2 | ");
    expect(false, "{\"list\":[{\"p\":{\"q\":1}}]}", "P=(not a plain value)@1 in P_Q=1@1 | ");
    expect(false, "{\"x\":[1,2],\"a\":[3,4]}", "refusal=syntax@1 ");
}

static void a_broken_wrapper_keeps_its_whole_records(void **state) {
    (void)state;
    expect(false, "{\"list\":[{\"x\":1},\n{\"x\":", "X=1@1 | refusal=cut-off@2 ");
    expect(false, "{\"p\":{\"\n:1}}", "refusal=syntax@1 ");
    expect(false, "{\"list\":[{\"x\":1}]", "X=1@1 | refusal=cut-off@1 ");
    expect(false, "{\"list\":[{\"x\":1 2},\n{\"x\":3}]}", "refusal=syntax@1 X=3@2 | ");
    expect(false, "{\"list\":[{\"x\":1}}", "X=1@1 | refusal=syntax@1 ");
    expect(false, "{\"list\":[{\"x\":1}],3}", "X=1@1 | refusal=syntax@1 ");
}

static void pythons_nan_is_absent_and_its_infinity_no_number(void **state) {
    (void)state;
    expect(false, "{\"a\":NaN,\"b\":Infinity,\"c\":-Infinity,\"d\":\"NaN\",\"x\":-1e-3}",
           "A=@1 B=inf@1 C=-inf@1 D=NaN@1 X=-1e-3@1 | ");
}

static void nested_values_come_with_their_paths(void **state) {
    (void)state;
    expect(true, "[{\"orbit\":{\"e\":[0.10,\n{\"v\":null}],\"none\":[]},\"id\":7}]",
           "ORBIT.E.0=0.10@1 ORBIT.E.1.V=@2 ID=7@2 | ");
    expect(true, "{\"data\":[[1,2],\n[3,4]],\n\"fields\":[\"a\",\"e\"]}",
           "FIELDS.0=a@3 FIELDS.1=e@3 | DATA.0=1@1 DATA.1=2@1 | DATA.0=3@2 DATA.1=4@2 | ");
}

static void lists_may_be_longer_than_a_message(void **state) {
    (void)state;
    enum { ROWS = 3 * AP_TEXT_LIMIT / 10 };
    char *json = malloc((size_t)ROWS * 10 + 100), *end = json;
    assert_non_null(json);
    end = stpcpy(end, "{\"first\":0,\"data\":[");
    for (int i = 1; i < ROWS; i++)
        end = stpcpy(end, "{\"x\":1.5},");
    stpcpy(end, "{\"x\":1.5}],\"last\":0}");
    assert_int_equal(read_json(json, false).records, ROWS);
    transcript nested = read_json(json, true);
    assert_int_equal(nested.records, ROWS + 2);
    assert_memory_equal(nested.said, "FIRST=0@1 | DATA.X=1.5@1 | ", 27);
    free(json);
}

static void wrappers_count_towards_the_limit_on_nesting(void **state) {
    (void)state;
    char json[1024] = "", *end = json;
    for (int i = 0; i < 100; i++)
        end = stpcpy(end, "{\"a\":");
    stpcpy(end, "{\"x\":1}");
    expect(false, json, "refusal=syntax@1 ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_are_found_inside_wrappers),
        cmocka_unit_test(a_record_with_a_list_of_its_own_is_no_wrapper),
        cmocka_unit_test(a_records_lists_and_objects_are_opened),
        cmocka_unit_test(a_broken_wrapper_keeps_its_whole_records),
        cmocka_unit_test(pythons_nan_is_absent_and_its_infinity_no_number),
        cmocka_unit_test(nested_values_come_with_their_paths),
        cmocka_unit_test(lists_may_be_longer_than_a_message),
        cmocka_unit_test(wrappers_count_towards_the_limit_on_nesting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
