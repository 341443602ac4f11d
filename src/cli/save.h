/* The output file of the commands that take -o. */
#ifndef PEGATE_CLI_SAVE_H
#define PEGATE_CLI_SAVE_H

#include "cli/job.h"

/* Refuses "-o -" where the bytes would reach a terminal, or mix with JSON. */
void save_start(cli_job *job);

/* Replaces the output file with `bytes`, unless the input turns out bad. Records any failure. */
bool save_output(cli_job *job, pegate_bytes bytes);

#endif
