/* Takes one file from its path to its record: read, open, run the command, report the errors. */
#include "cli/foreign.h"
#include "cli/job.h"
#include "cli/sarif.h"
#include "cli/system.h"

#include <errno.h>

static void explain_open_failure(cli_job *job, pegate_bytes bytes, pegate_status status)
{
    const char *id = pegate_name(PEGATE_NAMES_STATUS, status);

    job_fail(job, EXIT_REJECTED, "file", id, job->image.error_offset,
             open_failure_text(bytes, status));
}

void job_each_member(cli_job *job, void (*visit)(cli_job *job, void *context), void *context)
{
    const pegate_image archive = job->image;
    pegate_member_iter iter;
    pegate_member member;

    pegate_member_begin(&iter, &archive);
    job->member = &member;
    while (pegate_member_next(&iter, &member) == PEGATE_OK) {
        const pegate_status status = pegate_open(&job->image, member.data.data, member.data.size);

        if (status != PEGATE_OK)
            explain_open_failure(job, member.data, status);
        else if (job->image.format == PEGATE_FORMAT_ARCHIVE)
            job_fail(job, EXIT_REJECTED, "members", "wrong-format", 0,
                     "an archive inside an archive is not read");
        visit(job, context);
    }
    job->member = NULL;
    job->image = archive;
    (void)job_accept_walk(job, "members", &iter.walk);
}

static void print_error(cli_job *job, const job_error *error)
{
    job_erase_progress(job);
    job_print_place(job, job->err, error->offset != 0 ? &error->offset : NULL);
    out_styled(job->err, STYLE_ERROR, "error: ");
    if (strcmp(error->where, "file") != 0)
        out_format(job->err, "%s: ", error->where);
    out_escaped(job->err, bytes_of(error->message), FOR_TERMINAL);
    out_char(job->err, '\n');
}

static void emit_errors(cli_job *job)
{
    emitter *emit = &job->emit;

    emit_list(emit, "errors");
    for (size_t i = 0; i < job->error_count; i++) {
        emit_object(emit, NULL);
        emit_string(emit, "where", job->errors[i].where);
        emit_string(emit, "status", job->errors[i].status);
        emit_hex(emit, "offset", job->errors[i].offset);
        emit_string(emit, "message", job->errors[i].message);
        emit_close(emit);
    }
    emit_close(emit);
}

static void begin_file(cli_job *job, const char *path)
{
    if (job->progress_shown && system_is_terminal(stdout))
        job_erase_progress(job);
    job->path = path;
    job->file_failed = false;
    job->error_count = 0;
    job->lost_input = false;
    job->image = (pegate_image){ .format = PEGATE_FORMAT_NONE };
    if (has_option(&job->options, OPTION_SARIF))
        return;
    emit_object(&job->emit, NULL);
    if (job->emit.json)
        emit_string(&job->emit, "path", path);
}

static void end_file(cli_job *job)
{
    const bool sarif = has_option(&job->options, OPTION_SARIF);
    const bool failed = !job_sound(job);

    if (failed && job->emit.json && !sarif)
        emit_errors(job);
    if (!sarif)
        emit_close(&job->emit);
    for (size_t i = 0; sarif && i < job->error_count; i++)
        sarif_error(job, &job->errors[i]);
    /* Keeps the two streams in order, and shows each result as it comes. */
    out_flush(job->out);
    for (size_t i = 0; i < job->error_count; i++)
        print_error(job, &job->errors[i]);
    out_flush(job->err);
    job->files_done++;
    job->files_failed += job->file_failed;
}

static void run_command(cli_job *job, pegate_bytes bytes)
{
    const pegate_status status = pegate_open(&job->image, bytes.data, bytes.size);

    if (status == PEGATE_OK)
        job->command->run_file(job);
    else
        explain_open_failure(job, bytes, status);
}

void job_run_bytes(cli_job *job, const char *path, pegate_bytes bytes)
{
    begin_file(job, path);
    run_command(job, bytes);
    end_file(job);
}

void job_report_unreadable(cli_job *job, const char *path, int error)
{
    const char *message = strerror(error);

    if (error == EISDIR)
        message = takes_option(job->command, OPTION_RECURSIVE)
                      ? "is a directory; --recursive searches it"
                      : "is a directory";
    begin_file(job, path);
    job_fail(job, EXIT_TROUBLE, "file", "io-error", 0, message);
    end_file(job);
}

static void run_path(cli_job *job, const char *path, bool may_skip)
{
    const int error = input_open(&job->input, path);

    if (error != 0)
        job_report_unreadable(job, path, error);
    else if (may_skip && is_foreign(job->input.bytes) && input_intact(&job->input))
        job->files_skipped++;
    else
        job_run_bytes(job, path, job->input.bytes);
    input_close(&job->input);
}

void job_run_file(cli_job *job, const char *path)
{
    run_path(job, path, false);
}

void job_run_found(cli_job *job, const char *path)
{
    run_path(job, path, true);
}
