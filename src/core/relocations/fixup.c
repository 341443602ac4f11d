#include "core/relocations/fixup.h"
#include "core/image/machine.h"
#include "core/image/walk.h"

enum { IA64_BUNDLE_SIZE = 16, RISCV_INSTRUCTION_SIZE = 4, TYPE_RISCV_HIGH20 = 5 };

/*
 * The specification's table of base relocation types: what each number means on which machines. A
 * number that does not depend on the machine is under FAMILY_OTHER.
 */
static const struct {
    uint8_t family;
    uint8_t type;
    uint8_t kind;
} fixup_types[] UNPADDED = {
    { FAMILY_OTHER, 10, FIXUP_DIR64 },
    { FAMILY_OTHER, 3, FIXUP_HIGHLOW },
    { FAMILY_OTHER, 1, FIXUP_HIGH },
    { FAMILY_OTHER, 2, FIXUP_LOW },
    { FAMILY_OTHER, 4, FIXUP_HIGHADJ },
    { FAMILY_ARM, 5, FIXUP_ARM_MOV32 },
    { FAMILY_ARM, 7, FIXUP_THUMB_MOV32 },
    { FAMILY_RISCV, 5, FIXUP_RISCV_HIGH20 },
    { FAMILY_RISCV, 7, FIXUP_RISCV_LOW12I },
    { FAMILY_RISCV, 8, FIXUP_RISCV_LOW12S },
    { FAMILY_LOONGARCH32, 8, FIXUP_LOONGARCH32_MARK_LA },
    { FAMILY_LOONGARCH64, 8, FIXUP_LOONGARCH64_MARK_LA },
    { FAMILY_IA64, 9, FIXUP_IA64_IMM64 },
    { FAMILY_MIPS, 5, FIXUP_MIPS_JMPADDR },
    { FAMILY_MIPS, 9, FIXUP_MIPS_JMPADDR16 },
};

static bool depends_on_machine(uint32_t type)
{
    return type == 5 || type == 7 || type == 8 || type == 9;
}

fixup_kind pegate_fixup_kind(uint32_t machine, uint32_t type)
{
    const machine_family family =
        depends_on_machine(type) ? pegate_machine_family(machine) : FAMILY_OTHER;

    /*@ loop assigns i; loop variant sizeof(fixup_types) - i; */
    for (size_t i = 0; i < COUNT_OF(fixup_types); i++)
        if (fixup_types[i].type == type && fixup_types[i].family == family)
            return (fixup_kind)fixup_types[i].kind;
    return FIXUP_NONE;
}

/* Each must hold all the fields of its kind in load/layouts.c. */
uint32_t pegate_fixup_size(fixup_kind kind)
{
    switch (kind) {
    case FIXUP_HIGH:
    case FIXUP_LOW:
    case FIXUP_HIGHADJ:
        return 2;
    case FIXUP_HIGHLOW:
    case FIXUP_RISCV_HIGH20:
    case FIXUP_RISCV_LOW12I:
    case FIXUP_RISCV_LOW12S:
    case FIXUP_MIPS_JMPADDR:
    case FIXUP_MIPS_JMPADDR16:
        return 4;
    case FIXUP_DIR64:
    case FIXUP_ARM_MOV32:
    case FIXUP_THUMB_MOV32:
    case FIXUP_LOONGARCH32_MARK_LA:
        return 8;
    case FIXUP_LOONGARCH64_MARK_LA:
    case FIXUP_IA64_IMM64:
    default:
        return 16;
    }
}

/* Whether all the bytes that the current entry changes may be changed. */
static pegate_status place_entry(fixup_iter *iter)
{
    const pegate_image *image = iter->entries.walk.internal.image;
    const pegate_internal_table *table = &iter->entries.walk.internal.table;
    const uint32_t type = iter->entry.type;
    const fixup_kind kind = pegate_fixup_kind(image->machine, type);
    const uint32_t rva =
        iter->entry.rva - (kind == FIXUP_IA64_IMM64 ? iter->entry.rva % IA64_BUNDLE_SIZE : 0);
    const uint64_t end = wide_add(rva, pegate_fixup_size(kind));

    if (kind == FIXUP_NONE)
        return depends_on_machine(type) ? PEGATE_ERR_RELOCATION_MACHINE
                                        : PEGATE_ERR_RELOCATION_TYPE;
    if (end > image->size_of_image)
        return PEGATE_ERR_RELOCATION_TARGET;
    /* The loader has already judged the headers, and still has to read the table. */
    if (rva < image->internal.headers_end ||
        ranges_overlap(rva, end, table->rva, wide_add(table->rva, table->extent)))
        return PEGATE_ERR_RELOCATION_PROTECTED;
    iter->kind = kind;
    iter->previous = iter->offset;
    iter->offset = rva - image->internal.origin;
    return PEGATE_OK;
}

/* Whether the current entry is the low part for the one before: another instruction, that is. */
static bool completes_pair(const fixup_iter *iter)
{
    return fixup_is_low12(iter->kind) &&
           !ranges_overlap(iter->previous, wide_add(iter->previous, RISCV_INSTRUCTION_SIZE),
                           iter->offset, wide_add(iter->offset, RISCV_INSTRUCTION_SIZE));
}

pegate_status pegate_fixup_next(fixup_iter *iter)
{
    pegate_walk *walk = &iter->entries.walk;
    const bool after_high20 = iter->kind == FIXUP_RISCV_HIGH20;
    const uint32_t entry_before = iter->entry.offset;

    iter->kind = FIXUP_NONE;
    if (pegate_relocation_next(&iter->entries, &iter->entry) == PEGATE_OK) {
        walk->status = place_entry(iter);
        walk->error_offset = iter->entry.offset;
    }
    if (!walk_ok(walk) && walk->status != PEGATE_END)
        return walk->status;
    if (after_high20 && !completes_pair(iter)) {
        /* The entry at fault is the one before, also at the table's end. */
        walk->status = PEGATE_ERR_RELOCATION_PAIR;
        walk->error_offset = entry_before;
        iter->entry.type = TYPE_RISCV_HIGH20; /* for the finding, which names the type */
    } else if (!after_high20 && fixup_is_low12(iter->kind)) {
        walk->status = PEGATE_ERR_RELOCATION_PAIR;
    }
    return walk->status;
}
