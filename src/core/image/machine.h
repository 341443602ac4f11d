/* What the library has to know about machines. */
#ifndef PEGATE_CORE_IMAGE_MACHINE_H
#define PEGATE_CORE_IMAGE_MACHINE_H

#include "core/image/image.h"

typedef enum {
    FAMILY_OTHER,
    FAMILY_ARM, /* of 32 bits */
    FAMILY_IA64,
    FAMILY_LOONGARCH32,
    FAMILY_LOONGARCH64,
    FAMILY_MIPS,
    FAMILY_POWERPC,
    FAMILY_RISCV,
    FAMILY_SUPERH
} machine_family;

enum { SUBSYSTEM_WINDOWS_CE = 9 };

/* The bits in an address of `machine`, or 0 if it is unknown. */
uint32_t pegate_machine_bits(uint32_t machine);

/* The machine behind a .NET ReadyToRun value, which mixes in the target system; else `machine`. */
uint32_t pegate_machine_native(uint32_t machine);

/* That of the native machine, since a ReadyToRun image has the fixups of its processor. */
machine_family pegate_machine_family(uint32_t machine);

uint32_t pegate_page_size(uint32_t machine);

/* The highest address at which `size` bytes fit the image's address space. */
uint64_t pegate_highest_address(const pegate_image *image, uint32_t size);

#endif
