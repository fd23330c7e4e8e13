/* The public readers: their records, their statuses, and the code and field of each kind of fault. */
#include <appulse/read.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reading.h"

static void assert_clean(const reading *r, int records) {
    assert_string_equal(r->said, "");
    assert_int_equal(r->status, APPULSE_OK);
    assert_int_equal(r->count, records);
}

static int check_message(void *count, const appulse_conjunction_record *m) {
    const appulse_object *objects = m->conjunction.objects;
    assert_string_equal(m->file, "memory");
    assert_true(m->line == 1 && m->about_earth);
    assert_true(objects[0].position[0] == 7e6 && objects[1].velocity[2] == 7500);
    assert_true(objects[0].covariance[1][1] == 400 && isnan(objects[0].covariance[3][3]));
    assert_true(m->conjunction.hbr == 10 && m->stated_miss == 125);
    assert_true(m->tca_day == 61115 && m->tca_second == 42127.25);
    assert_true(isnan(m->creation_day) && isnan(m->creation_second));
    char texts[200];
    snprintf(texts, sizeof texts, "%s|%s|%s|%s|%s|%s|%s|%s|%s", m->hbr_source, m->message_id,
             m->conjunction_id, m->designators[0], m->designators[1], m->names[0], m->names[1], m->stated_pc,
             m->stated_method);
    assert_string_equal(texts, "comment-hbr|M1||11|22|ONE|TWO|1e-400|FOSTER-1992");
    ++*(int *)count;
    return 0;
}

static int check_elements(void *count, const appulse_element_record *e) {
    assert_true(e->line == 2 && e->number == 100001);
    assert_string_equal(e->name, "PROBE");
    assert_string_equal(e->designator, "2026-901A");
    assert_true(e->set.epoch_day == 61100 && e->set.epoch_fraction == 0.25);
    assert_true(e->set.inclination == 51.625 && e->set.mean_motion == 15.5 && e->set.bstar == 2e-4);
    ++*(int *)count;
    return 0;
}

static int check_orbit(void *count, const appulse_orbit_record *o) {
    assert_true(o->line == 2 && o->has_epoch && !o->radius_estimated);
    assert_string_equal(o->id, "7");
    assert_string_equal(o->name, "Test");
    assert_true(o->length_unit == 1000 && o->time_unit == 86400);
    assert_true(o->body.orbit.a == 7000 && o->body.orbit.e == 0.125 && o->body.epoch == 3);
    assert_near(o->body.mean_anomaly, M_PI / 2, 1e-15);
    assert_near(o->body.radius, 0.005, 1e-18);
    ++*(int *)count;
    return 0;
}

static void each_record_has_its_values(void **state) {
    (void)state;
    int count = 0;
    assert_int_equal(appulse_read_conjunctions(MEMORY(CDM), NULL, check_message, NULL, &count), APPULSE_OK);
    assert_int_equal(appulse_read_element_sets(MEMORY(TLE), NULL, check_elements, NULL, &count), APPULSE_OK);
    assert_int_equal(appulse_read_orbits(MEMORY(ORBIT_HEADER ORBIT_ROW), NULL, check_orbit, NULL, &count),
                     APPULSE_OK);
    assert_int_equal(count, 3);
}

/* Reads a sample in which the first `old` has become `new`. */
static reading read_changed(kind what, const char *sample, const char *old, const char *new,
                            const appulse_read_options *options) {
    const char *at = strstr(sample, old);
    assert_non_null(at);
    char text[2048];
    snprintf(text, sizeof text, "%.*s%s%s", (int)(at - sample), sample, new, at + strlen(old));
    return read_input(what, MEMORY(text), options, 0);
}

static void a_radius_may_be_given(void **state) {
    (void)state;
    const appulse_read_options options = {.hbr = 2.5};
    reading r = read_input(MESSAGES, MEMORY(CDM), &options, 0);
    assert_true(r.status == APPULSE_OK && r.radius == 2.5);
    r = read_changed(MESSAGES, CDM, "COMMENT HBR = 10 [m]\n", "", &options);
    assert_clean(&r, 1);
    assert_true(r.radius == 2.5);
}

