#include "cli/job.h"

void job_worsen(cli_job *job, exit_status status)
{
    job->file_failed = job->file_failed || status != EXIT_FINE;
    if (status > job->status)
        job->status = status;
}

uint32_t job_file_offset(const cli_job *job, uint32_t offset)
{
    return job->member != NULL ? job->member->offset + offset : offset;
}

void job_locate_message(const cli_job *job, const char *text, char message[JOB_MESSAGE_SIZE])
{
    const pegate_bytes name = job->member != NULL ? job->member->name : bytes_of("");

    (void)snprintf(message, JOB_MESSAGE_SIZE, "%s%.*s%s%s", job->member != NULL ? "member " : "",
                   (int)(name.size < 64 ? name.size : 64),
                   name.size != 0 ? (const char *)name.data : "", job->member != NULL ? ": " : "",
                   text);
}

void job_fail(cli_job *job, exit_status severity, const char *where, const char *status,
              uint32_t offset, const char *message)
{
    job_worsen(job, severity);
    if (job->error_count == JOB_MAX_ERRORS)
        return;
    job_error *error = &job->errors[job->error_count++];
    *error =
        (job_error){ .where = where, .status = status, .offset = job_file_offset(job, offset) };
    job_locate_message(job, message, error->message);
}

bool job_accept(cli_job *job, const char *where, pegate_status status, uint32_t offset)
{
    if (status != PEGATE_OK && status != PEGATE_END && status != PEGATE_ABSENT)
        job_fail(job, EXIT_REJECTED, where, pegate_name(PEGATE_NAMES_STATUS, status), offset,
                 pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
    return status == PEGATE_OK;
}

bool job_accept_walk(cli_job *job, const char *where, const pegate_walk *walk)
{
    (void)job_accept(job, where, walk->status, walk->error_offset);
    return walk->status == PEGATE_END;
}

bool job_sound(cli_job *job)
{
    if (!job->lost_input && !input_intact(&job->input)) {
        job->lost_input = true;
        /* Whatever else went wrong was about the zeros that took the file's place. */
        job->error_count = 0;
        job_fail(job, EXIT_TROUBLE, "file", "io-error", 0,
                 "the file shrank or failed while it was being read");
    }
    return job->error_count == 0;
}

void job_print_place(const cli_job *job, output *out, const uint32_t *offset)
{
    out_style(out, STYLE_BOLD);
    out_escaped(out, bytes_of(job->path), FOR_TERMINAL);
    if (offset != NULL) {
        out_char(out, ':');
        out_hex(out, *offset);
    }
    out_text(out, ": ");
    out_style(out, STYLE_PLAIN);
}

void job_print_title(cli_job *job)
{
    if (job->emit.json)
        return;
    out_text(job->out, job->files_done > 0 ? "\n" : "");
    out_style(job->out, STYLE_BOLD);
    out_escaped(job->out, bytes_of(job->path), FOR_TERMINAL);
    out_style(job->out, STYLE_PLAIN);
    out_char(job->out, '\n');
}

void job_erase_progress(cli_job *job)
{
    if (!job->progress_shown)
        return;
    out_format(job->err, "\r%79s\r", "");
    out_flush(job->err);
    job->progress_shown = false;
}

void job_complain(cli_job *job, const char *subject, const char *message)
{
    job_erase_progress(job);
    out_flush(job->out);
    out_text(job->err, "pegate: ");
    if (subject != NULL) {
        out_escaped(job->err, bytes_of(subject), FOR_TERMINAL);
        out_text(job->err, ": ");
    }
    out_escaped(job->err, bytes_of(message), FOR_TERMINAL);
    out_char(job->err, '\n');
    out_flush(job->err);
    job_worsen(job, EXIT_TROUBLE);
}

pegate_profile job_profile(const cli_job *job, const pegate_image *image)
{
    return has_option(&job->options, OPTION_PROFILE) ? job->options.profile
                                                     : pegate_default_profile(image);
}
