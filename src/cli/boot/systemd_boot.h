/* What systemd-boot puts in its menu: the kernel images, and the files of loader/entries. */
#ifndef PEGATE_CLI_BOOT_SYSTEMD_BOOT_H
#define PEGATE_CLI_BOOT_SYSTEMD_BOOT_H

#include "cli/boot/chain.h"

/* Which entry the menu takes is not known, so each must pass, when judged in that role. */
bool systemd_boot_passes(boot_chain *chain, image_role role);

#endif
