/* The order of a run: start, each file that the operands name or a search finds, finish. */
#include "cli/input/folder.h"
#include "cli/run/one_file.h"
#include "cli/run/progress.h"
#include "cli/run/run.h"
#include "cli/system/system.h"

#include <stdlib.h>
#include <time.h>

/* `stack` has the paths still to visit. No directory stays open, however deep the tree. */
static void visit(cli_run *run, path_stack *stack, const char *path)
{
    entry_kind kind = ENTRY_OTHER;
    int error = system_entry_kind(path, &kind);

    if (error == 0 && kind == ENTRY_DIRECTORY)
        error = folder_push_entries(stack, path);
    if (error != 0)
        report_unreadable_file(run, path, error);
    else if (kind == ENTRY_FILE)
        run_found_file(run, path);
    else if (kind == ENTRY_OTHER)
        run->files_skipped++;
}

/* Runs the command on each PE/COFF file below `path`, in sorted order, or on the file `path`. */
static void search_path(cli_run *run, const char *path)
{
    const bool progress = progress_is_wanted(run);
    path_stack stack = { NULL, 0, 0 };
    time_t drawn = 0;

    if (strcmp(path, "-") == 0 || !system_is_directory(path)) {
        run_named_file(run, path);
        return;
    }
    const int error = folder_push_entries(&stack, path);
    if (error != 0)
        report_unreadable_file(run, path, error);
    while (stack.count > 0) {
        char *next = stack.paths[--stack.count];
        if (progress)
            progress_show(run, &drawn);
        if (run->out->error == 0)
            visit(run, &stack, next);
        free(next);
    }
    path_stack_free(&stack);
    progress_erase(run);
}

void run_command(cli_run *run)
{
    const cli_command *command = run->command;
    const cli_options *options = &run->options;

    run->emit.json = has_option(options, OPTION_JSON) || has_option(options, OPTION_SARIF);
    run->out->colour = run->out->colour && !run->emit.json;
    if (command->start != NULL)
        command->start(run);
    const bool ready = run->status == EXIT_FINE && command->run_file != NULL;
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
