#include "report/held.h"

#include <stdlib.h>
#include <string.h>

static size_t text_size(const ap_cell *cell) {
    return cell->kind == AP_CELL_TEXT || cell->kind == AP_CELL_DIGITS ? strlen(cell->text) + 1 : 0;
}

static ap_held_row *copy_row(ap_held *held, const ap_results *results) {
    size_t count = results->table.column_count, bytes = sizeof(ap_held_row) + count * sizeof(ap_cell);
    for (size_t i = 0; i < count; i++)
        bytes += text_size(ap_results_cell(results, i));
    if (held->bytes + bytes > held->most_mebibytes << 20) {
        ap_job_fail(held->job, "out-of-range", (ap_place){.field = "--sort"},
                    "too many rows to sort: the first %zu fill the limit of %zu MiB; write them unsorted, "
                    "with --format csv",
                    held->added, held->most_mebibytes);
        return NULL;
    }
    ap_held_row *row = ap_job_resize(held->job, NULL, bytes, 1);
    if (!row)
        return NULL;
    row->order = &held->order, row->serial = held->added, row->bytes = bytes;
    row->goes_last = held->order.heeds_set_aside && results->set_aside;
    char *texts = (char *)(row->cells + count);
    for (size_t i = 0; i < count; i++) {
        ap_cell *cell = &row->cells[i];
        *cell = *ap_results_cell(results, i);
        size_t size = text_size(cell);
        if (size)
            cell->text = memcpy(texts, cell->text, size);
        texts += size;
    }
    return row;
}

void ap_held_add(ap_held *held, const ap_results *results) {
    ap_held_row **rows =
        ap_job_make_room(held->job, held->rows, held->count, &held->room, sizeof(ap_held_row *));
    if (!rows)
        return;
    held->rows = rows;
    ap_held_row *row = copy_row(held, results);
    if (!row)
        return;
    rows[held->count++] = row;
    held->bytes += row->bytes;
    held->added++;
    if (held->count == 2 * held->most_rows)
        ap_held_sort(held);
}

static int by_order(const void *left, const void *right) {
    const ap_held_row *a = *(ap_held_row *const *)left, *b = *(ap_held_row *const *)right;
    int order = a->goes_last != b->goes_last ? a->goes_last - b->goes_last
                                             : ap_order_compare(a->order, a->cells, b->cells);
    return order ? order : (a->serial > b->serial) - (a->serial < b->serial);
}

static void keep_first(ap_held *held, size_t count) {
    while (held->count > count) {
        ap_held_row *row = held->rows[--held->count];
        held->bytes -= row->bytes;
        free(row);
    }
}

void ap_held_sort(ap_held *held) {
    if (held->count > 1)
        qsort(held->rows, held->count, sizeof(ap_held_row *), by_order);
    if (held->most_rows)
        keep_first(held, held->most_rows);
}

void ap_held_clear(ap_held *held) {
    keep_first(held, 0);
    free(held->rows);
    held->rows = NULL, held->room = 0;
}