static void only_the_extent_is_needed(void **state) {
    (void)state;
    const char *bare = "a,e,i,node,peri\n1,0,0,0,0\n", *moving = "a,e,i,node,peri,M\n1,0,0,0,0,90\n";
    for (appulse_read_extent extent = APPULSE_READ_BODY; extent <= APPULSE_READ_ORBIT; extent++) {
        const appulse_read_options options = {.extent = extent};
        assert_int_equal(read_input(ORBITS, MEMORY(bare), &options, 0).count, extent == APPULSE_READ_ORBIT);
        assert_int_equal(read_input(ORBITS, MEMORY(moving), &options, 0).count, extent != APPULSE_READ_BODY);
        reading r = read_input(ORBITS, MEMORY(MPC_LINE), &options, 0);
        assert_clean(&r, 1);
        assert_int_equal(r.radius > 0, extent == APPULSE_READ_BODY);
        assert_int_equal(r.mean_anomaly > 0, extent != APPULSE_READ_ORBIT);
    }
}

static void each_fault_has_its_code_and_field(void **state) {
    (void)state;
    const char *table = ORBIT_HEADER ORBIT_ROW;
    const struct {
        kind what;
        const char *sample, *old, *new, *said;
    } cases[] = {
        {MESSAGES, CDM, "7000", "7000 [m]", "refusal wrong-unit X 12;"},
        {MESSAGES, CDM, "7000", "?", "refusal not-a-number X 12;"},
        {MESSAGES, CDM, "CT_T = 400\n", "", "refusal missing-field CT_T 8;"},
        {MESSAGES, CDM, "CT_T = 400\n", "CT_T = 400\nCT_T = 5\n", "refusal repeated-field CT_T 21;"},
        {MESSAGES, CDM, "= 10 [m]", "= -10", "refusal bad-value COMMENT HBR 3;"},
        {MESSAGES, CDM, "= 10 [m]", "= 0", "refusal no-radius HBR 8;"},
        {MESSAGES, CDM, "EME2000", "LVLH", "refusal wrong-frame REF_FRAME 11;"},
        {MESSAGES, CDM, "TCA =", "TCA", "refusal syntax - 4;"},
        {MESSAGES, CDM, "03-16", "03-36", "warning bad-value TCA 4;"},
        {MESSAGES, CDM, "ONE", "\326NE", "warning encoding - 0;"},
        {MESSAGES, CDM, "", "COMMENT HBR = 5\n", "warning ignored COMMENT 1;"},
        {MESSAGES, "<cdm><X>1", "", "", "refusal cut-off - 1;"},
        {MESSAGES, "[]", "", "", "warning empty - 0;"},
        {ELEMENTS, TLE, " 51.6250", "251.6250", "refusal bad-value INCLINATION 2;"},
        {ELEMENTS, TLE, "15.5000", "15.5x00", "refusal not-a-number MEAN_MOTION 3;"},
        {ELEMENTS, TLE, "  999\n", "  999x\n", "warning checksum - 2;"},
        {ELEMENTS, TLE, "  51.", " 51.", "refusal syntax - 3;"},
        {ELEMENTS, OMM, "06:00:00", "06:00", "warning no-seconds EPOCH 1;"},
        {ELEMENTS, OMM, "BSTAR", "CSTAR", "refusal missing-field BSTAR 1;"},
        {ELEMENTS, OMM, "}", "", "refusal cut-off - 1;"},
        {ELEMENTS, "[]", "", "", "refusal empty - 0;"},
        {ORBITS, table, "0.125", "1.5", "refusal open-orbit e 2;"},
        {ORBITS, table, "7000", "x", "refusal not-a-number a [km] 2;"},
        {ORBITS, table, "7000", "", "refusal missing-field a [km] 2;"},
        {ORBITS, table, "7000", "\"7,000\"", "refusal decimal-mark a [km] 2;"},
        {ORBITS, table, ",5\n", ",-5\n", "refusal bad-value radius [m] 2;"},
        {ORBITS, table, ",5\n", ",5", "warning cut-off radius [m] 2;"},
        {ORBITS, table, ",peri,", ",node,", "refusal repeated-field node 1;refusal missing-field peri 1;"},
        {ORBITS, table, "[km]", "[kg]", "refusal wrong-unit a [kg] 1;"},
        {ORBITS, table, " [m]", "", "warning assumed-unit radius 1;"},
        {ORBITS, table, ",5\n", ",5\na,e,i\n", "refusal second-header - 3;"},
        {ORBITS, table, ORBIT_ROW, "", "warning empty - 0;"},
        {ORBITS, MPC_LINE, "15.25", "     ", "refusal no-radius H 1;"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        reading r = read_changed(cases[i].what, cases[i].sample, cases[i].old, cases[i].new, NULL);
        assert_string_equal(r.said, cases[i].said);
        assert_int_equal(r.status, strstr(r.said, "refusal") ? APPULSE_INCOMPLETE : APPULSE_OK);
    }
}

static void good_records_outlive_a_bad_one(void **state) {
    (void)state;
    reading r = read_input(ORBITS, MEMORY(ORBIT_HEADER ORBIT_ROW "8,short\n" ORBIT_ROW), NULL, 0);
    assert_string_equal(r.said, "refusal syntax - 3;");
    assert_true(r.status == APPULSE_INCOMPLETE && r.count == 2);
}

static void an_input_with_nothing_to_read_is_refused(void **state) {
    const char *whole[KINDS] = {CDM, TLE, ORBIT_HEADER ORBIT_ROW};
    (void)state;
    const struct {
        appulse_input input;
        const char *said;
    } cases[] = {{*MEMORY(""), "refusal empty - 0;"},
                 {*MEMORY(" \r\n"), "refusal empty - 0;"},
                 {*MEMORY("Dear reader,\nnothing here.\n"), "refusal unknown-format - "},
                 {*MEMORY("\x1e\x8b\x08\x01\x02\x03\x04"), "refusal not-text - 0;"},
                 {*MEMORY("\x1f\x8b\x08\x01\x02\x03\x04"), "refusal cut-off - 0;"},
                 {{.name = "/no/such/file"}, "refusal cannot-open - 0;"},
                 {{.name = "."}, "refusal cannot-read - 0;"}};
    for (kind what = 0; what < KINDS; what++) {
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
            reading r = read_input(what, &cases[i].input, NULL, 0);
            assert_true(r.status == APPULSE_INCOMPLETE && r.count == 0 && r.diagnostics == 1);
            assert_memory_equal(r.said, cases[i].said, strlen(cases[i].said));
        }
        for (kind other = 0; other < KINDS; other++)
            assert_int_equal(read_input(what, MEMORY(whole[other]), NULL, 0).status,
                             what == other ? APPULSE_OK : APPULSE_INCOMPLETE);
    }
}

