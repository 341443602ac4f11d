/* Tells the programs of a boot apart, by the sections that their builds give them. */
#ifndef PEGATE_CLI_INPUT_PROGRAM_KIND_H
#define PEGATE_CLI_INPUT_PROGRAM_KIND_H

#include <pegate/pegate.h>

bool is_shim(const pegate_image *image);
bool is_grub(const pegate_image *image);
bool is_systemd_boot(const pegate_image *image);

/* With a kernel inside or without. */
bool is_systemd_stub(const pegate_image *image);

/* A kernel, or a kernel image. */
bool is_system(const pegate_image *image);

/* Under Secure Boot, GRUB loads no kernel without shim unless it was built to. */
bool is_grub_that_needs_shim(const pegate_image *image);

#endif
