/* Shares the trials of the Monte Carlo among threads. */
#include "risk/mc/mc.h"

#include "arith/threads/mode.h"
#include "arith/threads/threads.h"
#include "risk/long/long.h"
#include "risk/long/models.h"
#include "risk/long/revolutions.h"
#include "risk/mc/binomial.h"

enum {
    FEW_HITS = 10,       /* below this, APPULSE_WARN_MC_FEW_HITS is set */
    BLOCKS_A_ROUND = 32, /* the blocks of trials for each thread between two reports of progress */
    BLOCK_COST = 1 << 14 /* the trials of a block, times the cost of each */
};

static bool take_options(appulse_mc_options *o) {
    o->trials = o->trials ? o->trials : APPULSE_MC_TRIALS;
    o->confidence = o->confidence != 0 ? o->confidence : APPULSE_MC_CONFIDENCE;
    o->threads = ap_thread_count(o->threads);
    for (size_t i = 0; i < sizeof o->reserved / sizeof *o->reserved; i++)
        if (o->reserved[i])
            return false;
    return o->trials > 0 && o->trials <= APPULSE_MC_MOST_TRIALS && o->confidence >= 0.5 &&
           o->confidence < 1 && o->threads > 0;
}

/* A trial costs about as much as the radians of orbit in the interval, so long ones get small blocks. */
static int64_t block_size(const ap_passage *passage) {
    double rate =
        fmax(passage->clouds[0].mean.elements[AP_EQ_RATE], passage->clouds[1].mean.elements[AP_EQ_RATE]);
    double trial_cost = 1 + rate * (passage->options.end - passage->options.start);
    return 8 * (1 + (int64_t)(BLOCK_COST / (8 * trial_cost)));
}

static appulse_status count_hits(const ap_passage *passage, const appulse_mc_options *o, int64_t *total) {
    int64_t block = block_size(passage), round = block * BLOCKS_A_ROUND * o->threads, hits = 0;
    for (int64_t done = 0; done < o->trials; done += round) {
        int64_t end = done + round < o->trials ? done + round : o->trials;
#pragma omp parallel num_threads(o->threads) reduction(+ : hits)
        {
            ap_mode mode = ap_mode_enter();
#pragma omp for schedule(dynamic) nowait
            for (int64_t first = done; first < end; first += block)
                hits += AP_SIMD_PICK(passage->options.simd, ap_mc_hits)(
                    passage, o->seed, first, end - first < block ? end - first : block);
            ap_mode_leave(&mode);
        }
        if (ap_passage_cancelled(passage, (double)end / (double)o->trials))
            return APPULSE_CANCELLED;
    }
    *total = hits;
    return APPULSE_OK;
}

/* A few hits say too little of the risk in the interval, so other revolutions that hold any risk are weighed
 * against the integral. */
static appulse_status weigh_revolutions(const ap_passage *passage, unsigned *warnings) {
    unsigned doubt = 0;
    appulse_status status = ap_weigh_revolutions(passage, 0, &doubt);
    if (status != APPULSE_OK || !doubt)
        return status;
    ap_passage late = ap_passage_afterwards(passage);
    appulse_long integral;
    status = ap_long_integrate(&late, &integral);
    return status == APPULSE_OK ? ap_weigh_revolutions(passage, integral.pc, warnings) : status;
}

appulse_status ap_pc_mc(const appulse_conjunction *conjunction, const ap_density *density,
                        const appulse_long_options *options, const appulse_mc_options *sampling,
                        appulse_mc *result) {
    appulse_mc_options o = sampling ? *sampling : (appulse_mc_options){0};
    if (!take_options(&o))
        return APPULSE_BAD_INPUT;
    ap_passage passage;
    int64_t hits = 0;
    appulse_status status = ap_passage_of(conjunction, density, options, &passage);
    if (status == APPULSE_OK && passage.hbr > 0)
        status = count_hits(&passage, &o, &hits);
    if (status == APPULSE_OK)
        status = weigh_revolutions(&passage, &passage.warnings);
    if (status != APPULSE_OK)
        return status;
    *result = (appulse_mc){.pc = (double)hits / (double)o.trials,
                           .hits = hits,
                           .trials = o.trials,
                           .start = passage.options.start,
                           .end = passage.options.end,
                           .warnings = passage.warnings | (hits < FEW_HITS ? APPULSE_WARN_MC_FEW_HITS : 0)};
    ap_binomial_interval(hits, o.trials, o.confidence, &result->confidence_lo, &result->confidence_hi);
    return APPULSE_OK;
}

appulse_status appulse_pc_mc(const appulse_conjunction *conjunction, const appulse_long_options *options,
                             const appulse_mc_options *sampling, appulse_mc *result) {
    return ap_pc_mc(conjunction, NULL, options, sampling, result);
}
