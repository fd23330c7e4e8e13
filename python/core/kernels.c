#include "kernels.h"

#include <appulse/meet.h>
#include <appulse/moid.h>
#include <appulse/risk.h>
#include <math.h>
#include <string.h>

#include "formats/orbits/orbits.h"
#include "states.h"

#define ROUNDING 0x1p-53 /* the relative error of rounding to binary64 */

typedef struct {
    appulse_enclosure pc;
    double sigma_scale;
} maximum_record;

typedef struct {
    appulse_enclosure pc;
    uint64_t warnings; /* risk/warnings.h */
} states_record;

typedef struct {
    appulse_timetable timetable;
    double horizon; /* infinite for none */
    uint64_t has_after, k, l;
} meet_case;

typedef struct {
    uint64_t k, l;
    double time;
    int32_t outcome, decided; /* the outcome is -1 after a refusal */
} meet_record;

typedef struct {
    appulse_orbit first, second; /* in degrees */
} moid_case;

typedef struct {
    appulse_moid_minimum nearest; /* in degrees */
    int32_t minima, constant;
} moid_record;

static appulse_enclosure unscale(const core_settings *settings, const appulse_scaled *pc,
                                 appulse_status status) {
    if (status != APPULSE_OK && status != APPULSE_WIDE)
        return settings->log ? (appulse_enclosure){NAN, -INFINITY, 0} : (appulse_enclosure){NAN, 0, 1};
    return settings->log ? appulse_scaled_log(pc) : appulse_scaled_plain(pc);
}

static void plane_pc(const core_settings *settings, size_t count, const void *cases, void *records,
                     appulse_status *statuses) {
    appulse_enclosure *pcs = records;
    if (!settings->log && settings->options.method == APPULSE_PC_AUTO &&
        settings->options.region == APPULSE_REGION_DISC) {
        appulse_pc_batch(count, cases, pcs, statuses);
        return;
    }
    appulse_scaled scaled[CORE_BLOCK];
    appulse_pc_scaled(count, cases, &settings->options, scaled, statuses);
    for (size_t i = 0; i < count; i++)
        pcs[i] = unscale(settings, &scaled[i], statuses[i]);
}

static void ball_pc(const core_settings *settings, size_t count, const void *cases, void *records,
                    appulse_status *statuses) {
    const appulse_ball *balls = cases;
    appulse_enclosure *pcs = records;
    for (size_t i = 0; i < count; i++) {
        appulse_scaled scaled;
        statuses[i] = appulse_pc_ball(&balls[i], &settings->options, &scaled);
        pcs[i] = unscale(settings, &scaled, statuses[i]);
    }
}

static void states_pc(const core_settings *settings, size_t count, const void *cases, void *records,
                      appulse_status *statuses) {
    const core_states_case *states = cases;
    states_record *pcs = records;
    for (size_t i = 0; i < count; i++) {
        core_states_result result;
        statuses[i] = core_states_pc(&states[i], &settings->options, &result);
        pcs[i] = (states_record){unscale(settings, &result.pc, statuses[i]), result.warnings};
    }
}

static maximum_record record_of(const core_settings *settings, const appulse_maximum *maximum,
                                appulse_status status) {
    appulse_enclosure pc = unscale(settings, &maximum->pc, status);
    return (maximum_record){pc, isnan(pc.value) ? NAN : maximum->sigma_scale};
}

static void plane_maximum(const core_settings *settings, size_t count, const void *cases, void *records,
                          appulse_status *statuses) {
    const appulse_plane *planes = cases;
    maximum_record *maxima = records;
    for (size_t i = 0; i < count; i++) {
        appulse_maximum maximum;
        statuses[i] = appulse_pc_max(&planes[i], &settings->options, &maximum);
        maxima[i] = record_of(settings, &maximum, statuses[i]);
    }
}

static void ball_maximum(const core_settings *settings, size_t count, const void *cases, void *records,
                         appulse_status *statuses) {
    const appulse_ball *balls = cases;
    maximum_record *maxima = records;
    for (size_t i = 0; i < count; i++) {
        appulse_maximum maximum;
        statuses[i] = appulse_pc_ball_max(&balls[i], &settings->options, &maximum);
        maxima[i] = record_of(settings, &maximum, statuses[i]);
    }
}

