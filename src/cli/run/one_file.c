/* Reads a file, opens it, and hands it to the command. */
#include "cli/run/one_file.h"
#include "cli/input/file_kind.h"
#include "cli/run/errors.h"
#include "cli/run/record.h"

#include <errno.h>

static void open_and_run(cli_run *run, pegate_bytes bytes)
{
    const pegate_status status = pegate_open(&run->image, bytes.data, bytes.size);

    if (status == PEGATE_OK)
        run->command->run_file(run);
    else
        file_fail_to_open(run, bytes, status);
}

void run_bytes(cli_run *run, const char *path, pegate_bytes bytes)
{
    record_begin(run, path);
    open_and_run(run, bytes);
    record_end(run);
}

void report_unreadable_file(cli_run *run, const char *path, int error)
{
    const char *message = strerror(error);

    if (error == EISDIR)
        message = takes_option(run->command->syntax, OPTION_RECURSIVE)
                      ? "is a directory; --recursive searches it"
                      : "is a directory";
    record_begin(run, path);
    file_fail(run, EXIT_TROUBLE, "file", "io-error", 0, message);
    record_end(run);
}

static void run_path(cli_run *run, const char *path, bool may_skip)
{
    const int error = input_open(&run->input, path);

    if (error != 0)
        report_unreadable_file(run, path, error);
    else if (may_skip && is_other_kind_of_file(run->input.bytes) && input_intact(&run->input))
        run->files_skipped++;
    else
        run_bytes(run, path, run->input.bytes);
    input_close(&run->input);
}

void run_named_file(cli_run *run, const char *path)
{
    run_path(run, path, false);
}

void run_found_file(cli_run *run, const char *path)
{
    run_path(run, path, true);
}
