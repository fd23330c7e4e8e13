#include "arith/threads/watch.h"

#include <omp.h>
#include <time.h>

#include "arith/ieee.h"
#include "arith/threads/mode.h"

bool ap_watch_report(ap_watch *watch, double share) {
    watch->share = share > watch->share ? share : watch->share;
    if (watch->progress && watch->status == APPULSE_OK) {
        if (watch->progress(watch->context, watch->share))
            watch->status = APPULSE_CANCELLED;
        else if (!ap_default_rounding()) /* the caller's function has changed the mode */
            watch->status = APPULSE_UNSUPPORTED;
    }
    return watch->status == APPULSE_OK;
}

bool ap_watch_going(ap_watch *watch) {
    return omp_get_thread_num() == 0 ? ap_watch_report(watch, watch->share) : watch->status == APPULSE_OK;
}

/* Only the first thread may call `progress`, so it keeps doing so while the others finish. It naps only
 * once the wait is long enough for a nap not to matter. */
static void wait_for_others(ap_watch *watch, const _Atomic int *finished) {
    const struct timespec nap = {.tv_nsec = 500000};
    double nap_from = omp_get_wtime() + 0.002;
    while (*finished < omp_get_num_threads() && watch->status == APPULSE_OK) {
        if (omp_get_wtime() > nap_from) {
            nanosleep(&nap, NULL);
            ap_watch_going(watch);
        }
    }
}

appulse_status ap_watch_each(ap_watch *watch, const ap_watch_loop *loop) {
    double first = watch->share, rise = loop->share - first;
    _Atomic int finished = 0;
#pragma omp parallel num_threads(loop->threads)
    {
        ap_mode mode = ap_mode_enter();
        int thread = omp_get_thread_num();
#pragma omp for schedule(monotonic : dynamic, loop->turn) nowait
        for (size_t item = 0; item < loop->count; item++) {
            bool going = thread ? ap_watch_going(watch)
                                : ap_watch_report(watch, first + rise * ((double)item / (double)loop->count));
            appulse_status status = going ? loop->work(loop->context, item, thread) : APPULSE_OK;
            if (status != APPULSE_OK)
                watch->status = status;
        }
        finished++;
        if (thread == 0 && watch->progress)
            wait_for_others(watch, &finished);
        ap_mode_leave(&mode);
    }
    ap_watch_report(watch, loop->share);
    return watch->status;
}
