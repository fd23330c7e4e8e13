#include "arrays.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "kernels.h"
#include "leave.h"
#include "states.h"
#include "walk.h"

enum { CACHE_LINE = 64 };

typedef struct {
    const core_kernel *kernel;
    core_settings settings;
    Py_buffer records, statuses, inputs[CORE_MOST_INPUTS];
    core_walk *walks;
    double *cases; /* one block */
    size_t done;
    unsigned seen; /* a bit for each status */
} job;

static bool underflows(const void *record) {
    const appulse_enclosure *pc = record;
    return pc->value < DBL_MIN && pc->hi > 0;
}

/* A quick look, without branches, for whether any case of a block needs its status noted. */
static bool all_ordinary(size_t count, const appulse_status *statuses, const appulse_enclosure *pcs) {
    const uint64_t least_normal = (uint64_t)1 << (DBL_MANT_DIG - 1); /* the bits of DBL_MIN */
    unsigned any_status = 0;
    uint64_t borrows = 0;
    for (size_t i = 0; i < count; i++)
        any_status |= statuses[i];
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &pcs[i].value, sizeof bits);
        borrows |= bits - least_normal;
    }
    return any_status == 0 && borrows >> 63 == 0;
}

static void note_statuses(job *j, size_t count, const appulse_status *statuses, const char *records) {
    bool plain = j->kernel->probability && !j->settings.log;
    size_t size = j->kernel->record_size;
    if (plain && size == sizeof(appulse_enclosure) && all_ordinary(count, statuses, (const void *)records))
        return;
    for (size_t i = 0; i < count; i++) {
        unsigned status = statuses[i];
        if (status == APPULSE_OK && plain && underflows(records + i * size))
            status = CORE_UNDERFLOWED;
        if (status != APPULSE_OK) { /* pages that are never written cost nothing */
            ((unsigned char *)j->statuses.buf)[j->done + i] = (unsigned char)status;
            j->seen |= 1U << status;
        }
    }
}

static void run_block(job *j, size_t count) {
    appulse_status statuses[CORE_BLOCK];
    char *records = (char *)j->records.buf + j->done * j->kernel->record_size;
    core_walks_take(j->walks, j->kernel->inputs, count, j->cases);
    j->kernel->run(&j->settings, count, j->cases, records, statuses);
    note_statuses(j, count, statuses, records);
    j->done += count;
}

/* False when a signal's handler raises an exception. */
static bool run(job *j) {
    size_t total = (size_t)j->statuses.len;
    size_t block = core_block_size(j->kernel, &j->settings);
    core_leave leave;
    core_leave_begin(&leave, true, NULL);
    while (j->done < total && core_leave_poll(&leave))
        run_block(j, total - j->done < block ? total - j->done : block);
    return core_leave_end(&leave);
}

static bool misfit(void) {
    PyErr_SetString(PyExc_ValueError, "the arrays do not fit the kernel");
    return false;
}

static bool open_arrays(job *j, PyObject *inputs, PyObject *records, PyObject *statuses) {
    if (PyTuple_Size(inputs) != j->kernel->inputs)
        return misfit();
    if (PyObject_GetBuffer(records, &j->records, PyBUF_CONTIG) < 0 ||
        PyObject_GetBuffer(statuses, &j->statuses, PyBUF_CONTIG) < 0)
        return false;
    if (j->statuses.itemsize != 1 || j->records.len != j->statuses.len * (Py_ssize_t)j->kernel->record_size)
        return misfit();
    for (int k = 0; k < j->kernel->inputs; k++) {
        if (PyObject_GetBuffer(PyTuple_GetItem(inputs, k), &j->inputs[k], PyBUF_STRIDES) < 0)
            return false;
        if (!core_walk_start(&j->walks[k], &j->inputs[k], &j->statuses))
            return misfit();
    }
    return true;
}

PyObject *core_apply(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *name;
    PyObject *inputs, *records, *statuses;
    int method, region, log;
    if (!PyArg_ParseTuple(arguments, "sO!OOiip", &name, &PyTuple_Type, &inputs, &records, &statuses, &method,
                          &region, &log))
        return NULL;
    const core_kernel *kernel = core_find_kernel(name);
    if (!kernel)
        return PyErr_Format(PyExc_ValueError, "there is no kernel named %s", name);
    size_t width = (size_t)kernel->inputs;
    job j = {.kernel = kernel,
             .settings = {{.method = (appulse_pc_method)method, .region = (appulse_region)region}, log},
             .walks = malloc(width * sizeof(core_walk)),
             .cases = aligned_alloc(CACHE_LINE, width * sizeof(double[CORE_BLOCK]))};
    if (!j.walks || !j.cases)
        PyErr_NoMemory();
    bool finished = j.walks && j.cases && open_arrays(&j, inputs, records, statuses) && run(&j);
    for (size_t k = 0; k < width; k++)
        PyBuffer_Release(&j.inputs[k]); /* does nothing to one that was never opened */
    PyBuffer_Release(&j.records);
    PyBuffer_Release(&j.statuses);
    free(j.walks);
    free(j.cases);
    return finished ? PyLong_FromUnsignedLong(j.seen) : NULL;
}

PyObject *core_states_cause(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *bytes;
    Py_ssize_t size;
    int method, region;
    if (!PyArg_ParseTuple(arguments, "y#ii", &bytes, &size, &method, &region))
        return NULL;
    core_states_case states;
    if (size != sizeof states) {
        misfit();
        return NULL;
    }
    memcpy(&states, bytes, sizeof states);
    appulse_pc_options options = {.method = (appulse_pc_method)method, .region = (appulse_region)region};
    core_states_result result;
    core_states_pc(&states, &options, &result);
    return Py_BuildValue("z", result.fault);
}
