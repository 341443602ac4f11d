#ifndef PEGATE_CLI_COMMANDS_VERIFY_REPORT_H
#define PEGATE_CLI_COMMANDS_VERIFY_REPORT_H

#include "cli/commands/verify/verdict.h"

/* Writes the concluded verdict, as text or as JSON. */
void report_verdict(const file_verdict *verdict);

#endif
