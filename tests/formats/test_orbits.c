/* Tables of orbits, JPL exports and MPCORB files. The bodies are made up. */
#include "formats/orbits/orbits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/testing.h"

#define DEGREE (M_PI / 180)
#define KM (1000 / AP_METRES_PER_AU)

#define MPC_ELEMENTS " K205V  10.50000   20.25000   30.12500    4.06250  0.1250000  0.24640192   2.5000000"
#define MPC_TAIL "  0 MPO000001  1000  10 2001-2019 0.50 M-v 38h TEST       0000 "

typedef struct {
    ap_orbit_record records[8];
    char ids[8][32], names[8][32], complaints[2048];
    int count;
} harvest;

static void take(void *context, const ap_orbit_record *record) {
    harvest *h = context;
    assert_true(h->count < 8);
    snprintf(h->ids[h->count], sizeof *h->ids, "%s", record->id);
    snprintf(h->names[h->count], sizeof *h->names, "%s", record->name);
    h->records[h->count++] = *record;
}

static void complain(void *context, const appulse_diagnostic *d) {
    harvest *h = context;
    size_t used = strlen(h->complaints);
    snprintf(h->complaints + used, sizeof h->complaints - used, "%ld: %s\n", d->line, d->text);
}

static harvest read_about(bool earth, ap_orbit_need need, const char *content) {
    harvest h = {0};
    char path[] = "/tmp/appulse-orbits-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, content, strlen(content)), strlen(content));
    close(file);
    ap_text *text = ap_text_open(&(appulse_input){.name = path}, (ap_reporter){complain, &h, NULL});
    unlink(path);
    ap_orbits_read(text, &(ap_orbit_sink){need, earth, take, &h});
    ap_text_close(text);
    return h;
}

static harvest read_all(const char *content) { return read_about(false, AP_NEED_RADIUS, content); }

static void assert_complaint(const harvest *h, const char *part) {
    if (!strstr(h->complaints, part))
        fail_msg("no \"%s\" in: %s", part, h->complaints);
}

static void assert_the_usual_body(const ap_orbit_record *record) {
    const appulse_body *b = &record->body;
    assert_true(b->orbit.a == 2.5 && b->orbit.e == 0.125 && record->has_epoch && b->epoch == 2459000.5);
    assert_near(b->orbit.i, 4.0625 * DEGREE, 1e-16);
    assert_near(b->orbit.node, 30.125 * DEGREE, 1e-16);
    assert_near(b->orbit.peri, 20.25 * DEGREE, 1e-16);
    assert_near(b->mean_anomaly, 10.5 * DEGREE, 1e-16);
}

static void the_three_formats_give_one_body(void **state) {
    (void)state;
    harvest own = read_all("epoch,M,peri,node,i,e,a,radius,mass,id,name\n2459000.5,730.5,20.25,30.125,4.0625,"
                           ".125,2.5,3,4,7,Test\n");
    harvest jpl = read_all(
        "id,full_name,pdes,name,H,diameter,epoch,e,a,q,i,om,w,ma,tp\n"
        "a7,\"  7 Test (2001 AA)\",7,Test,15,6,2459000.5,.125,2.5,2.1875,4.0625,30.125,20.25,10.5,1\n");
    harvest mpc =
        read_all("00007   15.0   0.15" MPC_ELEMENTS MPC_TAIL "     (7) Test               20190915\n");
    const harvest *each[] = {&own, &jpl, &mpc};
    for (int i = 0; i < 3; i++) {
        assert_string_equal(each[i]->complaints, "");
        assert_int_equal(each[i]->count, 1);
        assert_string_equal(each[i]->ids[0], "7");
        assert_string_equal(each[i]->names[0], "Test");
        assert_the_usual_body(each[i]->records);
        assert_true(each[i]->records->length_unit == (i ? AP_METRES_PER_AU : 0));
        assert_true(each[i]->records->radius_estimated == (i == 2));
    }
    assert_true(own.records->body.radius == 3 && own.records->body.mass == 4);
    assert_near(jpl.records->body.radius / KM, 3, 1e-12);
    assert_near(mpc.records->body.radius / KM, 1.776, 1e-3);
}

