#include "jobs/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

#include "arith/threads/threads.h"
#include "formats/text/ascii.h"

enum { MOST_VALUES = 8 }; /* in one option */

static const ap_option threads_option = {"--threads", "N", "use N threads (default: every core)"};
static const ap_option simd_option = {"--simd", "auto|baseline|avx2|avx512",
                                      "force a vector path; the results are the same on each"};

void ap_settings_init(ap_settings *settings, const ap_job_kind *kind) {
    *settings = (ap_settings){.threads = {kind->parallel ? &threads_option : NULL, NULL},
                              .simd = {kind->vector ? &simd_option : NULL, NULL}};
    for (int i = 0; kind->options[i].name; i++)
        settings->of[i].option = &kind->options[i];
}

static bool is_named(const ap_setting *setting, const char *name, size_t length) {
    return setting->option && strlen(setting->option->name) == length &&
           strncmp(setting->option->name, name, length) == 0;
}

ap_setting *ap_settings_find(ap_settings *settings, const char *name, size_t length) {
    for (ap_setting *setting = settings->of; setting->option; setting++)
        if (is_named(setting, name, length))
            return setting;
    return is_named(&settings->threads, name, length) ? &settings->threads
           : is_named(&settings->simd, name, length)  ? &settings->simd
                                                      : NULL;
}

const char *ap_settings_text(const ap_settings *settings, const char *name) {
    const ap_setting *setting = ap_settings_find((ap_settings *)settings, name, strlen(name));
    return setting ? setting->text : NULL;
}

void ap_settings_machine(ap_job *job, const ap_settings *settings, int *threads, appulse_simd *simd) {
    *threads = (int)ap_setting_integer(job, &settings->threads, 1, AP_MOST_THREADS, 0);
    *simd = (appulse_simd)ap_setting_choice(job, &settings->simd);
    ap_job_check_machine(job, *threads, *simd);
}

static void wrong_form(ap_job *job, const ap_setting *setting) {
    const ap_option *option = setting->option;
    ap_job_misuse(job, option->name, "%s takes %s, not \"%s\"", option->name, option->argument,
                  setting->text);
}

int ap_setting_choice(ap_job *job, const ap_setting *setting) {
    if (!setting->text)
        return 0;
    const char *choice = setting->option->argument;
    for (int place = 0; *choice; place++) {
        const char *rest = ap_after(choice, setting->text);
        if (rest && (*rest == '|' || !*rest))
            return place;
        choice += strcspn(choice, "|");
        choice += *choice == '|';
    }
    wrong_form(job, setting);
    return 0;
}

int64_t ap_setting_integer(ap_job *job, const ap_setting *setting, int64_t least, int64_t most,
                           int64_t fallback) {
    const char *text = setting->text;
    if (!text)
        return fallback;
    char *end;
    double number;
    errno = 0;
    long long value = strtoll(text, &end, 10);
    bool whole = end > text && !*end && errno == 0;
    if (!whole && ap_parse_number(text, &number) && number == floor(number) && fabs(number) < 0x1p63) {
        value = (long long)number;
        whole = true;
    }
    if (whole && value >= least && value <= most)
        return value;
    ap_job_misuse(job, setting->option->name, "%s takes a whole number from %lld to %lld, not \"%s\"",
                  setting->option->name, (long long)least, (long long)most, text);
    return fallback;
}

static double converted(appulse_amount amount, double unit) {
    return amount.unit > 0 ? amount.value * amount.unit / unit : amount.value;
}

/* Reads the value that starts `text`, up to a comma. */
static ap_written_amount scan_amount(ap_job *job, const char *name, const char *text, ap_quantity quantity,
                                     double unit) {
    appulse_amount amount = {0, APPULSE_OWN_UNIT};
    double error;
    const char *rest = ap_scan_rounded(text, '.', &amount.value, &error);
    int shown = (int)strcspn(text, ",");
    if (!rest) {
        ap_job_misuse(job, name, "%s: \"%.*s\" is not a number", name, shown, text);
        return (ap_written_amount){amount, 0};
    }
    char suffix[16];
    ap_copy_text(suffix, sizeof suffix, ap_skip_space(rest));
    const char *unit_name = ap_trim(suffix, suffix + strcspn(suffix, ","));
    bool cut = strcspn(ap_skip_space(rest), ",") >= sizeof suffix;
    if (cut || (*unit_name && (amount.unit = ap_unit_size(unit_name, quantity)) == 0))
        ap_job_misuse(job, name, "%s: \"%.*s\" does not end in a unit that fits here", name, shown, text);
    else if (!isfinite(converted(amount, unit)))
        ap_job_misuse(job, name, "%s: \"%.*s\" is too large", name, shown, text);
    return (ap_written_amount){amount, error};
}

