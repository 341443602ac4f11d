#include "core/image/machine.h"

typedef struct {
    uint16_t value;
    uint8_t bits;
    uint8_t family;
} machine_row;

/* All zeros for an unknown machine. */
static machine_row row_of_machine(uint32_t machine)
{
    static const machine_row machines[] UNPADDED = {
#define PEGATE_MACHINE(name, value, bits, family) { value, bits, FAMILY_##family },
#include <pegate/machines.def>
#undef PEGATE_MACHINE
    };

    /*@ loop assigns i; loop variant sizeof(machines) - i; */
    for (size_t i = 0; i < COUNT_OF(machines); i++)
        if (machines[i].value == machine)
            return machines[i];
    return (machine_row){ .bits = 0 };
}

uint32_t pegate_machine_bits(uint32_t machine)
{
    return row_of_machine(machine).bits;
}

uint32_t pegate_machine_native(uint32_t machine)
{
    /* What .NET xors Machine with for Windows, Linux, macOS, FreeBSD, NetBSD and SunOS. */
    static const uint16_t systems[] = { 0, 0x7b79, 0x4644, 0xadc4, 0x1993, 0x1992 };

    /*@ loop assigns i; loop variant sizeof(systems) - i; */
    for (size_t i = 0; i < COUNT_OF(systems); i++)
        if (pegate_machine_bits(machine ^ systems[i]) != 0)
            return machine ^ systems[i];
    return machine;
}

machine_family pegate_machine_family(uint32_t machine)
{
    return (machine_family)row_of_machine(pegate_machine_native(machine)).family;
}

uint64_t pegate_highest_address(const pegate_image *image, uint32_t size)
{
    const bool narrow = image->format == PEGATE_FORMAT_TE
                            ? pegate_machine_bits(image->machine) == 32
                            : image->format == PEGATE_FORMAT_PE32;
    return (narrow ? LARGEST_U32 : LARGEST_U64) - excess32(size, 1);
}

uint32_t pegate_page_size(uint32_t machine)
{
    const bool large = machine == PEGATE_MACHINE_IA64 || machine == PEGATE_MACHINE_ALPHA ||
                       machine == PEGATE_MACHINE_ALPHA64;
    return large ? 2 * SMALLEST_PAGE : SMALLEST_PAGE;
}
