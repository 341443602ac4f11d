/* Reads a file, opens it, hands it to the command, and frames the output as the file's record. */
#include "cli/run/one_file.h"
#include "cli/input/file_kind.h"
#include "cli/output/sarif.h"
#include "cli/run/progress.h"
#include "cli/run/run.h"
#include "cli/system/system.h"

#include <errno.h>

static void print_error(cli_run *run, const file_error *error)
{
    progress_erase(run);
    place_print(run, run->err, error->offset != 0 ? &error->offset : NULL);
    out_styled(run->err, STYLE_ERROR, "error: ");
    if (strcmp(error->where, "file") != 0)
        out_format(run->err, "%s: ", error->where);
    out_escaped(run->err, bytes_of(error->message), FOR_TERMINAL);
    out_char(run->err, '\n');
}

static void emit_errors(cli_run *run)
{
    emitter *emit = &run->emit;

    emit_list(emit, "errors");
    for (size_t i = 0; i < run->error_count; i++) {
        emit_object(emit, NULL);
        emit_string(emit, "where", run->errors[i].where);
        emit_string(emit, "status", run->errors[i].status);
        emit_hex(emit, "offset", run->errors[i].offset);
        emit_string(emit, "message", run->errors[i].message);
        emit_close(emit);
    }
    emit_close(emit);
}

/* Makes `path` the current file, with no errors yet. */
static void record_begin(cli_run *run, const char *path)
{
    if (run->progress_shown && system_is_terminal(stdout))
        progress_erase(run);
    run->path = path;
    run->file_failed = false;
    run->error_count = 0;
    run->lost_input = false;
    run->image = (pegate_image){ .format = PEGATE_FORMAT_NONE };
    if (has_option(&run->options, OPTION_SARIF))
        return;
    emit_object(&run->emit, NULL);
    if (run->emit.json)
        emit_string(&run->emit, "path", path);
}

/* Reports the errors that the file has collected, and counts it. */
static void record_end(cli_run *run)
{
    const bool sarif = has_option(&run->options, OPTION_SARIF);
    const bool failed = !file_is_sound(run);

    if (failed && run->emit.json && !sarif)
        emit_errors(run);
    if (!sarif)
        emit_close(&run->emit);
    for (size_t i = 0; sarif && i < run->error_count; i++)
        sarif_unreadable(&run->emit, run->path, run->errors[i].offset, (uint32_t)i + 1,
                         run->errors[i].message);
    /* Keeps the two streams in order, and shows each result as it comes. */
    out_flush(run->out);
    for (size_t i = 0; i < run->error_count; i++)
        print_error(run, &run->errors[i]);
    out_flush(run->err);
    run->files_done++;
    run->files_failed += run->file_failed;
}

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
