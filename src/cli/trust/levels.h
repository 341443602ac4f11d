/* Which SBAT level shim 16.1 enforces, and what that level makes of an image. */
#ifndef PEGATE_CLI_TRUST_LEVELS_H
#define PEGATE_CLI_TRUST_LEVELS_H

#include "cli/trust/verdict.h"

/* Denies the file if a level revokes it, or if it lacks SBAT data and `needs_sbat`. */
void judge_sbat(file_verdict *verdict, bool needs_sbat);

/* Denies the file if a level revokes the ring's shim, which then powers the machine off. */
void judge_sbat_of_shim(file_verdict *verdict);

#endif
