/* pegate map: loads an image and saves it. */
#include "cli/commands/commands.h"
#include "cli/output/findings.h"
#include "cli/run/run.h"

#include <errno.h>
#include <stdlib.h>

static bool accept_load(cli_run *run, pegate_status status, const pegate_finding *finding)
{
    char words[FINDING_MESSAGE_SIZE];
    char message[FINDING_MESSAGE_SIZE + 48];

    if (status != PEGATE_ERR_REJECTED)
        return file_accept(run, "map", status, 0);
    finding_message_with_effect(&run->image, run_profile(run, &run->image), finding, words);
    (void)snprintf(message, sizeof message, "%s [%s]", words,
                   pegate_name(PEGATE_NAMES_RULE, finding->rule));
    file_fail(run, EXIT_REJECTED, "map", pegate_name(PEGATE_NAMES_STATUS, status), finding->offset,
              message);
    return false;
}

static bool accept_size(cli_run *run, uint32_t size)
{
    const uint64_t limit =
        has_option(&run->options, OPTION_MAX_SIZE) ? run->options.max_size : UINT64_C(1) << 30;
    char message[128];

    (void)snprintf(message, sizeof message,
                   "SizeOfImage is 0x%x, above the limit of 0x%llx; --max-size raises it",
                   (unsigned)size, (unsigned long long)limit);
    if (size > limit)
        file_fail(run, EXIT_REJECTED, "map", "size-limit", 0, message);
    return size <= limit;
}

static void map_file(cli_run *run)
{
    const pegate_profile profile = run_profile(run, &run->image);
    pegate_needs needs;
    pegate_load_result result;

    /* Loading checks too, but a file that will be refused should cost no memory. */
    if (!file_accept(run, "map", pegate_load_needs(&run->image, &needs), 0) ||
        !accept_size(run, needs.size) ||
        !accept_load(run, pegate_check(&run->image, profile, &result.finding), &result.finding))
        return;
    const uint64_t address =
        has_option(&run->options, OPTION_BASE) ? run->options.base : needs.preferred_address;
    uint8_t *memory = malloc(needs.size);

    if (memory == NULL) {
        file_fail(run, EXIT_TROUBLE, "map", "io-error", 0, strerror(ENOMEM));
    } else if (accept_load(run,
                           pegate_load(&run->image, profile, memory, needs.size, address, &result),
                           &result.finding) &&
               save_output(run, (pegate_bytes){ memory, needs.size }) && run->emit.json) {
        emit_wide(&run->emit, "load_address", address);
        emit_wide(&run->emit, "entry_address", result.entry_address);
    }
    free(memory);
}

static const command_syntax syntax = {
    .name = "map",
    .usage = "[OPTION...] -o OUT FILE",
    .summary = "Write the image as it lies in memory once loaded",
    .details = "The profile must accept the file. OUT is replaced whole, or not at all.\n",
    .options = { [OPTION_OUTPUT] = MUST_BE_GIVEN,
                 [OPTION_PROFILE] = MAY_BE_GIVEN,
                 [OPTION_BASE] = MAY_BE_GIVEN,
                 [OPTION_MAX_SIZE] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_FILE,
};

const cli_command map_command = {
    .syntax = &syntax,
    .start = save_start,
    .run_file = map_file,
};
