/* The subcommands, a file each, and their table. */
#ifndef PEGATE_CLI_COMMANDS_COMMANDS_H
#define PEGATE_CLI_COMMANDS_COMMANDS_H

#include "cli/run/run.h"

extern const cli_command info_command;
extern const cli_command check_command;
extern const cli_command loaders_command;
extern const cli_command explain_command;
extern const cli_command dump_command;
extern const cli_command map_command;
extern const cli_command checksum_command;
extern const cli_command resource_command;
extern const cli_command section_command;
extern const cli_command digest_command;
extern const cli_command verify_command;
extern const cli_command boot_command;
extern const cli_command sbat_command;

/* NULL if no command has that name. */
const cli_command *command_named(const char *name);

/* The help of pegate itself. */
void print_overview(output *out);

#endif
