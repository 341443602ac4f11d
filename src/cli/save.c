#include "cli/save.h"
#include "cli/system.h"

#include <errno.h>

static bool is_standard_output(const cli_job *job)
{
    return strcmp(job->options.values[OPTION_OUTPUT], "-") == 0;
}

void save_start(cli_job *job)
{
    if (is_standard_output(job) && job->emit.json)
        job_complain(job, "-o -", "cannot share standard output with --json");
    else if (is_standard_output(job) && system_is_terminal(stdout))
        job_complain(job, "-o -", "will not write a file's bytes to a terminal");
}

static int write_all(FILE *file, pegate_bytes bytes)
{
    errno = 0;
    if ((bytes.size == 0 || fwrite(bytes.data, 1, bytes.size, file) == bytes.size) &&
        fflush(file) == 0)
        return 0;
    return errno != 0 ? errno : EIO;
}

static int replace_file(cli_job *job, pegate_bytes bytes)
{
    system_draft draft;
    int error = system_draft_open(&draft, job->options.values[OPTION_OUTPUT]);

    if (error != 0)
        return error;
    error = write_all(draft.file, bytes);
    /* The bytes may be a view of the input, so only now is it known that they were all there. */
    const int closing_error = system_draft_close(&draft, job_sound(job) && error == 0);
    return error != 0 ? error : closing_error;
}

bool save_output(cli_job *job, pegate_bytes bytes)
{
    char message[2 * PEGATE_TEXT_SIZE];

    if (!job_sound(job))
        return false;
    const int error = is_standard_output(job) ? write_all(stdout, bytes) : replace_file(job, bytes);
    if (!job_sound(job))
        return false;
    if (error != 0) {
        (void)snprintf(message, sizeof message, "cannot write %.400s: %s",
                       job->options.values[OPTION_OUTPUT], strerror(error));
        job_fail(job, EXIT_TROUBLE, "output", "io-error", 0, message);
    } else if (job->emit.json) {
        emit_string(&job->emit, "output", job->options.values[OPTION_OUTPUT]);
        emit_decimal(&job->emit, "size", bytes.size);
    }
    return error == 0;
}
