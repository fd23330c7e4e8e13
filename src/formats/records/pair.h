/* A key with its value and unit: what the readers of KVN, XML, JSON and CSV all produce. */
#ifndef AP_FORMATS_RECORDS_PAIR_H
#define AP_FORMATS_RECORDS_PAIR_H

#include "formats/text/text.h"

/** The texts are trimmed, never NULL, and last only for the call. */
typedef struct {
    const char *key;   /* in capitals; a KVN comment has the key COMMENT */
    const char *value; /* empty for a null */
    const char *unit;  /* KVN's or a heading's [m], or XML's units="m"; empty when there is none */
    long line;
    char mark;    /* the decimal mark, for ap_scan_number; 0 when it is in doubt (formats/records/csv.h) */
    bool cut_off; /* the input stopped right after the value, which may be incomplete */
} ap_pair;

typedef struct {
    void (*pair)(void *context, const ap_pair *pair);
    /** Ends a record. When `sound` is false the reader has already refused the record, and the sink must drop
     * it. */
    void (*end)(void *context, bool sound);
    void *context;
    /** May be NULL. Takes the pairs that stand outside every record. A line of prose has an empty key. */
    void (*aside)(void *context, const ap_pair *pair);
    /** May be NULL. Takes what the lists and objects of a flat JSON record hold. The keys on the way to a
     * value are joined by '_', and the items of a list have the list's key. */
    void (*nested)(void *context, const ap_pair *pair);
    /** May be NULL. Says that the next record lies within an earlier one, and may be only a remark on it. */
    void (*within)(void *context);
} ap_kv_sink;

/** Refuses the message that starts on `line` for being over AP_TEXT_LIMIT bytes. */
void ap_kv_refuse_size(ap_text *text, long line);

/** For the line last read, which is outside every record: refuses it and returns true if it is no prose, but
 *  seems to be from a record in another syntax, as when files are joined. */
bool ap_kv_refuse_foreign(ap_text *text, const char *line);

/** Hands the line last read to the sink as an aside. */
void ap_kv_send_prose(ap_text *text, const ap_kv_sink *sink, const char *line);

/** Cuts a trailing [unit] from a trimmed value and returns it, or an empty text. */
const char *ap_kv_cut_unit(char *value);

#endif
