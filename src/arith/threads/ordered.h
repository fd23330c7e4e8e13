/* Lists of result records, which threads and processes find in any order and which must leave in one. */
#ifndef AP_ARITH_THREADS_ORDERED_H
#define AP_ARITH_THREADS_ORDERED_H

#include "arith/ieee.h"
#include "arith/threads/team.h"

typedef struct {
    size_t size;                                /* of a row, in bytes: a multiple of 8 */
    int (*compare)(const void *, const void *); /* as for qsort */
    double (*time)(const void *);               /* what `compare` goes by first; NULL if that is not a time */
} ap_ordering;

/** Starts as {.type = ...}. A function here that returns false has run out of memory, unless
 *  it says otherwise. */
typedef struct {
    const ap_ordering *type;
    void *items; /* NULL, or from malloc */
    size_t count, room;
} ap_ordered;

static inline void *ap_ordered_at(const ap_ordered *rows, size_t index) {
    return (char *)rows->items + index * rows->type->size;
}

/** Frees the memory, and leaves an empty list. */
void ap_ordered_free(ap_ordered *rows);

bool ap_ordered_append(ap_ordered *rows, const void *items, size_t count);

/** Appends all of `from`, and leaves it empty. */
bool ap_ordered_move(ap_ordered *rows, ap_ordered *from);

/** Removes the first `count` rows. */
void ap_ordered_drop(ap_ordered *rows, size_t count);

/** Sorts the rows from index `first` on. */
void ap_ordered_sort(ap_ordered *rows, size_t first);

/** Sorts a list that consists of a few sorted runs. Equal rows keep their order. */
bool ap_ordered_merge(ap_ordered *rows);

/** How many rows of a sorted list come before `key`. */
size_t ap_ordered_before(const ap_ordered *rows, const void *key);

/** Keeps about the earlier half of a list in any order: the rows before one, which is copied to `cut`. At
 *  least one row stays. False, with nothing changed, if a sample of the rows has no two that differ. */
bool ap_ordered_halve(ap_ordered *rows, void *cut);

/** Gives the leader the sorted lists of all the members, merged. The others' lists become empty. */
bool ap_ordered_gather(ap_ordered *rows, const ap_team *team);

/** Replaces each of `count` rows by the earliest that any member has in its place. */
bool ap_ordered_agree(const ap_ordering *type, void *items, size_t count, const ap_team *team);

#endif
