/* What follows a program that has been admitted and is not shim: GRUB, systemd-boot, or another. */
#ifndef PEGATE_CLI_BOOT_LOADERS_H
#define PEGATE_CLI_BOOT_LOADERS_H

#include "cli/boot/chain.h"

/* Judges the kernels that it will load. It never moves on: a loader that fails shows its menu. */
boot_outcome follow_loader(boot_chain *chain, const pegate_image *loader, bool is_behind_shim);

#endif
