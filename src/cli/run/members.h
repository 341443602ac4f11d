/* Makes each member of an archive the current image in turn. */
#ifndef PEGATE_CLI_RUN_MEMBERS_H
#define PEGATE_CLI_RUN_MEMBERS_H

#include "cli/run/state.h"

/* Runs `visit` on each member of an archive. One that does not open has the format NONE. */
void visit_members(cli_run *run, void (*visit)(cli_run *run, void *context), void *context);

#endif
