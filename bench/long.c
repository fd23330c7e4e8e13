/* Times the check, the long-encounter integral and the Monte Carlo, on one core.
 *
 * usage: bench_long SET [MESSAGE...]    SET is messages, generated, extreme or mc
 *        bench_long agree COUNT TRIALS
 * Prints a line of numbers for each conjunction; bench_long.py says what they are.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/cdm/cdm.h"
#include "support/encounter_draw.h"
#include "timing.h"

static void run_check(void *conjunction) { appulse_check_short_model(conjunction, NULL, &(appulse_long){0}); }
static void run_long(void *conjunction) { appulse_pc_long(conjunction, NULL, &(appulse_long){0}); }

static void run_mc(void *conjunction) {
    appulse_pc_mc(conjunction, NULL, &(appulse_mc_options){.trials = 100000, .threads = 1}, &(appulse_mc){0});
}

static void time_models(appulse_conjunction c) {
    appulse_long checked = {0};
    appulse_check_short_model(&c, NULL, &checked);
    double start = bench_now();
    run_check(&c);
    double middle = bench_now();
    run_long(&c);
    printf("%d %g %g\n", checked.causes != 0, middle - start, bench_now() - middle);
}

static void take(void *sampled, const ap_cdm *message) {
    appulse_conjunction c = message->conjunction;
    if (*(bool *)sampled)
        printf("%g\n", 100000 / bench_best(run_mc, &c, 0));
    else
        time_models(c);
}

static void report(void *context, const appulse_diagnostic *d) {
    (void)context;
    fprintf(stderr, "%s:%ld: %s\n", d->file, d->line, d->text);
}

static void compare(long count, int64_t trials) {
    for (long i = 0; i < count; i++) {
        uint64_t seed = (uint64_t)i << 32;
        appulse_conjunction c = draw_any_conjunction(&seed, (regime)(i % REGIMES));
        appulse_mc_options sampling = {.trials = trials, .seed = (uint64_t)i, .confidence = 0.999};
        appulse_long integral;
        appulse_mc mc;
        if (appulse_pc_long(&c, NULL, &integral) || appulse_pc_mc(&c, NULL, &sampling, &mc))
            exit(1);
        printf("%ld %g %g %g %lld %u\n", i % REGIMES, integral.pc, mc.confidence_lo, mc.confidence_hi,
               (long long)mc.hits, integral.warnings);
    }
}

int main(int count, char **words) {
    const char *set = count > 1 ? words[1] : "";
    if (strcmp(set, "agree") == 0 && count == 4) {
        compare(strtol(words[2], NULL, 10), strtoll(words[3], NULL, 10));
        return 0;
    }
    uint64_t seed = 1;
    bool sampled = strcmp(set, "mc") == 0, extreme = strcmp(set, "extreme") == 0;
    for (int i = 0; i < 150 && (extreme || strcmp(set, "generated") == 0); i++)
        time_models(
            (extreme ? draw_extreme_conjunction : draw_any_conjunction)(&seed, (regime)(i % REGIMES)));
    for (regime kind = 0; kind < REGIMES && sampled; kind++)
        take(&sampled, &(ap_cdm){.conjunction = draw_conjunction(&seed, kind, 5000, 1000, 30, 10)});
    for (int i = 2; i < count; i++) {
        ap_text *text = ap_text_open(&(appulse_input){.name = words[i]}, (ap_reporter){report, NULL, NULL});
        if (!text)
            return 1;
        ap_cdm_read(text, ap_kv_detect(text, AP_CDM_TELLTALE), AP_CDM_OWN_SIZES, take, &sampled);
        ap_text_close(text);
    }
    return 0;
}
