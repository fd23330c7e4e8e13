#include "report/diagnostics.h"

#include <stdio.h>

#include "formats/text/ascii.h"

/* A warning about an option concerns something that the user has named, such as a primary. And for some codes
 * the job itself names only the first few objects, and then gives the total. */
static bool may_be_counted(const appulse_diagnostic *d) {
    static const char *const totalled[] = {"several-sets", "stale-epoch", "overlap"};
    for (size_t i = 0; i < sizeof totalled / sizeof *totalled; i++)
        if (strcmp(d->code, totalled[i]) == 0)
            return false;
    return !d->field || strncmp(d->field, "--", 2) != 0;
}

/* Counts a warning among those with its code and field, and returns whether enough of them have been shown.
 */
static bool is_repeat(ap_diagnostics *all, const appulse_diagnostic *d) {
    char field[sizeof all->kinds->field];
    ap_copy_text(field, sizeof field, d->field ? d->field : "");
    size_t k = 0;
    while (k < all->kind_count &&
           (strcmp(all->kinds[k].code, d->code) != 0 || strcmp(all->kinds[k].field, field) != 0))
        k++;
    if (k == AP_MOST_WARNING_KINDS)
        return false;
    if (k == all->kind_count) {
        ap_copy_text(all->kinds[k].code, sizeof all->kinds->code, d->code);
        memcpy(all->kinds[k].field, field, strlen(field) + 1);
        all->kind_count++;
    }
    return ++all->kinds[k].count > AP_WARNINGS_SHOWN;
}

static bool is_held_back(ap_diagnostics *all, const appulse_diagnostic *d) {
    if (d->severity != APPULSE_NOTE && d->severity != APPULSE_WARNING)
        return false;
    if (all->verbosity != AP_USUAL || !all->on_terminal)
        return all->verbosity == AP_QUIET;
    if (d->severity == APPULSE_NOTE)
        return all->summary && strncmp(all->summary, d->text, strlen(d->text)) == 0;
    return may_be_counted(d) && is_repeat(all, d);
}

static void take_diagnostic(void *context, const appulse_diagnostic *d) {
    ap_diagnostics *all = context;
    all->refusals += d->severity == APPULSE_REFUSAL;
    if (all->listener.diagnostic && !is_held_back(all, d))
        all->listener.diagnostic(all->listener.context, d);
}

static int pass_start(void *context, const appulse_table *table) {
    const appulse_listener *to = &((ap_diagnostics *)context)->listener;
    return to->start(to->context, table);
}

static int pass_record(void *context, const appulse_table *table, const appulse_record *record) {
    const appulse_listener *to = &((ap_diagnostics *)context)->listener;
    return to->record(to->context, table, record);
}

static int pass_finish(void *context, const appulse_table *table) {
    const appulse_listener *to = &((ap_diagnostics *)context)->listener;
    return to->finish(to->context, table);
}

static int pass_progress(void *context, const char *stage, double share) {
    const appulse_listener *to = &((ap_diagnostics *)context)->listener;
    return to->progress(to->context, stage, share);
}

appulse_listener ap_diagnostics_listener(ap_diagnostics *diagnostics) {
    appulse_listener ours = diagnostics->listener;
    ours.context = diagnostics;
    ours.diagnostic = take_diagnostic;
    ours.start = ours.start ? pass_start : NULL;
    ours.record = ours.record ? pass_record : NULL;
    ours.finish = ours.finish ? pass_finish : NULL;
    ours.progress = ours.progress && diagnostics->verbosity != AP_QUIET ? pass_progress : NULL;
    return ours;
}

void ap_diagnostics_finish(const ap_diagnostics *all) {
    for (size_t k = 0; k < all->kind_count; k++) {
        const char *code = all->kinds[k].code, *field = all->kinds[k].field;
        if (all->kinds[k].count <= AP_WARNINGS_SHOWN)
            continue;
        char text[256];
        snprintf(text, sizeof text, "%zu more of the kind \"%s\"%s%s; --verbose lists them",
                 all->kinds[k].count - AP_WARNINGS_SHOWN, code, *field ? " for " : "", field);
        all->listener.diagnostic(all->listener.context,
                                 &(appulse_diagnostic){APPULSE_WARNING, code, .text = text});
    }
}
