#include "jobs/collide/columns.h"

#include <string.h>

/* The Julian dates of 1 January in the years 1 and 10000. */
#define FIRST_DATE 1721425.5
#define END_OF_DATES 5373484.5

enum { ID1, ID2, TIME, DISTANCE, SPEED, CONTACT, DATE, WARNINGS, PASS_COLUMNS };

/* Lengths and times are in the units of the bodies. */
static const ap_result_column pass_columns[PASS_COLUMNS] = {
    [ID1] = {AP_TEXT_COLUMN("id1", "the first body; in a merger, the one whose id lives on"), .priority = 1},
    [ID2] = {AP_TEXT_COLUMN("id2", "the second body; empty for a fall into the centre"), .priority = 1},
    [TIME] = {AP_NUMBER_COLUMN("time", "", 12, "the time of closest approach, from the start"),
              .priority = 1},
    [DISTANCE] = {AP_NUMBER_COLUMN("distance", "", 6, "the distance between their centres"), .priority = 2},
    [SPEED] = {AP_NUMBER_COLUMN("speed", "", 6, "their relative speed"), .priority = 4},
    [CONTACT] = {AP_NUMBER_COLUMN("contact", "", 12, "when they came within reach, from the start")},
    [DATE] = {AP_TEXT_COLUMN("date", "the date of closest approach, on the time scale of the epochs"),
              .priority = 3, .is_time = true},
    [WARNINGS] = {AP_TEXT_COLUMN("warnings", "codes joined by ;")},
};

enum { ID, A, E, I, NODE, PERI, ANOMALY, RADIUS, MASS, EPOCH, BODY_COLUMNS };

static const ap_result_column body_columns[BODY_COLUMNS] = {
    [ID] = {AP_TEXT_COLUMN("id", "the body")},
    [A] = {AP_NUMBER_COLUMN("a", "", AP_ALL_DIGITS, "the semi-major axis")},
    [E] = {AP_NUMBER_COLUMN("e", "", AP_ALL_DIGITS, "the eccentricity")},
    [I] = {AP_NUMBER_COLUMN("i", "deg", AP_ALL_DIGITS, "the inclination")},
    [NODE] = {AP_NUMBER_COLUMN("node", "deg", AP_ALL_DIGITS, "the longitude of the ascending node")},
    [PERI] = {AP_NUMBER_COLUMN("peri", "deg", AP_ALL_DIGITS, "the argument of periapsis")},
    [ANOMALY] = {AP_NUMBER_COLUMN("M", "deg", AP_ALL_DIGITS, "the mean anomaly at the epoch")},
    [RADIUS] = {AP_NUMBER_COLUMN("radius", "", AP_ALL_DIGITS, "the body's radius")},
    [MASS] = {AP_NUMBER_COLUMN("mass", "", AP_ALL_DIGITS, "its mass")},
    [EPOCH] = {AP_NUMBER_COLUMN("epoch", "", AP_ALL_DIGITS, "the end of the span")},
};

const char *ap_unit_of_size(double size, ap_quantity quantity) {
    static const char *const names[] = {"au",  "km", "m", "cm", "mm",  "ft",  "s",  "ms",
                                        "min", "h",  "d", "yr", "kyr", "Myr", "Gyr"};
    for (size_t i = 0; size > 0 && i < sizeof names / sizeof *names; i++)
        if (ap_unit_size(names[i], quantity) == size)
            return names[i];
    return NULL;
}

/* Whether the epochs are Julian dates. */
static bool is_dated(const ap_collide_subject *subject) {
    return subject->population.time_unit == AP_SECONDS_PER_DAY && subject->terms.start >= FIRST_DATE;
}

const char *ap_collide_date(const ap_collide_subject *subject, double time, char text[AP_TIME_TEXT_SIZE]) {
    *text = '\0';
    if (is_dated(subject) && subject->terms.start + time < END_OF_DATES - 1) {
        double seconds = round((subject->terms.start - AP_MJD_ORIGIN + time) * AP_SECONDS_PER_DAY);
        ap_time_format(ap_time_add((ap_time){0, 0}, seconds), text);
        text[strcspn(text, ".")] = '\0';
    }
    return text;
}

