/* pegate section */
#include "cli/commands.h"
#include "cli/save.h"

static void section_file(cli_job *job)
{
    pegate_section section;
    pegate_bytes payload;

    if (pegate_section_find(&job->image, job->options.values[OPTION_NAME], &section) != PEGATE_OK)
        job_fail(job, EXIT_REJECTED, "section", "absent", 0,
                 "there is no such section; 'pegate info' lists them");
    else if (job_accept(job, "section",
                        pegate_section_payload_read(&job->image, section.index, &payload),
                        section.offset))
        (void)save_output(job, payload);
}

const cli_command section_command = {
    .name = "section",
    .usage = "--name NAME [OPTION...] -o OUT FILE",
    .summary = "Write one section's payload to a file",
    .details = "Takes the first section of that name, without its padding or zero fill.\n",
    .options = OPTION(OUTPUT) | OPTION(NAME) | OPTION(JSON),
    .required = OPTION(OUTPUT) | OPTION(NAME),
    .one_file = true,
    .start = save_start,
    .run_file = section_file,
};