/* Reads a list of up to MOST_VALUES, and returns their count. */
static int scan_amounts(ap_job *job, const ap_setting *setting, ap_quantity quantity, double unit, int least,
                        int most, ap_written_amount *amounts) {
    const ap_option *option = setting->option;
    const char *text = setting->text;
    if (!text) {
        ap_job_misuse(job, option->name, "%s %s is needed", option->name, option->argument);
        return 0;
    }
    for (int count = 1; count <= most && count <= MOST_VALUES; count++, text++) {
        amounts[count - 1] = scan_amount(job, option->name, text, quantity, unit);
        text += strcspn(text, ",");
        if (!*text && count >= least)
            return count;
        if (!*text)
            break;
    }
    wrong_form(job, setting);
    return 0;
}

int ap_setting_numbers(ap_job *job, const ap_setting *setting, ap_quantity quantity, double unit, int least,
                       int most, double *values) {
    ap_written_amount amounts[MOST_VALUES];
    int count = scan_amounts(job, setting, quantity, unit, least, most, amounts);
    for (int i = 0; i < count; i++)
        values[i] = converted(amounts[i].amount, unit);
    return count;
}

int ap_setting_lengths(ap_job *job, const ap_setting *setting, int least, int most, ap_rounded *lengths) {
    ap_written_amount amounts[MOST_VALUES];
    int count = scan_amounts(job, setting, AP_LENGTH, 1, least, most, amounts);
    for (int i = 0; i < count; i++)
        lengths[i] = ap_length_in(job, setting->option->name, amounts[i], 1);
    return count;
}

double ap_setting_nonzero(ap_job *job, const ap_setting *setting, ap_quantity quantity, double unit) {
    double value = converted(ap_setting_amount(job, setting, quantity, unit), unit);
    return setting->text && value == 0 ? NAN : value;
}

ap_written_amount ap_setting_written(ap_job *job, const ap_setting *setting, ap_quantity quantity,
                                     double usual_unit) {
    if (!setting->text)
        return (ap_written_amount){{0, 0}, 0};
    ap_written_amount written = scan_amount(job, setting->option->name, setting->text, quantity, usual_unit);
    if (strchr(setting->text, ','))
        wrong_form(job, setting);
    return written;
}

appulse_amount ap_setting_amount(ap_job *job, const ap_setting *setting, ap_quantity quantity,
                                 double usual_unit) {
    return ap_setting_written(job, setting, quantity, usual_unit).amount;
}

double ap_amount_in(ap_job *job, const char *option, appulse_amount amount, double unit) {
    if (!(amount.unit >= 0 || amount.unit == APPULSE_OWN_UNIT))
        ap_job_misuse(job, option, "%s: the size of its unit must be above 0", option);
    else if (amount.unit > 0 && unit == 0)
        ap_job_misuse(job, option,
                      "%s: the input's own unit is not known, so give a bare number in that unit", option);
    else if (!isfinite(converted(amount, unit)))
        ap_job_misuse(job, option, "%s: in the input's own unit, this is not a finite number", option);
    return converted(amount, unit);
}

ap_rounded ap_length_in(ap_job *job, const char *option, ap_written_amount written, double unit) {
    appulse_amount amount = written.amount;
    ap_rounded length = {ap_amount_in(job, option, amount, unit), written.error};
    if (amount.unit > 0 && amount.value != 0) { /* the two units, the product and the quotient are rounded */
        length.error = ap_both_errors(length.error, 2 * UNIT_ROUNDOFF);
        length.error = ap_both_errors(length.error, ap_rounding_error(amount.value * amount.unit));
        length.error = ap_both_errors(length.error, ap_rounding_error(length.value));
    }
    return length;
}

ap_time ap_present_time(void) { return ap_time_add(AP_UNIX_EPOCH, (double)time(NULL)); }

const char *ap_date_or_now(const char *text, char room[AP_TIME_TEXT_SIZE]) {
    if (!text || !ap_same(text, "now"))
        return text;
    ap_time_format(ap_present_time(), room);
    return room;
}
