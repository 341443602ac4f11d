/* The parts of `pegate info`. Each prints its lines of text, or its JSON keys. */
#ifndef PEGATE_CLI_COMMANDS_INFO_PARTS_H
#define PEGATE_CLI_COMMANDS_INFO_PARTS_H

#include "cli/run/state.h"

void info_summary(cli_run *run);
void info_contents(cli_run *run);
void info_objects(cli_run *run);
void info_hardening(cli_run *run);
void info_sections(cli_run *run);

#endif
