/* Linux kernels, alone and inside a kernel image. */
#ifndef PEGATE_CLI_INPUT_KERNEL_FILE_H
#define PEGATE_CLI_INPUT_KERNEL_FILE_H

#include <pegate/pegate.h>

bool is_linux_kernel(pegate_bytes file);

/*
 * The kernel in the payload of a .linux section, as it was signed. Some tools give that section the
 * kernel's size in memory, so that zeros follow the kernel.
 */
pegate_bytes kernel_without_padding(pegate_bytes payload, uint32_t virtual_size);

/* A 32-bit x86 loader can also start a 64-bit kernel. */
bool can_start_kernel(uint16_t loader_machine, uint16_t kernel_machine);

#endif
