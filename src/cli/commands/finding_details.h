/* What a finding's two numbers cannot say, taken from the file: a name, a row or a cause. */
#ifndef PEGATE_CLI_COMMANDS_FINDING_DETAILS_H
#define PEGATE_CLI_COMMANDS_FINDING_DETAILS_H

#include "cli/output/findings.h"

/* Appends to `message`, for the rules that have details. Escape the result before showing it. */
void add_finding_details(const pegate_image *image, const pegate_finding *finding,
                         char message[FINDING_MESSAGE_SIZE]);

#endif
