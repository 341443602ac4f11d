/* Writes to standard output, or replaces a file. */
#include "cli/run/run.h"
#include "cli/system/system.h"

#include <errno.h>

static bool is_standard_output(const cli_run *run)
{
    return strcmp(run->options.values[OPTION_OUTPUT], "-") == 0;
}

void save_start(cli_run *run)
{
    if (is_standard_output(run) && run->emit.json)
        complain(run, "-o -", "cannot share standard output with --json");
    else if (is_standard_output(run) && system_is_terminal(stdout))
        complain(run, "-o -", "will not write a file's bytes to a terminal");
}

static int write_all(FILE *file, pegate_bytes bytes)
{
    errno = 0;
    if ((bytes.size == 0 || fwrite(bytes.data, 1, bytes.size, file) == bytes.size) &&
        fflush(file) == 0)
        return 0;
    return errno != 0 ? errno : EIO;
}

static int replace_file(cli_run *run, pegate_bytes bytes)
{
    file_replacement draft;
    int error = system_replace_begin(&draft, run->options.values[OPTION_OUTPUT]);

    if (error != 0)
        return error;
    error = write_all(draft.file, bytes);
    /* The bytes may be a view of the input, so only now is it known that they were all there. */
    const int closing_error = system_replace_end(&draft, file_is_sound(run) && error == 0);
    return error != 0 ? error : closing_error;
}

bool save_output(cli_run *run, pegate_bytes bytes)
{
    char message[2 * PEGATE_TEXT_SIZE];

    if (!file_is_sound(run))
        return false;
    const int error = is_standard_output(run) ? write_all(stdout, bytes) : replace_file(run, bytes);
    if (!file_is_sound(run))
        return false;
    if (error != 0) {
        (void)snprintf(message, sizeof message, "cannot write %.400s: %s",
                       run->options.values[OPTION_OUTPUT], strerror(error));
        file_fail(run, EXIT_TROUBLE, "output", "io-error", 0, message);
    } else if (run->emit.json) {
        emit_string(&run->emit, "output", run->options.values[OPTION_OUTPUT]);
        emit_decimal(&run->emit, "size", bytes.size);
    }
    return error == 0;
}
