#include "command.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/text/ascii.h"
#include "ranks.h"
#include "terminal.h"

enum { FORMAT, OUTPUT, LONG_OUTPUT, SORT, QUIET, VERBOSE, HELP, COMMON_OPTIONS, HELP_INDENT = 26 };

static const ap_option common_options[COMMON_OPTIONS] = {
    [FORMAT] = {"--format", "table|csv|json", "table is for reading; csv and json hold every digit"},
    [OUTPUT] = {"-o", "FILE", "write the results to FILE, whole or not at all"},
    [LONG_OUTPUT] = {"--output", "FILE", "the same as -o"},
    [SORT] = {"--sort", "COLUMN",
              "order the rows by COLUMN, or by -COLUMN for the highest\nfirst; further columns, after "
              "commas, settle ties"},
    [QUIET] = {"--quiet", NULL, "print no notes, warnings or progress; refusals still show"},
    [VERBOSE] = {"--verbose", NULL, "list the repeated warnings that a terminal only counts"},
    [HELP] = {"--help", NULL, "show this help"},
};

/* Prints each line of `text` after `lead` and the command's name, if one is given. */
static void print_lines(const char *lead, const char *name, const char *text) {
    for (size_t length; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        printf("%s%s%s%.*s\n", lead, name, *name ? " " : "", (int)length, text);
    }
}

static void print_option(const ap_option *option) {
    int width = printf("  %s %s", option->name, option->argument ? option->argument : "");
    if (width >= HELP_INDENT - 1) {
        putchar('\n');
        width = 0;
    }
    for (const char *line = option->help; *line; width = 0) {
        size_t length = strcspn(line, "\n");
        printf("%*s%.*s\n", HELP_INDENT - width, "", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static _Noreturn void print_help(const cli_command *command, const ap_settings *settings) {
    printf("appulse %s: %s\n\nUsage:\n", command->job->name, command->summary);
    print_lines("  appulse ", command->job->name, command->usage);
    if (command->about) {
        putchar('\n');
        print_lines("", "", command->about);
    }
    puts("\nOptions:");
    for (const ap_option *option = command->job->options; option->name; option++)
        print_option(option);
    for (int i = 0; i < COMMON_OPTIONS; i++)
        print_option(&common_options[i]);
    if (settings->threads.option)
        print_option(settings->threads.option);
    if (settings->simd.option)
        print_option(settings->simd.option);
    puts("\nExample:");
    print_lines("  ", "", command->example);
    exit(fflush(stdout) != 0);
}

/* Stores the option at words[0], and returns how many further words it took. */
static int take_option(ap_setting *setting, int count, char **words) {
    const ap_option *option = setting->option;
    const char *equals = strchr(words[0], '=');
    if (setting->text)
        cli_usage_error("%s is given twice", option->name);
    if (!option->argument && equals)
        cli_usage_error("%s takes no value", option->name);
    if (option->argument && !equals && count < 2)
        cli_usage_error("%s needs a value: %s", option->name, option->argument);
    setting->text = !option->argument ? "" : equals ? equals + 1 : words[1];
    return option->argument && !equals;
}

static bool is_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || ap_is_letter(word[1]));
}

static ap_format format_of(const ap_setting *setting) {
    ap_job job;
    ap_job_begin(&job, &cli_listener);
    ap_format format = (ap_format)ap_setting_choice(&job, setting);
    appulse_status status = ap_job_end(&job);
    if (status != APPULSE_OK)
        cli_exit(status == APPULSE_BAD_INPUT ? CLI_WRONG_USAGE : CLI_REFUSED);
    return format;
}

static void take_common(const ap_setting *given, ap_request *request) {
    if (given[OUTPUT].text && given[LONG_OUTPUT].text)
        cli_usage_error("-o and --output are one option, which is given twice");
    if (given[QUIET].text && given[VERBOSE].text)
        cli_usage_error("--quiet and --verbose do not go together");
    const char *output = given[OUTPUT].text ? given[OUTPUT].text : given[LONG_OUTPUT].text;
    request->output = output && strcmp(output, "-") != 0 ? output : NULL;
    request->format = format_of(&given[FORMAT]);
    request->format_assumed = !given[FORMAT].text;
    request->sort = given[SORT].text;
    request->verbosity = given[QUIET].text ? AP_QUIET : given[VERBOSE].text ? AP_VERBOSE : AP_USUAL;
}

void cli_parse(const cli_command *command, int count, char **words, appulse_input *inputs,
               ap_request *request) {
    *request = (ap_request){.kind = command->job, .inputs = inputs, .writes_results = true};
    ap_settings_init(&request->settings, command->job);
    ap_settings common = {0};
    for (int i = 0; i < COMMON_OPTIONS; i++)
        common.of[i].option = &common_options[i];
    bool only_inputs = false;
    for (int i = 0; i < count; i++) {
        size_t length = strcspn(words[i], "=");
        ap_setting *setting;
        if (only_inputs || !is_option(words[i]))
            inputs[request->input_count++] = (appulse_input){.name = words[i]};
        else if (strcmp(words[i], "--") == 0)
            only_inputs = true;
        else if (strcmp(words[i], "-h") == 0 || strcmp(words[i], "--help") == 0)
            print_help(command, &request->settings);
        else if ((setting = ap_settings_find(&request->settings, words[i], length)) ||
                 (setting = ap_settings_find(&common, words[i], length)))
            i += take_option(setting, count - i, words + i);
        else
            cli_usage_error("there is no option %s", words[i]);
    }
    take_common(common.of, request);
}
