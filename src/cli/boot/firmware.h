/* The firmware's choice of what to start: BootNext, BootOrder, and the removable path. */
#ifndef PEGATE_CLI_BOOT_FIRMWARE_H
#define PEGATE_CLI_BOOT_FIRMWARE_H

#include "cli/boot/chain.h"

/* Adds every stage that the machine would try. Returns whether it surely boots. */
bool follow_firmware(boot_chain *chain);

#endif
