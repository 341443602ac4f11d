/* One run of the command: its state, and what a command may ask of it. */
#ifndef PEGATE_CLI_RUN_RUN_H
#define PEGATE_CLI_RUN_RUN_H

#include "cli/arguments/arguments.h"
#include "cli/input/input_file.h"
#include "cli/output/emit.h"

/* The worst outcome of a run is its exit status. */
typedef enum { EXIT_FINE = 0, EXIT_REJECTED = 1, EXIT_TROUBLE = 2 } exit_status;

enum { FILE_MESSAGE_SIZE = 2 * PEGATE_TEXT_SIZE };

typedef struct {
    exit_status severity;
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

/* state.c: the run's exit status and profile, and its place: the file, member and offset. */

/* Any status but EXIT_FINE also counts the current file as failed. */
void run_worsen_status(cli_run *run, exit_status status);

/* The profile that the options name, or else the one that the image asks for. */
pegate_profile run_profile(const cli_run *run, const pegate_image *image);

/* An offset in the current image, as an offset in the file. */
uint32_t place_file_offset(const cli_run *run, uint32_t offset);

/* Writes `text` to `message`, after the name of the current member if there is one. */
void place_message(const cli_run *run, const char *text, char message[FILE_MESSAGE_SIZE]);

/* Prints "PATH: " or "PATH:0xOFFSET: ", as compilers do. */
void place_print(const cli_run *run, output *out, const uint32_t *offset);

/* Starts the block of text about the current file. JSON needs no such title. */
void place_print_title(cli_run *run);

/* complain.c: a fault of the run itself, such as a wrong argument. */

/* Prints "pegate: [SUBJECT: ]MESSAGE", for a fault outside any input. The exit status becomes 2. */
void complain(cli_run *run, const char *subject, const char *message);
PRINTF_LIKE(3) void complain_that(cli_run *run, const char *subject, const char *format, ...);

/* For a command whose exit status 0 is a yes, which a search that found no file must not give. */
void complain_if_nothing_was_found(cli_run *run);

/* Prints "SUBJECT: warning: MESSAGE", and leaves the exit status alone. */
PRINTF_LIKE(3) void warn_that(cli_run *run, const char *subject, const char *format, ...);

/* errors.c: what is wrong with the current file. */

/* Records an error of the current file. It is reported when the file is done. */
void file_fail(cli_run *run, exit_status severity, const char *where, const char *status,
               uint32_t offset, const char *message);
void file_fail_with(cli_run *run, const file_error *error);

/* The error that a failed status of the library stands for. */
file_error error_of_status(const char *where, pegate_status status, uint32_t offset);

/* Records `status` as an error of the file, unless it is OK, END or ABSENT. Returns whether OK. */
bool file_accept(cli_run *run, const char *where, pegate_status status, uint32_t offset);

/* The same for a finished walk. Returns whether it reached its end. */
bool file_accept_walk(cli_run *run, const char *where, const pegate_walk *walk);

/* Records that pegate_open gave `status` for `bytes`, which are the file or a member of it. */
void file_fail_to_open(cli_run *run, pegate_bytes bytes, pegate_status status);

/* Whether the file is free of errors so far, and was all there. Ask before a verdict. */
bool file_is_sound(cli_run *run);

/* members.c: each member of an archive as the current image in turn. */

/* Runs `visit` on each member of an archive. One that does not open has the format NONE. */
void visit_members(cli_run *run, void (*visit)(cli_run *run, void *context), void *context);

/* save.c: the output file of the commands that take -o. */

/* Refuses "-o -" where the bytes would reach a terminal, or mix with JSON. */
void save_start(cli_run *run);

/* Replaces the output file with `bytes`, unless the input turns out bad. Records any failure. */
bool save_output(cli_run *run, pegate_bytes bytes);

/* run_command.c: the whole run, once the arguments are parsed. */

/* Starts the command, gives it each file that the operands name, and finishes it. */
void run_command(cli_run *run);

#endif
