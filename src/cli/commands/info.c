/* pegate info */
#include "cli/info/info.h"
#include "cli/commands.h"

static void info_file(cli_job *job)
{
    job_print_title(job);
    info_summary(job);
    info_contents(job);
    info_hardening(job);
    info_unlinked(job);
    if (job->image.format < PEGATE_FORMAT_IMPORT)
        info_sections(job);
}

const cli_command info_command = {
    .name = "info",
    .usage = "[OPTION...] FILE...",
    .summary = "Describe each file on one screen",
    .details =
        "Shows its kind, dependencies and hardening, and its sections on a map of the image.\n",
    .options = OPTION(JSON),
    .run_file = info_file,
};
