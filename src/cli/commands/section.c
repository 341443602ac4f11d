/* pegate section: saves one section's payload. */
#include "cli/commands/commands.h"
#include "cli/input/kernel_file.h"
#include "cli/input/small_file.h"
#include "cli/run/run.h"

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
        (void)save_output(run, bytes_are_same(section.name, bytes_of(".linux"))
                                   ? kernel_without_padding(payload, section.header.virtual_size)
                                   : payload);
}

static const command_syntax syntax = {
    .name = "section",
    .usage = "--name NAME [OPTION...] -o OUT FILE",
    .summary = "Write one section's payload to a file",
    .details = "Takes the first section of that name, without its padding or zero fill.\n"
               "From .linux it takes the kernel as it was signed, without the zeros after it.\n",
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
