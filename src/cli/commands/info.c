/* pegate info: one screen about a file, from the parts in info/. */
#include "cli/commands/commands.h"
#include "cli/commands/info/parts.h"
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

static void info_file(cli_run *run)
{
    place_print_title(run);
    info_summary(run);
    if (!is_split_debug_file(&run->image)) {
        info_contents(run);
        info_hardening(run);
    }
    info_objects(run);
    if (has_section_table(run->image.format))
        info_sections(run);
}

static const command_syntax syntax = {
    .name = "info",
    .usage = "[OPTION...] FILE...",
    .summary = "Describe each file on one screen",
    .details =
        "Shows its kind, dependencies and hardening, and its sections on a map of the image.\n",
    .options = { [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command info_command = {
    .syntax = &syntax,
    .run_file = info_file,
};