static void wrong_arguments_are_named(void **state) {
    (void)state;
    const struct {
        const appulse_input *input;
        appulse_read_options options;
        const char *said;
    } cases[] = {
        {NULL, {.hbr = 0}, "misuse bad-option input 0;"},
        {&(appulse_input){.name = NULL}, {.hbr = 0}, "misuse bad-option input 0;"},
        {&(appulse_input){.name = "x", .reserved[3] = 1}, {.hbr = 0}, "misuse bad-option reserved 0;"},
        {MEMORY(CDM), {.reserved[7] = 1}, "misuse bad-option reserved 0;"},
        {MEMORY(CDM), {.hbr = -1}, "misuse bad-option hbr 0;"},
        {MEMORY(CDM), {.hbr = NAN}, "misuse bad-option hbr 0;"},
        {MEMORY(CDM), {.hbr = INFINITY}, "misuse bad-option hbr 0;"},
        {MEMORY(CDM), {.extent = (appulse_read_extent)3}, "misuse bad-option extent 0;"}};
    for (kind what = 0; what < KINDS; what++) {
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
            reading r = read_input(what, cases[i].input, &cases[i].options, 0);
            assert_string_equal(r.said, cases[i].said);
            assert_true(r.status == APPULSE_BAD_INPUT && r.count == 0);
        }
    }
    assert_int_equal(appulse_read_conjunctions(MEMORY(CDM), NULL, NULL, NULL, NULL), APPULSE_BAD_INPUT);
    assert_int_equal(appulse_read_element_sets(MEMORY(TLE), NULL, NULL, NULL, NULL), APPULSE_BAD_INPUT);
    assert_int_equal(appulse_read_orbits(MEMORY(MPC_LINE), NULL, NULL, NULL, NULL), APPULSE_BAD_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_record_has_its_values),
                                       cmocka_unit_test(a_radius_may_be_given),
                                       cmocka_unit_test(only_the_extent_is_needed),
                                       cmocka_unit_test(each_fault_has_its_code_and_field),
                                       cmocka_unit_test(good_records_outlive_a_bad_one),
                                       cmocka_unit_test(an_input_with_nothing_to_read_is_refused),
                                       cmocka_unit_test(wrong_arguments_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
