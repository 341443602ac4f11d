/* Findings as one SARIF 2.1.0 log, written as they come. */
#ifndef PEGATE_CLI_SARIF_H
#define PEGATE_CLI_SARIF_H

#include "cli/job.h"

void sarif_begin(cli_job *job);
void sarif_finding(cli_job *job, const pegate_finding *finding, const char *message);

/* A file that could not be judged is a result too, so that a gate cannot overlook it. */
void sarif_error(cli_job *job, const job_error *error);
void sarif_end(cli_job *job);

#endif
