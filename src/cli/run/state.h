/* One run of the command: its settings, its output, and the file that it has reached. */
#ifndef PEGATE_CLI_RUN_STATE_H
#define PEGATE_CLI_RUN_STATE_H

#include "cli/arguments/syntax.h"
#include "cli/input/input_file.h"
#include "cli/output/emit.h"

/* The worst outcome of a run is its exit status. */
typedef enum { EXIT_FINE = 0, EXIT_REJECTED = 1, EXIT_TROUBLE = 2 } exit_status;

enum { FILE_MESSAGE_SIZE = 2 * PEGATE_TEXT_SIZE };

typedef struct {
    const char *where;  /* the JSON key that could not be filled */
    const char *status; /* a stable id */
    uint32_t offset;
    char message[FILE_MESSAGE_SIZE];
} file_error;

/* Only an archive of broken members can have more. The rest then go unlisted. */
enum { MOST_FILE_ERRORS = 64 };

typedef struct cli_run cli_run;

typedef struct {
    const command_syntax *syntax;
    /* Any of these may be NULL, except run_file where the operands are files. */
    void (*start)(cli_run *run); /* stops the run if it complains */
    void (*run_file)(cli_run *run);
    void (*finish)(cli_run *run);
} cli_command;

struct cli_run {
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
    file_error errors[MOST_FILE_ERRORS];
};

/* Any status but EXIT_FINE also counts the current file as failed. */
void run_worsen_status(cli_run *run, exit_status status);

/* The profile that the options name, or else the one that the image asks for. */
pegate_profile run_profile(const cli_run *run, const pegate_image *image);

#endif
