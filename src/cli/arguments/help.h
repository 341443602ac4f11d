/* A command's --help. */
#ifndef PEGATE_CLI_ARGUMENTS_HELP_H
#define PEGATE_CLI_ARGUMENTS_HELP_H

#include "cli/arguments/syntax.h"
#include "cli/output/stream.h"

void print_command_help(output *out, const command_syntax *syntax);

#endif
