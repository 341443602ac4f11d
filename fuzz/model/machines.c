/* The values of Machine. */
#include "model/file.h"

typedef struct {
    uint16_t machine;
    uint8_t bits;
    processor kind;
} machine_row;

static const machine_row machines[] = {
    { 0x8664, 64, CPU_X64 },         { 0x014c, 32, CPU_OTHER },       { 0xaa64, 64, CPU_ARM64 },
    { 0x0160, 32, CPU_MIPS },        { 0x0162, 32, CPU_MIPS },        { 0x0166, 32, CPU_MIPS },
    { 0x0168, 32, CPU_MIPS },        { 0x0169, 32, CPU_MIPS },        { 0x0184, 32, CPU_ALPHA },
    { 0x01a2, 32, CPU_SUPERH },      { 0x01a3, 32, CPU_SUPERH },      { 0x01a4, 32, CPU_SUPERH },
    { 0x01a6, 32, CPU_SUPERH },      { 0x01a8, 64, CPU_OTHER },       { 0x01c0, 32, CPU_ARM },
    { 0x01c2, 32, CPU_ARM },         { 0x01c4, 32, CPU_ARMNT },       { 0x01d3, 32, CPU_OTHER },
    { 0x01f0, 32, CPU_POWERPC },     { 0x01f1, 32, CPU_POWERPC },     { 0x01f2, 32, CPU_OTHER },
    { 0x0200, 64, CPU_IA64 },        { 0x0266, 32, CPU_MIPS },        { 0x0284, 64, CPU_OTHER },
    { 0x0366, 32, CPU_MIPS },        { 0x0466, 32, CPU_MIPS },        { 0x0520, 32, CPU_OTHER },
    { 0x0cef, 32, CPU_OTHER },       { 0x0ebc, 64, CPU_OTHER },       { 0x3a64, 32, CPU_OTHER },
    { 0x5032, 32, CPU_RISCV },       { 0x5064, 64, CPU_RISCV },       { 0x5128, 64, CPU_RISCV },
    { 0x6232, 32, CPU_LOONGARCH32 }, { 0x6264, 64, CPU_LOONGARCH64 }, { 0x9041, 32, CPU_OTHER },
    { 0xa641, 64, CPU_ARM64 },       { 0xa64e, 64, CPU_ARM64 },       { 0xc0ee, 32, CPU_OTHER },
};

static machine_row row_of(uint64_t machine)
{
    /* .NET's ReadyToRun mixes the system in: Windows, Linux, macOS, FreeBSD, NetBSD or SunOS. */
    static const uint16_t systems[] = { 0, 0x7b79, 0x4644, 0xadc4, 0x1993, 0x1992 };

    for (size_t system = 0; system < LENGTH_OF(systems); system++)
        for (size_t i = 0; i < LENGTH_OF(machines); i++)
            if ((machine ^ systems[system]) == machines[i].machine)
                return machines[i];
    return (machine_row){ 0, 64, CPU_UNKNOWN };
}

bool is_native_machine(uint64_t machine)
{
    return machine != 0 && row_of(machine).machine == machine;
}

processor processor_of(uint64_t machine)
{
    return row_of(machine).kind;
}

bool has_32_bit_addresses(uint64_t machine)
{
    return row_of(machine).bits == 32;
}
