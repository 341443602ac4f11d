/* A revocation list as people type it, or copy it from efivarfs. */
#ifndef PEGATE_CLI_COMMANDS_SBAT_REVOCATION_LIST_H
#define PEGATE_CLI_COMMANDS_SBAT_REVOCATION_LIST_H

#include "cli/run/state.h"

/* Reads the --level file, or complains with the line and the cause. It lasts for the run. */
pegate_bytes revocation_list_load(cli_run *run);

/* Warns about rows that look meant for `row`, and would revoke it, but that shim passes over. */
void revocation_list_warn_of_near_misses(cli_run *run, pegate_bytes list,
                                         const pegate_sbat_row *row);

#endif
