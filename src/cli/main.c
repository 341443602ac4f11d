/* The pegate command: picks the subcommand and feeds it the files. */
#include "cli/commands.h"
#include "cli/search.h"
#include "cli/system.h"

#include <errno.h>
#include <stdlib.h>

static const cli_command *const commands[] = {
    &info_command,   &check_command,    &explain_command,  &dump_command,
    &map_command,    &checksum_command, &resource_command, &section_command,
    &digest_command, &verify_command,   &sbat_command,
};

static void print_overview(output *out)
{
    out_text(
        out,
        "Usage: pegate COMMAND [OPTION...] FILE...\n\n"
        "Reads, judges and loads PE/COFF files. A FILE of - is standard input.\n\nCommands:\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        out_format(out, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    out_text(out, "\nOptions:\n"
                  "  -h, --help     show this help; after a command, that command's\n"
                  "      --version  show the version\n"
                  "\nExit status:\n"
                  "  0  all is fine\n"
                  "  1  some file was rejected, malformed or not PE/COFF\n"
                  "  2  usage or I/O error\n");
}

static bool wants_colour(FILE *file)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    return system_is_terminal(file) && (refusal == NULL || refusal[0] == '\0') &&
           terminal != NULL && strcmp(terminal, "dumb") != 0;
}

static void run_command(cli_job *job)
{
    const cli_command *command = job->command;
    const cli_options *options = &job->options;

    job->emit.json = has_option(options, OPTION_JSON) || has_option(options, OPTION_SARIF);
    job->out->colour = job->out->colour && !job->emit.json;
    if (command->start != NULL)
        command->start(job);
    const bool ready = job->status == EXIT_FINE && command->run_file != NULL;
    const bool recursive = has_option(options, OPTION_RECURSIVE);
    for (size_t i = 0; ready && i < options->operand_count && job->out->error == 0; i++)
        (recursive ? search_path : job_run_file)(job, options->operands[i]);
    if (command->finish != NULL)
        command->finish(job);
    if (ready && recursive)
        search_print_total(job);
}

static void dispatch(cli_job *job, int count, char **arguments)
{
    const char *name = arguments[0];

    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i]->name) == 0)
            job->command = commands[i];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        print_overview(job->out);
    else if (strcmp(name, "--version") == 0)
        out_text(job->out, "pegate " PEGATE_VERSION "\n");
    else if (job->command == NULL)
        job_complain(job, name, "not a command; see 'pegate --help'");
    else if (!options_parse(job, count, arguments))
        return;
    else if (has_option(&job->options, OPTION_HELP))
        options_print_help(job->out, job->command);
    else
        run_command(job);
}

int main(int argc, char **argv)
{
    static output out;
    static output err;
    static cli_job job = { .out = &out, .err = &err, .emit = { .out = &out } };

    system_start();
    (void)setvbuf(stdout, NULL, _IONBF, 0);
    out_start(&out, stdout, wants_colour(stdout));
    out_start(&err, stderr, wants_colour(stderr));
    if (argc < 2) {
        print_overview(&err);
        job_worsen(&job, EXIT_TROUBLE);
    } else {
        dispatch(&job, argc - 1, &argv[1]);
    }
    out_flush(&out);
    out_flush(&err);
    /* A reader that has gone, as `head` does, needs no message. */
    if (out.error != 0 && out.error != EPIPE)
        job_complain(&job, "cannot write the output", strerror(out.error));
    return out.error != 0 ? EXIT_TROUBLE : (int)job.status;
}