static void jpl_fields_have_stand_ins(void **state) {
    (void)state;
    harvest h = read_all("full_name,epoch.mjd,e,q,i,om,w,ma,tp,H,albedo\n"
                         "one,59000,.125,2.1875,4.0625,30.125,20.25,10.5,,15,.25\n"
                         "two,59000,.9,1,0,0,0,,2459100.25,15,\n"
                         "C/open,59000,1.5,1,0,0,0,,2459100.25,15,\n"
                         "dark,59000,.9,1,0,0,0,0,,,\n");
    assert_int_equal(h.count, 2);
    assert_the_usual_body(h.records);
    assert_near(h.records[0].body.radius / KM, 1.329, 1e-12);
    assert_true(h.records[1].body.epoch == 2459100.25 && h.records[1].body.mean_anomaly == 0);
    assert_complaint(&h, "4: C/open: e is 1.5, so the orbit is open");
    assert_complaint(&h, "5: diameter: \"\" is empty, and there is no H");
    h = read_all("e,a,i,om,w,ma\n0,1,0,0,0,0\n");
    assert_complaint(&h, "1: a JPL export needs the fields epoch and ma, or tp");
}

static void mpc_prose_is_skipped_and_broken_lines_are_refused(void **state) {
    (void)state;
    harvest h =
        read_all("A CATALOGUE OF ORBITS\n\nDes'n     H     G   Epoch     M\n------------------------\n"
                 "K01A00A 15.0   0.15" MPC_ELEMENTS MPC_TAIL "         2001 AA            20190915\n\n"
                 "K01A00B 15.0   0.15" MPC_ELEMENTS "\n"
                 "K01A00C            " MPC_ELEMENTS "\n"
                 "K01A00D 15.0   0.15 K205V  10.50000   20.25\n"
                 "K01A00E 15.0   0.15 " MPC_ELEMENTS "\n"
                 "K01A00F 15.0   0.15 K202V  10.50000   20.25000   30.12500    4.06250  0.1250000  "
                 "0.24640192   2.5000000\n"
                 "K01A00G 15.0   0.15 K205V  10.50000   20.25000   30.12500    4.06250  0.1250000  "
                 "0.24640192    2.5000001\n");
    assert_int_equal(h.count, 2);
    assert_string_equal(h.ids[0], "2001 AA");
    assert_string_equal(h.ids[1], "K01A00B");
    assert_complaint(&h, "8: H (columns 9 to 13): \"\" is empty");
    assert_complaint(&h, "9: the line ends at column 43");
    assert_complaint(&h, "10: epoch");
    assert_complaint(&h, "11: epoch (columns 21 to 25): \"K202V\" is not a packed date");
    assert_complaint(&h, "12: a (columns 93 to 103): \"2.500000\" runs over its columns");
}

static void only_what_is_needed_is_read(void **state) {
    (void)state;
    const char *table = "a,e,i,node,peri,M,radius\n1,0,0,0,0,0,?\n1,0,0,0,0,?,?\n";
    for (ap_orbit_need need = AP_NEED_ORBIT; need <= AP_NEED_RADIUS; need++)
        assert_int_equal(read_about(false, need, table).count, 2 - need);
}

static void units_that_are_in_doubt_are_refused(void **state) {
    (void)state;
    harvest h = read_all("a [au],e,i,node,peri,M,radius [km]\n1,0,0,0,0,0,5\n");
    assert_near(h.records->body.radius / KM, 5, 1e-12);
    h = read_all("a,e,i,node,peri,M,radius [km]\n1,0,0,0,0,0,5\n");
    assert_int_equal(h.count, 0);
    assert_complaint(&h, "a needs one too");
    h = read_about(true, AP_NEED_ORBIT, "e,a,i,om,w\n0,1,0,0,0\n");
    assert_complaint(&h, "whose orbits are about the Sun");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_three_formats_give_one_body), cmocka_unit_test(jpl_fields_have_stand_ins),
        cmocka_unit_test(mpc_prose_is_skipped_and_broken_lines_are_refused),
        cmocka_unit_test(only_what_is_needed_is_read), cmocka_unit_test(units_that_are_in_doubt_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
