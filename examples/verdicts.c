/* From a folder of conjunction data messages to a verdict on each.
 *
 *     cc verdicts.c $(pkg-config --cflags --libs appulse-io) -o verdicts && ./verdicts messages/
 */
#include <appulse/io.h>
#include <stdio.h>

static int print_verdict(void *context, const appulse_table *table, const appulse_record *record) {
    (void)context, (void)table;
    const char *risk = appulse_record_text(record, "risk"); /* a table of planes has only its proved pc */
    printf("%-22s  %-10s  %-9s  %s  %s\n", risk ? risk : appulse_record_text(record, "pc"),
           risk ? appulse_record_text(record, "risk_basis") : "proved",
           appulse_record_text(record, "verdict"), appulse_record_text(record, "id"),
           appulse_record_text(record, "warnings"));
    return 0; /* anything else would cancel the job */
}

static void print_diagnostic(void *context, const appulse_diagnostic *d) {
    (void)context;
    fprintf(stderr, "%s:%ld: %s [%s]\n", d->file ? d->file : "verdicts", d->line, d->text, d->code);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: verdicts FOLDER\n", stderr);
        return 2;
    }
    const appulse_input folder = {.name = argv[1]};
    const appulse_assess_job options = {.threshold = 1e-4};
    const appulse_listener listener = {.record = print_verdict, .diagnostic = print_diagnostic};
    /* APPULSE_INCOMPLETE means that a message was refused. The others have still been assessed. */
    return appulse_run_assess(1, &folder, &options, &listener) != APPULSE_OK;
}
