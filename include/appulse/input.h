/** What the readers and jobs of libappulse-io share: where their bytes come from, and what they say of them.
 *
 *  Bad input never stops a reader or a job. It is refused record by record, through a diagnostic, and the
 *  good records are still done.
 */
#ifndef APPULSE_INPUT_H
#define APPULSE_INPUT_H

#include <appulse/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A file, or bytes in memory, in any encoding of docs/inputs.md, or gzipped. It must outlive the call. */
typedef struct {
    /** The path, where "-" is standard input. With `data`, only the name to use in diagnostics. */
    const char *name;
    const void *data; /**< NULL to read the file `name`; so for no bytes at all, give "". */
    size_t size;      /**< Of `data`, in bytes. No closing NUL is needed. */
    int reserved[4];
} appulse_input;

typedef enum {
    APPULSE_NOTE = 0,    /**< What is being done, or was assumed. */
    APPULSE_WARNING = 1, /**< Something casts doubt on a result, or was passed over. */
    APPULSE_REFUSAL = 2, /**< An input or a record was left out. The status will be APPULSE_INCOMPLETE. */
    APPULSE_FAILURE = 3, /**< The work ends here, with APPULSE_FAILED or APPULSE_NO_MEMORY. */
    APPULSE_MISUSE = 4   /**< The options make no sense. The work ends here, with APPULSE_BAD_INPUT. */
} appulse_severity;

/** One thing that the library has to say. The library makes it, and may append fields. Its texts last only
 *  for the call that hands it over, and may quote the input, control characters included. */
typedef struct {
    appulse_severity severity;
    const char *code;  /**< A stable word for the kind of fault, such as "not-a-number"; never NULL. */
    const char *file;  /**< The input or output concerned; NULL when there is none. */
    long line;         /**< From 1; 0 when the whole file is meant. */
    const char *field; /**< The key, column or option concerned; NULL when there is none. */
    const char *text;  /**< A sentence for people, which names the field but not the file or line. */
} appulse_diagnostic;

/** Told each diagnostic, on the calling thread. docs/diagnostics.md lists the codes. */
typedef void (*appulse_diagnostic_visitor)(void *context, const appulse_diagnostic *diagnostic);

#ifdef __cplusplus
}
#endif
#endif
