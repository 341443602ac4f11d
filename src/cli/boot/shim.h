/* What shim 16.1 does once the firmware has started it. */
#ifndef PEGATE_CLI_BOOT_SHIM_H
#define PEGATE_CLI_BOOT_SHIM_H

#include "cli/boot/chain.h"

/* `uefi_path` and `options` are what the firmware started it with. */
boot_outcome follow_shim(boot_chain *chain, const boot_file *shim, const char *uefi_path,
                         pegate_bytes options);

#endif
