/* The two ways of deciding on a file whose signatures have been read. */
#ifndef PEGATE_CLI_COMMANDS_VERIFY_POLICIES_H
#define PEGATE_CLI_COMMANDS_VERIFY_POLICIES_H

#include "cli/commands/verify/verdict.h"

void decide_as_firmware(file_verdict *verdict);
void decide_as_shim(file_verdict *verdict);

#endif
