/* The frame around a file's output, and its errors. */
#include "cli/run/record.h"
#include "cli/output/sarif.h"
#include "cli/run/errors.h"
#include "cli/run/place.h"
#include "cli/run/progress.h"
#include "cli/system/streams.h"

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

void record_begin(cli_run *run, const char *path)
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

void record_end(cli_run *run)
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
