/* Takes one file from its path to its record. */
#ifndef PEGATE_CLI_RUN_ONE_FILE_H
#define PEGATE_CLI_RUN_ONE_FILE_H

#include "cli/run/run.h"

/* Runs the command on one file, whatever goes wrong with it. */
void run_named_file(cli_run *run, const char *path);

/* The same for a file that a search found, which is skipped if it is not PE/COFF. */
void run_found_file(cli_run *run, const char *path);

/* The same for bytes that are already in memory. */
void run_bytes(cli_run *run, const char *path, pegate_bytes bytes);

/* Gives `path` a record that holds only the errno `error`. */
void report_unreadable_file(cli_run *run, const char *path, int error);

#endif
