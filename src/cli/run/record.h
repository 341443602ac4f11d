/* Opens and closes what is printed about one file: text, a JSON object or SARIF results. */
#ifndef PEGATE_CLI_RUN_RECORD_H
#define PEGATE_CLI_RUN_RECORD_H

#include "cli/run/state.h"

/* Makes `path` the current file, with no errors yet. */
void record_begin(cli_run *run, const char *path);

/* Reports the errors that the file has collected, and counts it. */
void record_end(cli_run *run);

#endif
