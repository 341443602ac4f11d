/* The standard streams, beyond what standard C says of them. */
#ifndef PEGATE_CLI_SYSTEM_STREAMS_H
#define PEGATE_CLI_SYSTEM_STREAMS_H

#include <stdbool.h>
#include <stdio.h>

/* Makes failed writes return errors rather than raise signals, and standard streams binary. */
void system_streams_start(void);

bool system_is_terminal(FILE *file);

#endif
