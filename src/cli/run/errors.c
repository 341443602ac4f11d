/* Turns statuses into the current file's errors. */
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

void file_fail(cli_run *run, exit_status severity, const char *where, const char *status,
               uint32_t offset, const char *message)
{
    run_worsen_status(run, severity);
    if (run->error_count == MOST_FILE_ERRORS)
        return;
    file_error *error = &run->errors[run->error_count++];
    *error = (file_error){ .severity = severity,
                           .where = where,
                           .status = status,
                           .offset = place_file_offset(run, offset) };
    place_message(run, message, error->message);
}

void file_fail_with(cli_run *run, const file_error *error)
{
    file_fail(run, error->severity, error->where, error->status, error->offset, error->message);
}

file_error error_of_status(const char *where, pegate_status status, uint32_t offset)
{
    file_error error = { .severity = EXIT_REJECTED,
                         .where = where,
                         .status = pegate_name(PEGATE_NAMES_STATUS, status),
                         .offset = offset };

    (void)snprintf(error.message, sizeof error.message, "%s",
                   pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
    return error;
}

bool file_accept(cli_run *run, const char *where, pegate_status status, uint32_t offset)
{
    if (status != PEGATE_OK && status != PEGATE_END && status != PEGATE_ABSENT) {
        const file_error error = error_of_status(where, status, offset);
        file_fail_with(run, &error);
    }
    return status == PEGATE_OK;
}

bool file_accept_walk(cli_run *run, const char *where, const pegate_walk *walk)
{
    (void)file_accept(run, where, walk->status, walk->error_offset);
    return walk->status == PEGATE_END;
}

void file_fail_to_open(cli_run *run, pegate_bytes bytes, pegate_status status)
{
    const char *id = pegate_name(PEGATE_NAMES_STATUS, status);
    char room[PEGATE_TEXT_SIZE];

    file_fail(run, EXIT_REJECTED, "file", id, run->image.error_offset,
              open_failure_text(bytes, status, room));
}

bool file_is_sound(cli_run *run)
{
    if (!run->lost_input && !input_intact(&run->input)) {
        run->lost_input = true;
        /* Whatever else went wrong was about the zeros that took the file's place. */
        run->error_count = 0;
        file_fail(run, EXIT_TROUBLE, "file", "io-error", 0,
                  "the file shrank or failed while it was being read");
    }
    return run->error_count == 0;
}
