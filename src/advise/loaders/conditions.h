/* What the rules of more than one loader ask. */
#ifndef PEGATE_ADVISE_LOADERS_CONDITIONS_H
#define PEGATE_ADVISE_LOADERS_CONDITIONS_H

#include "core/relocations/fixup.h"
#include "core/rules/judge.h"

#define FIXUP_BIT(kind) (1U << (kind))
#define PLAIN_FIXUPS                                                                               \
    (FIXUP_BIT(FIXUP_HIGH) | FIXUP_BIT(FIXUP_LOW) | FIXUP_BIT(FIXUP_HIGHLOW) |                     \
     FIXUP_BIT(FIXUP_DIR64))
#define RISCV_FIXUPS                                                                               \
    (FIXUP_BIT(FIXUP_RISCV_HIGH20) | FIXUP_BIT(FIXUP_RISCV_LOW12I) | FIXUP_BIT(FIXUP_RISCV_LOW12S))

/* What firmware can spare of 1 GiB, the memory of the machines that the loaders were run on. */
enum { SPARE_MEMORY = 0x28000000 };

/* A file so large that it needs more has come with a machine that has more. */
static inline uint64_t most_memory(const pegate_image *image)
{
    return larger(SPARE_MEMORY, 2 * (uint64_t)(uint32_t)image->bytes.size);
}

static inline bool machine_is_x86(uint32_t machine)
{
    return machine == PEGATE_MACHINE_I386 || machine == PEGATE_MACHINE_AMD64;
}

static inline bool machine_is_arm32(uint32_t machine)
{
    return machine == PEGATE_MACHINE_ARM || machine == PEGATE_MACHINE_THUMB ||
           machine == PEGATE_MACHINE_ARMNT;
}

/* The format that shim wants of an image for `machine`, or none if it has no such port. */
static inline pegate_format shim_format(uint32_t machine)
{
    if (machine == PEGATE_MACHINE_I386 || machine == PEGATE_MACHINE_THUMB)
        return PEGATE_FORMAT_PE32;
    if (machine == PEGATE_MACHINE_AMD64 || machine == PEGATE_MACHINE_ARM64 ||
        machine == PEGATE_MACHINE_RISCV64)
        return PEGATE_FORMAT_PE32_PLUS;
    return PEGATE_FORMAT_NONE;
}

/* Whether it has the header of x86 Linux's own boot protocol. */
static inline bool has_x86_linux_header(const pegate_image *image)
{
    enum { LINUX_MAGIC_AT = 0x202, LINUX_MAGIC = 0x53726448 /* "HdrS" */ };

    return span_u32(image->bytes, LINUX_MAGIC_AT) == LINUX_MAGIC;
}

/* One number that orders as the version does. */
#define VERSION_OF(major, minor) ((uint64_t)(major) << 16 | (minor))

static inline uint64_t subsystem_version(const pegate_image *image)
{
    return VERSION_OF(field_value(image, PEGATE_FIELD_MAJOR_SUBSYSTEM_VERSION),
                      field_value(image, PEGATE_FIELD_MINOR_SUBSYSTEM_VERSION));
}

/* What a loader finds in the relocation entry's place, if it does not ask whether there is one. */
pegate_directory pegate_relocation_slot(const pegate_image *image);

/* Reads the image as it will lie in memory, before its fixups. */
typedef struct {
    image_part part; /* that was read last */
    bool strayed;    /* out of every part, into memory that no loader clears, so values are noise */
} memory_reader;

/* An integer of up to 4 bytes. */
uint32_t pegate_read_memory(memory_reader *reader, const pegate_image *image, uint64_t rva,
                            uint32_t size);

/* Each of these reports its first case only, and stops at a fault of the table itself. */

/* Reports `rule` for a fixup whose kind is not among the FIXUP_BITs of `kinds`. */
void pegate_expect_fixup_kinds(rule_judge *judge, rule_id rule, uint32_t kinds);

/* Reports `rule` for a block whose page, or `with_entries` any entry even of padding, is not below
 * `end`. */
void pegate_expect_blocks_below(rule_judge *judge, rule_id rule, uint64_t end, bool with_entries);

#endif
