#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "ranks.h"
#include "signals.h"
#include "terminal.h"

#define COMMAND(name) extern const cli_command cli_command_##name;
#include "commands.inc"
#undef COMMAND

static const struct {
    const char *name;
    const cli_command *command;
} commands[] = {
#define COMMAND(name) {#name, &cli_command_##name},
#include "commands.inc"
#undef COMMAND
    {NULL, NULL},
};

static int print_overview(FILE *to) {
    fputs("appulse tells when orbiting bodies meet and how likely a hit is.\n\n"
          "Usage:\n  appulse COMMAND [OPTION...] [INPUT...]\n  appulse --version\n\nCommands:\n",
          to);
    for (int i = 0; commands[i].name; i++)
        fprintf(to, "  %-9s%s\n", commands[i].name, commands[i].command->summary);
    fputs("\nExample:\n  appulse pc message.cdm\n\n'appulse COMMAND --help' gives a command's options.\n",
          to);
    return fflush(to) != 0;
}

/* A file of ours would take the place of a closed standard stream, and get its text. Each stand-in is open
 * the wrong way, so that using it still fails. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/* Returns the exit status. */
static int run(const cli_command *command, int count, char **words) {
    if (command->job->shared)
        cli_ranks_expect();
    appulse_input *inputs = calloc((size_t)count + 1, sizeof *inputs);
    if (!inputs) {
        fputs("appulse: out of memory\n", stderr);
        return CLI_REFUSED;
    }
    ap_request request;
    cli_set_command(command->job->name);
    cli_parse(command, count, words, inputs, &request);
    request.hooks = (ap_sink_hooks){cli_track_draft, cli_wipe_bar, cli_display()};
    request.diagnostics_on_terminal = isatty(STDERR_FILENO) && !cli_ranks_launched();
    request.join_team = cli_ranks_join;
    appulse_status status = ap_request_run(&request, &cli_listener);
    cli_wipe_bar();
    if (command->clean_up)
        command->clean_up();
    free(inputs);
    return status == APPULSE_OK ? 0 : status == APPULSE_BAD_INPUT ? CLI_WRONG_USAGE : CLI_REFUSED;
}

int main(int argc, char **argv) {
    fill_closed_streams();
    if (argc < 2) {
        print_overview(stderr);
        return CLI_WRONG_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 || strcmp(argv[1], "help") == 0)
        return print_overview(stdout);
    if (strcmp(argv[1], "--version") == 0)
        return puts("appulse " APPULSE_VERSION) < 0 || fflush(stdout) != 0;
    for (int i = 0; commands[i].name; i++)
        if (strcmp(argv[1], commands[i].name) == 0)
            cli_exit(run(commands[i].command, argc - 2, argv + 2));
    cli_usage_error("there is no command \"%s\"", argv[1]);
}
