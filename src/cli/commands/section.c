/* pegate section: saves one section's payload. */
#include "cli/commands/commands.h"
#include "cli/run/errors.h"
#include "cli/run/save.h"

static void section_file(cli_run *run)
{
    pegate_section section;
    pegate_bytes payload;

    if (pegate_section_find(&run->image, run->options.values[OPTION_NAME], &section) != PEGATE_OK)
        file_fail(run, EXIT_REJECTED, "section", "absent", 0,
                  "there is no such section; 'pegate info' lists them");
    else if (file_accept(run, "section",
                         pegate_section_payload_read(&run->image, section.index, &payload),
                         section.offset))
        (void)save_output(run, payload);
}

static const command_syntax syntax = {
    .name = "section",
    .usage = "--name NAME [OPTION...] -o OUT FILE",
    .summary = "Write one section's payload to a file",
    .details = "Takes the first section of that name, without its padding or zero fill.\n",
    .options = { [OPTION_OUTPUT] = MUST_BE_GIVEN,
                 [OPTION_NAME] = MUST_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_FILE,
};

const cli_command section_command = {
    .syntax = &syntax,
    .start = save_start,
    .run_file = section_file,
};
