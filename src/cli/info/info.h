/* The parts of `pegate info`. Each prints its lines of text, or its JSON keys. */
#ifndef PEGATE_CLI_INFO_H
#define PEGATE_CLI_INFO_H

#include "cli/job.h"

/* Around a value that is one line of text, or one JSON string. */
void info_begin(cli_job *job, const char *key);
void info_end(cli_job *job);

void info_text(cli_job *job, const char *key, pegate_bytes text);
void info_count(cli_job *job, const char *key, uint32_t count);

void info_summary(cli_job *job);
void info_contents(cli_job *job);
void info_unlinked(cli_job *job);
void info_hardening(cli_job *job);
void info_sections(cli_job *job);

#endif
