/* The names of the relocation types of objects. */
#include "names/tables.h"

#include <pegate/constants.h>

enum { X86, X64, ARM, ARM64, FAMILIES, TYPES = 23 };

static const char type_names[FAMILIES][TYPES][16] = {
    [X86] = { [0] = "ABSOLUTE",
              [1] = "DIR16",
              [2] = "REL16",
              [6] = "DIR32",
              [7] = "DIR32NB",
              [9] = "SEG12",
              [10] = "SECTION",
              [11] = "SECREL",
              [12] = "TOKEN",
              [13] = "SECREL7",
              [20] = "REL32" },
    [X64] = { [0] = "ABSOLUTE",
              [1] = "ADDR64",
              [2] = "ADDR32",
              [3] = "ADDR32NB",
              [4] = "REL32",
              [5] = "REL32_1",
              [6] = "REL32_2",
              [7] = "REL32_3",
              [8] = "REL32_4",
              [9] = "REL32_5",
              [10] = "SECTION",
              [11] = "SECREL",
              [12] = "SECREL7",
              [13] = "TOKEN",
              [14] = "SREL32",
              [15] = "PAIR",
              [16] = "SSPAN32" },
    [ARM] = { [0] = "ABSOLUTE",
              [1] = "ADDR32",
              [2] = "ADDR32NB",
              [3] = "BRANCH24",
              [4] = "BRANCH11",
              [5] = "TOKEN",
              [8] = "BLX24",
              [9] = "BLX11",
              [10] = "REL32",
              [14] = "SECTION",
              [15] = "SECREL",
              [16] = "MOV32A",
              [17] = "MOV32T",
              [18] = "BRANCH20T",
              [20] = "BRANCH24T",
              [21] = "BLX23T",
              [22] = "PAIR" },
    [ARM64] = { [0] = "ABSOLUTE",
                [1] = "ADDR32",
                [2] = "ADDR32NB",
                [3] = "BRANCH26",
                [4] = "PAGEBASE_REL21",
                [5] = "REL21",
                [6] = "PAGEOFFSET_12A",
                [7] = "PAGEOFFSET_12L",
                [8] = "SECREL",
                [9] = "SECREL_LOW12A",
                [10] = "SECREL_HIGH12A",
                [11] = "SECREL_LOW12L",
                [12] = "TOKEN",
                [13] = "SECTION",
                [14] = "ADDR64",
                [15] = "BRANCH19",
                [16] = "BRANCH14",
                [17] = "REL32" },
};

const char *pegate_coff_relocation_name(uint32_t machine, uint32_t type)
{
    static const struct {
        uint16_t machine, family;
    } machines[] = {
        { .machine = PEGATE_MACHINE_I386, .family = X86 },
        { .machine = PEGATE_MACHINE_AMD64, .family = X64 },
        { .machine = PEGATE_MACHINE_ARM, .family = ARM },
        { .machine = PEGATE_MACHINE_THUMB, .family = ARM },
        { .machine = PEGATE_MACHINE_ARMNT, .family = ARM },
        { .machine = PEGATE_MACHINE_ARM64, .family = ARM64 },
        { .machine = PEGATE_MACHINE_ARM64EC, .family = ARM64 },
        { .machine = PEGATE_MACHINE_ARM64X, .family = ARM64 },
    };

    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        if (machines[i].machine == machine && type < TYPES) {
            const char *name = type_names[machines[i].family][type];
            return name[0] != '\0' ? name : NULL;
        }
    }
    return NULL;
}
