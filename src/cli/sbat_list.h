/* A revocation list as people type it, or copy it from efivarfs. */
#ifndef PEGATE_CLI_SBAT_LIST_H
#define PEGATE_CLI_SBAT_LIST_H

#include "cli/job.h"

/* Reads the --level file, or complains with the line and the cause. It lasts for the run. */
pegate_bytes sbat_list_load(cli_job *job);

/* Warns about rows that look meant for `row`, and would revoke it, but that shim passes over. */
void sbat_list_warn_of_near_misses(cli_job *job, pegate_bytes list, const pegate_sbat_row *row);

#endif
