/* The list of commands. */
#ifndef PEGATE_CLI_COMMANDS_COMMAND_TABLE_H
#define PEGATE_CLI_COMMANDS_COMMAND_TABLE_H

#include "cli/run/state.h"

/* NULL if no command has that name. */
const cli_command *command_named(const char *name);

/* The help of pegate itself. */
void print_overview(output *out);

#endif
