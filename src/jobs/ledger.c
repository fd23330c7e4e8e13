#include "jobs/ledger.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <nettle/version.h>
#include <stdlib.h>
#include <string.h>

/* An input that is still open. */
typedef struct {
    ap_ledger *ledger;
    ap_ledger_entry *entry;
    struct sha256_ctx sum;
} tally;

static void add_bytes(void *context, const unsigned char *bytes, size_t count) {
    tally *t = context;
    sha256_update(&t->sum, count, bytes);
    t->entry->size += count;
}

static void enter(tally *t, bool whole) {
    uint8_t digest[SHA256_DIGEST_SIZE];
#if NETTLE_VERSION_MAJOR < 4
    sha256_digest(&t->sum, sizeof digest, digest);
#else
    sha256_digest(&t->sum, digest);
#endif
    base16_encode_update(t->entry->sha256, sizeof digest, digest);
    t->entry->whole = whole;
    ap_ledger *ledger = t->ledger;
    *(ledger->last ? &ledger->last->next : &ledger->first) = t->entry;
    ledger->last = t->entry;
    ledger->count++;
}

static void end_input(void *context, bool used, bool whole) {
    tally *t = context;
    if (used)
        enter(t, whole);
    else
        free(t->entry);
    free(t);
}

bool ap_ledger_follow(ap_ledger *ledger, ap_text *text) {
    if (!ledger->kept)
        return true;
    size_t name_size = strlen(ap_text_name(text)) + 1;
    tally *t = malloc(sizeof *t);
    ap_ledger_entry *entry = t ? calloc(1, sizeof *entry + name_size) : NULL;
    if (!entry) {
        free(t);
        return false;
    }
    memcpy(entry->name, ap_text_name(text), name_size);
    *t = (tally){.ledger = ledger, .entry = entry};
    sha256_init(&t->sum);
    ap_text_witness(text, (ap_witness){add_bytes, end_input, t});
    return true;
}

void ap_ledger_free(ap_ledger *ledger) {
    for (ap_ledger_entry *entry = ledger->first, *next; entry; entry = next) {
        next = entry->next;
        free(entry);
    }
    *ledger = (ap_ledger){0};
}
