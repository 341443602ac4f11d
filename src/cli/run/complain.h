/* Reports a fault of the run itself, such as a wrong argument. */
#ifndef PEGATE_CLI_RUN_COMPLAIN_H
#define PEGATE_CLI_RUN_COMPLAIN_H

#include "cli/run/state.h"

/* Prints "pegate: [SUBJECT: ]MESSAGE", for a fault outside any input. The exit status becomes 2. */
void complain(cli_run *run, const char *subject, const char *message);

#endif
