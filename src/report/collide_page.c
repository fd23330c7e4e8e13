/* The page of `collide --report`. */
#include <stdio.h>
#include <stdlib.h>

#include "jobs/collide/columns.h"
#include "report/html/origin.h"
#include "report/html/passes.h"
#include "report/pages.h"

enum { NAME_SIZE = 48 };

typedef struct {
    ap_sink *file;
    const ap_request *request;
    const ap_collide_subject *subject;
    const char *length, *time; /* units; NULL where they are not known */
    char time_name[NAME_SIZE], distance_name[NAME_SIZE], speed_name[NAME_SIZE];
    ap_passes passes;
    size_t fallen, undecided, listed;
    appulse_collision earliest, closest[AP_PASSES_LISTED];
} collide_page;

static void *open_page(ap_sink *file, const ap_request *request, const ap_results *results) {
    collide_page *page = ap_job_allocate(ap_sink_job(file), 1, sizeof *page);
    if (!page)
        return NULL;
    page->file = file, page->request = request, page->subject = results->subject;
    page->passes = ap_passes_open(file);
    ap_html_open(file, page->subject->merging ? "Mergers" : "Close passes");
    return page;
}

static int by_distance(const void *a, const void *b) {
    const appulse_collision *x = a, *y = b;
    return (x->distance > y->distance) - (x->distance < y->distance);
}

static ap_spot spot_of(const appulse_collision *c) {
    return (ap_spot){c->time, {c->distance, c->speed, NAN}};
}

static void add(void *context, const ap_results *results) {
    collide_page *page = context;
    const appulse_collision *row = results->item;
    if (row->first == row->second) {
        page->fallen++;
        return;
    }
    if (page->passes.count == 0 || row->time < page->earliest.time)
        page->earliest = *row;
    page->undecided += (row->flags & APPULSE_COLLISION_UNDECIDED) != 0;
    ap_spot spot = spot_of(row);
    ap_passes_add(&page->passes, &spot);
    ap_keep_foremost(page->closest, &page->listed, AP_PASSES_LISTED, row, sizeof *row, by_distance);
}

static void name_units(collide_page *page) {
    const ap_population *population = &page->subject->population;
    const char *length = page->length = ap_unit_of_size(population->length_unit, AP_LENGTH);
    const char *time = page->time = ap_unit_of_size(population->time_unit, AP_DURATION);
    snprintf(page->time_name, NAME_SIZE, "Time from the start%s%s", time ? ", " : "", time ? time : "");
    snprintf(page->distance_name, NAME_SIZE, "Distance%s%s", length ? ", " : "", length ? length : "");
    if (length && time)
        snprintf(page->speed_name, NAME_SIZE, "Speed, %s/%s", length, time);
    else
        snprintf(page->speed_name, NAME_SIZE, "Speed");
}

static const char *id_of(const collide_page *page, size_t body) {
    return page->subject->population.labels[body].id;
}

static const char *noun_of(const collide_page *page, size_t count) {
    return page->subject->merging ? (count == 1 ? "merger" : "mergers") : (count == 1 ? "pass" : "passes");
}

static void write_example(const collide_page *page, const char *which, const appulse_collision *c) {
    char date[AP_TIME_TEXT_SIZE];
    ap_collide_date(page->subject, c->time, date);
    ap_html_element(page->file, "p", "The %s: %s and %s, %.4g%s%s apart, %.6g %s from the start%s%s.", which,
                    id_of(page, c->first), id_of(page, c->second), c->distance, page->length ? " " : "",
                    page->length ? page->length : "", c->time, page->time ? page->time : "units of time",
                    *date ? ", on " : "", date);
}

