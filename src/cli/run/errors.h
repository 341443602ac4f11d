/* Collects what is wrong with the current file. */
#ifndef PEGATE_CLI_RUN_ERRORS_H
#define PEGATE_CLI_RUN_ERRORS_H

#include "cli/run/state.h"

/* Records an error of the current file. It is reported when the file is done. */
void file_fail(cli_run *run, exit_status severity, const char *where, const char *status,
               uint32_t offset, const char *message);

/* Records `status` as an error of the file, unless it is OK, END or ABSENT. Returns whether OK. */
bool file_accept(cli_run *run, const char *where, pegate_status status, uint32_t offset);

/* The same for a finished walk. Returns whether it reached its end. */
bool file_accept_walk(cli_run *run, const char *where, const pegate_walk *walk);

/* Records that pegate_open gave `status` for `bytes`, which are the file or a member of it. */
void file_fail_to_open(cli_run *run, pegate_bytes bytes, pegate_status status);

/* Whether the file is free of errors so far, and was all there. Ask before a verdict. */
bool file_is_sound(cli_run *run);

#endif
