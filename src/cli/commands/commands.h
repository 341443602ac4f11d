/* The subcommands, a file each. */
#ifndef PEGATE_CLI_COMMANDS_COMMANDS_H
#define PEGATE_CLI_COMMANDS_COMMANDS_H

#include "cli/run/state.h"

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
extern const cli_command sbat_command;

#endif
