/* The pegate command: sets up the streams, picks the subcommand, parses its arguments, runs it. */
#include "cli/arguments/arguments.h"
#include "cli/commands/commands.h"
#include "cli/run/run.h"
#include "cli/system/system.h"

#include <errno.h>
#include <stdlib.h>

static bool wants_colour(FILE *file)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    return system_is_terminal(file) && (refusal == NULL || refusal[0] == '\0') &&
           terminal != NULL && strcmp(terminal, "dumb") != 0;
}

static void parse_and_run(cli_run *run, int count, char **arguments)
{
    const command_syntax *syntax = run->command->syntax;
    usage_error error;

    if (!parse_arguments(syntax, count, arguments, &run->options, &error))
        complain(run, error.subject, error.message);
    else if (has_option(&run->options, OPTION_HELP))
        print_command_help(run->out, syntax);
    else
        run_command(run);
}

static void dispatch(cli_run *run, int count, char **arguments)
{
    const char *name = arguments[0];

    run->command = command_named(name);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        print_overview(run->out);
    else if (strcmp(name, "--version") == 0)
        out_text(run->out, "pegate " PEGATE_VERSION "\n");
    else if (run->command == NULL)
        complain(run, name, "not a command; see 'pegate --help'");
    else
        parse_and_run(run, count, arguments);
}

int main(int argc, char **argv)
{
    static output out;
    static output err;
    static cli_run run = { .out = &out, .err = &err, .emit = { .out = &out } };

    system_streams_start();
    system_mapping_start();
    (void)setvbuf(stdout, NULL, _IONBF, 0);
    out_start(&out, stdout, wants_colour(stdout));
    out_start(&err, stderr, wants_colour(stderr));
    if (argc < 2) {
        print_overview(&err);
        run_worsen_status(&run, EXIT_TROUBLE);
    } else {
        dispatch(&run, argc - 1, &argv[1]);
    }
    out_flush(&out);
    out_flush(&err);
    /* A reader that has gone, as `head` does, needs no message. */
    if (out.error != 0 && out.error != EPIPE)
        complain(&run, "cannot write the output", strerror(out.error));
    return out.error != 0 ? EXIT_TROUBLE : (int)run.status;
}