const char *ap_collision_warnings(unsigned flags, char text[AP_COLLISION_WARNINGS_SIZE]) {
    static const struct {
        unsigned flag;
        const char *code;
    } codes[] = {{APPULSE_COLLISION_UNDECIDED, "undecided"},
                 {APPULSE_COLLISION_OVERLAP, "overlap"},
                 {APPULSE_COLLISION_ESCAPED, "escaped"},
                 {APPULSE_COLLISION_FELL, "fell"}};
    *text = '\0';
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (flags & codes[i].flag)
            ap_add_code(text, AP_COLLISION_WARNINGS_SIZE, codes[i].code);
    return text;
}

void ap_pass_columns(ap_results *results, const ap_collide_subject *subject) {
    ap_results_init(results, "results", pass_columns, subject);
    results->has_own_summary = true;
    ap_results_choose(results, ID1, is_dated(subject) ? DATE : CONTACT);
    ap_results_choose(results, WARNINGS, WARNINGS);
}

void ap_overlap_columns(ap_results *results, const ap_collide_subject *subject) {
    ap_results_init(results, "overlaps", pass_columns, subject);
    ap_results_choose(results, ID1, ID2);
    ap_results_choose(results, DISTANCE, SPEED);
}

bool ap_emit_collision(ap_job *job, ap_results *results, const appulse_collision *collision) {
    const ap_collide_subject *subject = results->subject;
    const ap_body_label *labels = subject->population.labels;
    ap_cell *cells = results->cells;
    char date[AP_TIME_TEXT_SIZE], warnings[AP_COLLISION_WARNINGS_SIZE];
    cells[ID1] = ap_text_cell(labels[collision->first].id);
    cells[ID2] = ap_text_cell(collision->second == collision->first ? "" : labels[collision->second].id);
    cells[TIME] = ap_number_cell(collision->time);
    cells[DISTANCE] = ap_number_cell(collision->distance);
    cells[SPEED] = ap_number_cell(collision->speed);
    cells[CONTACT] = ap_number_cell(collision->contact);
    cells[DATE] = ap_text_cell(ap_collide_date(subject, collision->time, date));
    cells[WARNINGS] = ap_text_cell(ap_collision_warnings(collision->flags, warnings));
    results->item = collision;
    return ap_job_emit(job, results);
}

void ap_emit_final(ap_job *job, const ap_collide_subject *subject, const unsigned char *remains) {
    const ap_population *p = &subject->population;
    const char *length = ap_unit_of_size(p->length_unit, AP_LENGTH);
    const char *time = ap_unit_of_size(p->time_unit, AP_DURATION);
    ap_result_column columns[BODY_COLUMNS];
    memcpy(columns, body_columns, sizeof columns);
    columns[A].about.unit = columns[RADIUS].about.unit = length ? length : "";
    columns[EPOCH].about.unit = time ? time : "";
    ap_results final;
    ap_results_init(&final, "final", columns, subject);
    ap_results_choose(&final, ID, EPOCH);
    final.units_in_headings = true;
    ap_job_start_table(job, &final);
    const double degree = M_PI / 180;
    for (size_t i = 0; i < p->count && ap_job_going(job); i++) {
        const appulse_body *b = &p->bodies[i];
        if (!remains[i])
            continue;
        final.cells[ID] = ap_text_cell(p->labels[i].id);
        final.cells[A] = ap_number_cell(b->orbit.a);
        final.cells[E] = ap_number_cell(b->orbit.e);
        final.cells[I] = ap_number_cell(b->orbit.i / degree);
        final.cells[NODE] = ap_number_cell(b->orbit.node / degree);
        final.cells[PERI] = ap_number_cell(b->orbit.peri / degree);
        final.cells[ANOMALY] = ap_number_cell(b->mean_anomaly / degree);
        final.cells[RADIUS] = ap_number_cell(b->radius);
        final.cells[MASS] = ap_number_cell(b->mass);
        final.cells[EPOCH] = ap_number_cell(b->epoch);
        ap_job_emit(job, &final);
    }
    ap_job_finish_table(job, &final);
}
