/* Options as people write them, such as "--span" with "7d", and how each kind of job turns them into its
 * options structure. The program and the Python package both take text, and so give the same errors.
 *
 * A text that makes no sense is a misuse, which stops the job. The value returned is then of no use.
 */
#ifndef AP_JOBS_SETTINGS_H
#define AP_JOBS_SETTINGS_H

#include <appulse/jobs.h>

#include "formats/text/date.h"
#include "formats/text/number.h"
#include "formats/text/units.h"
#include "jobs/job.h"

typedef struct {
    const char *name;     /* with its dashes */
    const char *argument; /* as the help shows it; NULL for a flag */
    const char *help;     /* may hold line breaks */
} ap_option;

#define AP_REPORT_OPTION                                                                                     \
    { "--report", "FILE", "also write a page to look at, as self-contained HTML" }

typedef struct {
    const ap_option *option;
    const char *text; /* NULL when it is not given; anything else for a flag that is */
} ap_setting;

enum { AP_MOST_OPTIONS = 32 };

typedef struct {
    ap_setting of[AP_MOST_OPTIONS]; /* in the order of the kind's options; then a NULL option */
    ap_setting threads, simd;       /* with a NULL option where the kind does not take it */
    /* The input that an option names, which is the file of --primary or --radii. The parser fills it in,
     * unless the caller has already given it, as it must for bytes in memory. */
    appulse_input side_input;
} ap_settings;

typedef struct {
    const char *name;         /* of its command */
    const ap_option *options; /* ended by a NULL name */
    bool parallel, vector;    /* whether it takes --threads, and --simd */
    bool shared;              /* whether a team can share the work */
    bool reads_folders;
    bool takes_values; /* its inputs, other than "-", are numbers and not files */
    size_t options_size;
    /** Fills options that start as zeros, and checks them and the inputs. They may point into `settings`. */
    void (*parse)(ap_job *job, ap_settings *settings, size_t count, const appulse_input *inputs,
                  void *options);
    void (*run)(ap_job *job, size_t count, const appulse_input *inputs, const void *options);
} ap_job_kind;

/** Settings of a kind of job, with nothing given. */
void ap_settings_init(ap_settings *settings, const ap_job_kind *kind);

/** The setting whose option is named by the first `length` bytes of `name`, or NULL. */
ap_setting *ap_settings_find(ap_settings *settings, const char *name, size_t length);

/** The text of the option of that name; NULL when it is not given, or the kind has none. */
const char *ap_settings_text(const ap_settings *settings, const char *name);

void ap_settings_machine(ap_job *job, const ap_settings *settings, int *threads, appulse_simd *simd);

/** The place of the text among the alternatives of the option's argument, such as "disc|square"; 0 when it
 *  is not given. */
int ap_setting_choice(ap_job *job, const ap_setting *setting);

/** A whole number from `least` to `most`, also written as 1e6; `fallback` when it is not given. */
int64_t ap_setting_integer(ap_job *job, const ap_setting *setting, int64_t least, int64_t most,
                           int64_t fallback);

/** A list joined by commas, of `least` to `most` values, which must be given. Returns their count. A suffix
 *  such as 5km is converted to the unit whose size is `unit` metres or seconds. */
int ap_setting_numbers(ap_job *job, const ap_setting *setting, ap_quantity quantity, double unit, int least,
                       int most, double *values);

/** The same for lengths in metres, each with a bound on what was lost of its digits. */
int ap_setting_lengths(ap_job *job, const ap_setting *setting, int least, int most, ap_rounded *lengths);

/** The same for one value, where 0 stands for an option that is not given. So a written 0 becomes NaN, which
 *  the job's own check of the range then refuses. */
double ap_setting_nonzero(ap_job *job, const ap_setting *setting, ap_quantity quantity, double unit);

/** One value that is to be converted when the input's unit is known. `usual_unit` is that unit's likely
 *  size, by which a value is judged too large. */
appulse_amount ap_setting_amount(ap_job *job, const ap_setting *setting, ap_quantity quantity,
                                 double usual_unit);

/** An amount that was rounded from a decimal, which lies within `error` times |value| of it. */
typedef struct {
    appulse_amount amount;
    double error;
} ap_written_amount;

/** ap_setting_amount, with that error. */
ap_written_amount ap_setting_written(ap_job *job, const ap_setting *setting, ap_quantity quantity,
                                     double usual_unit);

static inline bool ap_amount_given(appulse_amount amount) { return amount.value != 0 || amount.unit != 0; }

/** The amount in the unit of that size, where 0 means that the input does not state its unit. */
double ap_amount_in(ap_job *job, const char *option, appulse_amount amount, double unit);

/** The same for a length, with a bound on all that was lost of its digits. */
ap_rounded ap_length_in(ap_job *job, const char *option, ap_written_amount written, double unit);

/** By the system's clock, to the second. */
ap_time ap_present_time(void);

/** An option's text, which may be NULL, unless it is "now": that becomes a date in `room`. */
const char *ap_date_or_now(const char *text, char room[AP_TIME_TEXT_SIZE]);

#endif
