/* One program that the firmware is told to start, and all that follows from it. */
#ifndef PEGATE_CLI_BOOT_PROGRAMS_H
#define PEGATE_CLI_BOOT_PROGRAMS_H

#include "cli/boot/chain.h"

/* `uefi_path` starts with a backslash. The outcome is never OUTCOME_FALLBACK. */
boot_outcome follow_program(boot_chain *chain, const char *uefi_path, pegate_bytes options);

#endif
