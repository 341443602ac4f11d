/* The count of files that a search keeps on standard error. */
#ifndef PEGATE_CLI_RUN_PROGRESS_H
#define PEGATE_CLI_RUN_PROGRESS_H

#include "cli/run/run.h"

#include <time.h>

bool progress_is_wanted(const cli_run *run);

/* `drawn` keeps the time of the last drawing from one call to the next. */
void progress_show(cli_run *run, time_t *drawn);

/* Call before writing anything that may reach the terminal. */
void progress_erase(cli_run *run);

/* The closing count, on standard error. */
void progress_print_total(cli_run *run);

#endif
