/* The order of a run: start, each operand, finish. */
#include "cli/run/run_command.h"
#include "cli/run/one_file.h"
#include "cli/run/progress.h"
#include "cli/run/search.h"

void run_command(cli_run *run)
{
    const cli_command *command = run->command;
    const cli_options *options = &run->options;

    run->emit.json = has_option(options, OPTION_JSON) || has_option(options, OPTION_SARIF);
    run->out->colour = run->out->colour && !run->emit.json;
    if (command->start != NULL)
        command->start(run);
    const bool ready = run->status == EXIT_FINE && command->syntax->operands != AT_MOST_ONE_WORD;
    const bool recursive = has_option(options, OPTION_RECURSIVE);
    for (size_t i = 0; ready && i < options->operand_count && run->out->error == 0; i++) {
        if (recursive)
            search_path(run, options->operands[i]);
        else
            run_named_file(run, options->operands[i]);
    }
    if (command->finish != NULL)
        command->finish(run);
    if (ready && recursive)
        progress_print_total(run);
}
