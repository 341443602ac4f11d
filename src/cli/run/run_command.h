/* Runs a command whose arguments are parsed. */
#ifndef PEGATE_CLI_RUN_RUN_COMMAND_H
#define PEGATE_CLI_RUN_RUN_COMMAND_H

#include "cli/run/state.h"

/* Starts the command, gives it each file that the operands name, and finishes it. */
void run_command(cli_run *run);

#endif
