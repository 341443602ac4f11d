/* The parts of `pegate info`. Each prints its lines of text, or its JSON keys. */
#ifndef PEGATE_CLI_INFO_H
#define PEGATE_CLI_INFO_H

#include "cli/job.h"

/* Around a value that is one line of text, or one JSON string. */
void info_begin(cli_job *job, const char *key);
void info_end(cli_job *job);

void info_summary(cli_job *job);
void info_hardening(cli_job *job);
void info_sections(cli_job *job);

#endif