static void plane_gradient(const core_settings *settings, size_t count, const void *cases, void *records,
                           appulse_status *statuses) {
    (void)settings;
    const appulse_plane *planes = cases;
    appulse_plane *gradients = records;
    for (size_t i = 0; i < count; i++) {
        gradients[i] = (appulse_plane){NAN, NAN, NAN, NAN, NAN};
        statuses[i] = appulse_pc_log_gradient(&planes[i], &gradients[i]);
    }
}

static void ball_gradient(const core_settings *settings, size_t count, const void *cases, void *records,
                          appulse_status *statuses) {
    (void)settings;
    const appulse_ball *balls = cases;
    appulse_ball *gradients = records;
    for (size_t i = 0; i < count; i++) {
        gradients[i] = (appulse_ball){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
        statuses[i] = appulse_pc_ball_log_gradient(&balls[i], &gradients[i]);
    }
}

static appulse_status meet_one(const meet_case *c, meet_record *record) {
    appulse_meeting meeting, after = {.k = c->k, .l = c->l};
    appulse_meet_options options = {.after = c->has_after ? &after : NULL,
                                    .horizon = c->horizon == INFINITY ? NULL : &c->horizon};
    appulse_status status = appulse_meet(&c->timetable, &options, &meeting);
    if (status != APPULSE_OK)
        *record = (meet_record){.time = NAN, .outcome = -1};
    else
        *record = (meet_record){meeting.k, meeting.l, meeting.time, (int32_t)meeting.outcome,
                                appulse_meet_decided(&c->timetable, ROUNDING)};
    return status;
}

static void meet(const core_settings *settings, size_t count, const void *cases, void *records,
                 appulse_status *statuses) {
    (void)settings;
    for (size_t i = 0; i < count; i++)
        statuses[i] = meet_one((const meet_case *)cases + i, (meet_record *)records + i);
}

static appulse_orbit in_radians(const appulse_orbit *orbit) {
    return (appulse_orbit){orbit->a, orbit->e, ap_radians(orbit->i), ap_radians(orbit->node),
                           ap_radians(orbit->peri)};
}

static appulse_status moid_one(const moid_case *c, moid_record *record) {
    appulse_orbit first = in_radians(&c->first), second = in_radians(&c->second);
    appulse_moid_result result = {.minima = {{NAN, NAN, NAN}}};
    appulse_status status = appulse_moid(&first, &second, NULL, &result);
    *record = (moid_record){result.minima[0], result.count, result.constant};
    record->nearest.anomaly1 *= 180 / M_PI;
    record->nearest.anomaly2 *= 180 / M_PI;
    return status;
}

static void moid(const core_settings *settings, size_t count, const void *cases, void *records,
                 appulse_status *statuses) {
    (void)settings;
    for (size_t i = 0; i < count; i++)
        statuses[i] = moid_one((const moid_case *)cases + i, (moid_record *)records + i);
}

#define SIZES(case_type, record_type) sizeof(case_type) / sizeof(double), sizeof(record_type)

static const core_kernel kernels[] = {
    {"pc", SIZES(appulse_plane, appulse_enclosure), true, plane_pc},
    {"pc_ball", SIZES(appulse_ball, appulse_enclosure), true, ball_pc},
    {"pc_states", SIZES(core_states_case, states_record), true, states_pc},
    {"pc_max", SIZES(appulse_plane, maximum_record), true, plane_maximum},
    {"pc_ball_max", SIZES(appulse_ball, maximum_record), true, ball_maximum},
    {"pc_log_gradient", SIZES(appulse_plane, appulse_plane), false, plane_gradient},
    {"pc_ball_log_gradient", SIZES(appulse_ball, appulse_ball), false, ball_gradient},
    {"meet", SIZES(meet_case, meet_record), false, meet},
    {"moid", SIZES(moid_case, moid_record), false, moid},
};

const core_kernel *core_find_kernel(const char *name) {
    for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++)
        if (strcmp(kernels[i].name, name) == 0)
            return &kernels[i];
    return NULL;
}

size_t core_block_size(const core_kernel *kernel, const core_settings *settings) {
    enum { SLOW_BLOCK = 8 }; /* a hard maximum takes milliseconds, and a forced series up to tens of them */
    return kernel->run == plane_pc && settings->options.method != APPULSE_PC_SERIES ? CORE_BLOCK : SLOW_BLOCK;
}
