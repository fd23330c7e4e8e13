/* The page of `collide --report`. */
#include <stdio.h>

#include "formats/text/ascii.h"
#include "jobs/collide/columns.h"
#include "report/html/passes.h"
#include "report/pages.h"

static void *open_page(ap_sink *sink, const ap_request *request, const ap_results *results) {
    (void)request;
    const ap_collide_subject *subject = results->subject;
    return ap_passes_open(sink, subject->merging ? "Mergers" : "Close passes", subject);
}

static void add(void *page, const ap_results *results) {
    ap_passes *passes = page;
    const ap_body_label *labels = ((const ap_collide_subject *)passes->subject)->population.labels;
    const appulse_collision *row = results->item;
    if (row->first == row->second) { /* it fell into the centre */
        passes->left_out++;
        return;
    }
    ap_pass *pass = ap_passes_add(passes, (ap_spot){row->time, row->distance}, row->distance);
    if (!pass)
        return;
    ap_copy_text(pass->first, sizeof pass->first, labels[row->first].id);
    ap_copy_text(pass->second, sizeof pass->second, labels[row->second].id);
    snprintf(pass->time, sizeof pass->time, "%.12g", row->time);
    ap_collision_warnings(row->flags, pass->warnings);
    pass->speed = row->speed;
}

static bool write_page(void *page) {
    ap_passes *passes = page;
    const ap_collide_subject *subject = passes->subject;
    const ap_population *population = &subject->population;
    const ap_collide_terms *terms = &subject->terms;
    const char *length = ap_unit_of_size(population->length_unit, AP_LENGTH);
    const char *time = ap_unit_of_size(population->time_unit, AP_DURATION);
    char summary[300], time_name[48] = "Time from the start", distance_name[48] = "Distance",
                       speed_name[48] = "Speed";
    if (time)
        snprintf(time_name, sizeof time_name, "Time from the start, %s", time);
    if (length)
        snprintf(distance_name, sizeof distance_name, "Distance, %s", length);
    if (length && time)
        snprintf(speed_name, sizeof speed_name, "Speed, %s/%s", length, time);
    snprintf(summary, sizeof summary,
             "%zu bodies in two-body motion with mu = %.10g, for %g %s from the epoch %.15g.",
             population->count, terms->mu, terms->span, time ? time : "units of time", terms->start);
    return ap_passes_write(passes,
                           &(ap_pass_legend){summary, time_name, distance_name, speed_name, terms->span});
}

const ap_page_kind ap_collide_page = {open_page, add, write_page, ap_passes_free};
