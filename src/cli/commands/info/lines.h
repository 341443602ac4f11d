/* One labelled value of `pegate info`, as a line of text or a JSON key. */
#ifndef PEGATE_CLI_COMMANDS_INFO_LINES_H
#define PEGATE_CLI_COMMANDS_INFO_LINES_H

#include "cli/run/state.h"

/* Around a value that is one line of text, or one JSON string. */
void info_begin(cli_run *run, const char *key);
void info_end(cli_run *run);

void info_text(cli_run *run, const char *key, pegate_bytes text);
void info_count(cli_run *run, const char *key, uint32_t count);

#endif
