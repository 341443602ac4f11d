/* --recursive: finds the files below a directory, and counts them. */
#ifndef PEGATE_CLI_SEARCH_H
#define PEGATE_CLI_SEARCH_H

#include "cli/job.h"

/* Runs the job on each PE/COFF file below `path`, in sorted order, or on the file `path`. */
void search_path(cli_job *job, const char *path);

/* The closing count, on standard error. */
void search_print_total(cli_job *job);

#endif
