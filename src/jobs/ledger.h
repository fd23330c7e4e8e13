/* The inputs that a job has read, each with its size and checksum, so that a report can say what made it.
 *
 * Set `job->ledger.kept` before any input is opened; a request with --report does. An input that is opened by
 * ap_job_open or ap_job_open_with gets its entry when it is closed, unless it was only looked at, or was
 * refused unread. So a page reads the ledger when its table finishes, and until ap_job_end:
 *
 *     for (const ap_ledger_entry *entry = job->ledger.first; entry; entry = entry->next)
 */
#ifndef AP_JOBS_LEDGER_H
#define AP_JOBS_LEDGER_H

#include <stdint.h>

#include "formats/text/text.h"

typedef struct ap_ledger_entry {
    struct ap_ledger_entry *next;
    bool whole;      /* false when the reading ended early; the size and sum are then of the part read */
    uint64_t size;   /* in bytes as stored, so before gzip is unpacked */
    char sha256[65]; /* of those bytes, in hexadecimal, as sha256sum prints it */
    char name[];     /* as in diagnostics; the user's text */
} ap_ledger_entry;

/** Start from zeros. */
typedef struct {
    bool kept;
    size_t count;
    ap_ledger_entry *first, *last; /* in the order of reading */
} ap_ledger;

/** Follows a text that has just been opened, if the ledger is kept. False when memory runs out. */
bool ap_ledger_follow(ap_ledger *ledger, ap_text *text);

void ap_ledger_free(ap_ledger *ledger);

#endif
