/* The parts of `pegate info`. Each prints its lines of text, or its JSON keys. */
#ifndef PEGATE_CLI_COMMANDS_INFO_PARTS_H
#define PEGATE_CLI_COMMANDS_INFO_PARTS_H

#include "cli/run/run.h"

void info_summary(cli_run *run);
void info_contents(cli_run *run);
void info_objects(cli_run *run);
void info_hardening(cli_run *run);
void info_sections(cli_run *run);

/* lines.c: one labelled value, as a line of text or a JSON key. */

/* Around a value that is one line of text, or one JSON string. */
void info_begin(cli_run *run, const char *key);
void info_end(cli_run *run);

void info_text(cli_run *run, const char *key, pegate_bytes text);
void info_count(cli_run *run, const char *key, uint32_t count);

#endif
