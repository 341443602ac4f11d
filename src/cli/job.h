/* One run of the command: its settings, its output, and the file that it has reached. */
#ifndef PEGATE_CLI_JOB_H
#define PEGATE_CLI_JOB_H

#include "cli/emit.h"
#include "cli/input.h"
#include "cli/options.h"

/* The worst outcome of a run is its exit status. */
typedef enum { EXIT_FINE, EXIT_REJECTED, EXIT_TROUBLE } exit_status;

enum { JOB_MESSAGE_SIZE = 2 * PEGATE_TEXT_SIZE };

typedef struct {
    const char *where;  /* the JSON key that could not be filled */
    const char *status; /* a stable id */
    uint32_t offset;
    char message[JOB_MESSAGE_SIZE];
} job_error;

/* Only an archive of broken members can have more. The rest then go unlisted. */
enum { JOB_MAX_ERRORS = 64 };

struct cli_job {
    const cli_command *command;
    cli_options options;
    output *out;
    output *err;
    emitter emit;
    exit_status status;
    uint64_t files_done;
    uint64_t files_failed; /* of those */
    uint64_t files_skipped;
    bool progress_shown; /* the last line of `err` is a count that has to be erased */

    const char *path;
    input_file input;
    pegate_image image;
    const pegate_member *member; /* while `image` is a member of the file, which is an archive */
    bool lost_input;
    bool file_failed;
    size_t error_count;
    job_error errors[JOB_MAX_ERRORS];
};

/* Runs the job's command on one file, whatever goes wrong with it. */
void job_run_file(cli_job *job, const char *path);

/* The same for a file that a search found, which is skipped if it is not PE/COFF. */
void job_run_found(cli_job *job, const char *path);

/* The same for bytes that are already in memory. */
void job_run_bytes(cli_job *job, const char *path, pegate_bytes bytes);

/* Gives `path` a record that holds only the errno `error`. */
void job_report_unreadable(cli_job *job, const char *path, int error);

/* Call before writing anything that may reach the terminal. */
void job_erase_progress(cli_job *job);

void job_worsen(cli_job *job, exit_status status);

/* Records an error of the current file. It is reported when the file is done. */
void job_fail(cli_job *job, exit_status severity, const char *where, const char *status,
              uint32_t offset, const char *message);

/* Records `status` as an error of the file, unless it is OK, END or ABSENT. Returns whether OK. */
bool job_accept(cli_job *job, const char *where, pegate_status status, uint32_t offset);

/* The same for a finished walk. Returns whether it reached its end. */
bool job_accept_walk(cli_job *job, const char *where, const pegate_walk *walk);

/* Whether the file is free of errors so far, and was all there. Ask before a verdict. */
bool job_sound(cli_job *job);

/* Runs `visit` on each member of an archive. One that does not open has the format NONE. */
void job_each_member(cli_job *job, void (*visit)(cli_job *job, void *context), void *context);

/* An offset in the current image, as an offset in the file. */
uint32_t job_file_offset(const cli_job *job, uint32_t offset);

/* Writes `text` to `message`, after the name of the current member if there is one. */
void job_locate_message(const cli_job *job, const char *text, char message[JOB_MESSAGE_SIZE]);

/* Prints "PATH: " or "PATH:0xOFFSET: ", as compilers do. */
void job_print_place(const cli_job *job, output *out, const uint32_t *offset);

/* Starts the block of text about the current file. JSON needs no such title. */
void job_print_title(cli_job *job);

/* Prints "pegate: [SUBJECT: ]MESSAGE", for a fault outside any input. The exit status becomes 2. */
void job_complain(cli_job *job, const char *subject, const char *message);

/* The profile that the options name, or else the one that the image asks for. */
pegate_profile job_profile(const cli_job *job, const pegate_image *image);

#endif
