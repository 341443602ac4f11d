/* Takes one file from its path to its record: read, open, run the command, report the errors. */
#include "cli/job.h"
#include "cli/sarif.h"

#include <errno.h>

static bool starts_with(pegate_bytes bytes, const char *magic)
{
    return bytes.size >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

/* A DOS program has no e_lfanew: its relocations, at e_lfarlc, start before that field ends. */
static bool has_dos_layout(pegate_bytes bytes)
{
    return bytes.size >= 0x1c && bytes.data[0x18] >= 0x1c && bytes.data[0x18] < 0x40 &&
           bytes.data[0x19] == 0;
}

static void explain_open_failure(cli_job *job, pegate_bytes bytes, pegate_status status)
{
    const char *id = pegate_name(PEGATE_NAMES_STATUS, status);
    const bool cut_early =
        status == PEGATE_ERR_DOS_HEADER_TRUNCATED || status == PEGATE_ERR_FILE_HEADER_TRUNCATED;
    const char *message = pegate_name(PEGATE_NAMES_STATUS_TEXT, status);

    if (bytes.size == 0)
        message = "the file is empty";
    else if (starts_with(bytes, "\177ELF"))
        message = "an ELF file, not PE/COFF";
    else if (starts_with(bytes, "BC\xc0\xde"))
        message = "LLVM bitcode for link-time code generation: its contents are not readable";
    else if (cut_early && starts_with(bytes, "MZ") && has_dos_layout(bytes))
        message = pegate_name(PEGATE_NAMES_STATUS_TEXT, PEGATE_ERR_PE_SIGNATURE);
    job_fail(job, EXIT_REJECTED, "file", id, job->image.error_offset, message);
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
    job->path = path;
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

void job_run_file(cli_job *job, const char *path)
{
    const int error = input_open(&job->input, path);

    begin_file(job, path);
    if (error == 0)
        run_command(job, job->input.bytes);
    else
        job_fail(job, EXIT_TROUBLE, "file", "io-error", 0,
                 error == EISDIR ? "is a directory" : strerror(error));
    end_file(job);
    input_close(&job->input);
}
