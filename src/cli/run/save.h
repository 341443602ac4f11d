/* The output file of the commands that take -o. */
#ifndef PEGATE_CLI_RUN_SAVE_H
#define PEGATE_CLI_RUN_SAVE_H

#include "cli/run/state.h"

/* Refuses "-o -" where the bytes would reach a terminal, or mix with JSON. */
void save_start(cli_run *run);

/* Replaces the output file with `bytes`, unless the input turns out bad. Records any failure. */
bool save_output(cli_run *run, pegate_bytes bytes);

#endif
