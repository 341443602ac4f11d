/* pegate map */
#include "cli/commands.h"
#include "cli/finding.h"
#include "cli/save.h"

#include <errno.h>
#include <stdlib.h>

static bool accept_load(cli_job *job, pegate_status status, const pegate_finding *finding)
{
    char words[FINDING_MESSAGE_SIZE];
    char message[FINDING_MESSAGE_SIZE + 48];

    if (status != PEGATE_ERR_REJECTED)
        return job_accept(job, "map", status, 0);
    finding_message(&job->image, finding, words);
    (void)snprintf(message, sizeof message, "%s [%s]", words,
                   pegate_name(PEGATE_NAMES_RULE, finding->rule));
    job_fail(job, EXIT_REJECTED, "map", pegate_name(PEGATE_NAMES_STATUS, status), finding->offset,
             message);
    return false;
}

static bool accept_size(cli_job *job, uint32_t size)
{
    const uint64_t limit =
        has_option(&job->options, OPTION_MAX_SIZE) ? job->options.max_size : UINT64_C(1) << 30;
    char message[128];

    (void)snprintf(message, sizeof message,
                   "SizeOfImage is 0x%x, above the limit of 0x%llx; --max-size raises it",
                   (unsigned)size, (unsigned long long)limit);
    if (size > limit)
        job_fail(job, EXIT_REJECTED, "map", "size-limit", 0, message);
    return size <= limit;
}

static void map_file(cli_job *job)
{
    const pegate_profile profile = job_profile(job, &job->image);
    pegate_needs needs;
    pegate_load_result result;

    /* Loading checks too, but a file that will be refused should cost no memory. */
    if (!job_accept(job, "map", pegate_load_needs(&job->image, &needs), 0) ||
        !accept_size(job, needs.size) ||
        !accept_load(job, pegate_check(&job->image, profile, &result.finding), &result.finding))
        return;
    const uint64_t address =
        has_option(&job->options, OPTION_BASE) ? job->options.base : needs.preferred_address;
    uint8_t *memory = malloc(needs.size);

    if (memory == NULL) {
        job_fail(job, EXIT_TROUBLE, "map", "io-error", 0, strerror(ENOMEM));
    } else if (accept_load(job,
                           pegate_load(&job->image, profile, memory, needs.size, address, &result),
                           &result.finding) &&
               save_output(job, (pegate_bytes){ memory, needs.size }) && job->emit.json) {
        emit_wide(&job->emit, "load_address", address);
        emit_wide(&job->emit, "entry_address", result.entry_address);
    }
    free(memory);
}

const cli_command map_command = {
    .name = "map",
    .usage = "[OPTION...] -o OUT FILE",
    .summary = "Write the image as it lies in memory once loaded",
    .details = "The profile must accept the file. OUT is replaced whole, or not at all.\n",
    .options = OPTION(OUTPUT) | OPTION(PROFILE) | OPTION(BASE) | OPTION(MAX_SIZE) | OPTION(JSON),
    .required = OPTION(OUTPUT),
    .one_file = true,
    .start = save_start,
    .run_file = map_file,
};
