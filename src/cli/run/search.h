/* --recursive: finds the files below a directory. */
#ifndef PEGATE_CLI_RUN_SEARCH_H
#define PEGATE_CLI_RUN_SEARCH_H

#include "cli/run/state.h"

/* Runs the command on each PE/COFF file below `path`, in sorted order, or on the file `path`. */
void search_path(cli_run *run, const char *path);

#endif