static void write_finding(const collide_page *page) {
    ap_sink *file = page->file;
    const ap_collide_terms *terms = &page->subject->terms;
    size_t count = page->passes.count, bodies = page->subject->population.count;
    ap_html_banner_start(file, "unjudged");
    if (count == 0) {
        ap_html_element(file, "h2", "No %s were found", noun_of(page, 0));
    } else {
        ap_html_element(file, "h2", "%zu %s among %zu bodies", count, noun_of(page, count), bodies);
        write_example(page, "first", &page->earliest);
    }
    if (count > 1)
        write_example(page, "closest", &page->closest[0]);
    if (page->undecided)
        ap_html_element(file, "p", "Undecided, since rounding the input could change the outcome: %zu.",
                        page->undecided);
    if (page->fallen)
        ap_html_element(file, "p", "Bodies that fell into the centre, which are not shown: %zu.",
                        page->fallen);
    ap_html_banner_end(file);
    ap_html_element(file, "p class=\"aside\"",
                    "%zu bodies in two-body motion with mu = %.10g, for %g %s from the epoch %.15g.", bodies,
                    terms->mu, terms->span, page->time ? page->time : "units of time", terms->start);
}

static void draw(collide_page *page) {
    ap_pass_legend legend = {noun_of(page, 1),
                             page->time_name,
                             {page->distance_name, page->speed_name},
                             .span = page->subject->terms.span};
    for (size_t i = 0; i < page->listed && i < AP_PASSES_NUMBERED; i++, legend.marked++) {
        const appulse_collision *c = &page->closest[i];
        legend.marks[i].spot = spot_of(c);
        snprintf(legend.marks[i].tip, AP_PASS_TIP_SIZE, "%zu: %.160s and %.160s", i + 1,
                 id_of(page, c->first), id_of(page, c->second));
    }
    ap_passes_draw(&page->passes, &legend, AP_PASS_DISTANCE, AP_PASS_SPEED);
}

static void write_number(ap_sink *file, const char *label, int digits, double value) {
    ap_sink_print(file, "<td class=\"number\" data-label=\"%s:\">%.*g</td>", label, digits, value);
}

static void list(const collide_page *page) {
    ap_sink *file = page->file;
    char date[AP_TIME_TEXT_SIZE], codes[AP_COLLISION_WARNINGS_SIZE];
    if (page->passes.count > page->listed)
        ap_html_element(file, "h2", "The closest %zu of %zu %s", page->listed, page->passes.count,
                        noun_of(page, 0));
    else
        ap_html_element(file, "h2", "The %s, closest first", noun_of(page, 0));
    bool dated = *ap_collide_date(page->subject, 0, date);
    ap_html_table_start(file, (const char *[]){"", page->distance_name, "Bodies", page->time_name,
                                               dated ? "Date" : "", page->speed_name, "Warnings", NULL});
    for (size_t i = 0; i < page->listed; i++) {
        const appulse_collision *c = &page->closest[i];
        ap_sink_print(file, "<tr><th>%zu</th>", i + 1);
        write_number(file, page->distance_name, 4, c->distance);
        ap_html_element(file, "td class=\"name\"", "%s and %s", id_of(page, c->first),
                        id_of(page, c->second));
        write_number(file, page->time_name, 12, c->time);
        ap_html_element(file, "td class=\"number\"", "%s", ap_collide_date(page->subject, c->time, date));
        write_number(file, page->speed_name, 4, c->speed);
        ap_html_codes_cell(file, ap_collision_warnings(c->flags, codes));
        ap_html_markup(file, "</tr>\n");
    }
    ap_html_table_end(file);
}

static bool write_page(void *context) {
    collide_page *page = context;
    name_units(page);
    ap_html_refusals(page->file);
    write_finding(page);
    if (page->listed) {
        draw(page);
        list(page);
    }
    ap_html_origin(page->file, page->request);
    ap_html_close(page->file);
    return page->listed > 0;
}

static void free_page(void *context) {
    ap_passes_free(&((collide_page *)context)->passes);
    free(context);
}

const ap_page_kind ap_collide_page = {open_page, add, write_page, free_page};
