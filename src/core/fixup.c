#include "core/fixup.h"
#include "core/walk.h"

enum { IA64_BUNDLE_SIZE = 16, TYPE_RISCV_HIGH20 = 5 };

static bool depends_on_machine(uint32_t type)
{
    return type == 5 || (type >= 7 && type <= 9);
}

fixup_kind pegate_fixup_kind(uint32_t machine, uint32_t type)
{
    static const uint8_t on_any_machine[] UNPADDED = {
        [1] = FIXUP_HIGH, FIXUP_LOW, FIXUP_HIGHLOW, FIXUP_HIGHADJ, [10] = FIXUP_DIR64
    };
    static const struct {
        uint16_t machine;
        uint8_t kinds[4]; /* of types 5, 7, 8 and 9 */
    } by_machine[] UNPADDED = {
        { PEGATE_MACHINE_ARM, { FIXUP_ARM_MOV32, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_THUMB, { FIXUP_ARM_MOV32, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_ARMNT, { FIXUP_ARM_MOV32, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_RISCV32, { FIXUP_RISCV_HIGH20, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_RISCV64, { FIXUP_RISCV_HIGH20, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_RISCV128, { FIXUP_RISCV_HIGH20, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_LOONGARCH32, { 0, 0, FIXUP_LOONGARCH32_MARK_LA } },
        { PEGATE_MACHINE_LOONGARCH64, { 0, 0, FIXUP_LOONGARCH64_MARK_LA } },
        { PEGATE_MACHINE_IA64, { 0, 0, 0, FIXUP_IA64_IMM64 } },
    };

    if (!depends_on_machine(type))
        return (fixup_kind)(type < sizeof on_any_machine ? on_any_machine[type] : 0);
    /*@ loop assigns i; loop variant sizeof(by_machine) - i; */
    for (size_t i = 0; i < sizeof by_machine / sizeof by_machine[0]; i++)
        if (by_machine[i].machine == machine)
            return (fixup_kind)by_machine[i].kinds[excess32(type, 6)];
    return FIXUP_NONE;
}

static uint32_t fixup_size(fixup_kind kind)
{
    if (kind >= FIXUP_DIR64)
        return kind >= FIXUP_LOONGARCH64_MARK_LA ? 16 : 8;
    return kind >= FIXUP_HIGHLOW ? 4 : 2;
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
    const uint64_t end = wide_add(rva, fixup_size(kind));

    if (kind == FIXUP_NONE)
        return depends_on_machine(type) ? PEGATE_ERR_RELOCATION_MACHINE
                                        : PEGATE_ERR_RELOCATION_TYPE;
    if (end > image->size_of_image)
        return PEGATE_ERR_RELOCATION_TARGET;
    /* The loader has already judged the headers, and still has to read the table. */
    if (rva < image->internal.headers_end ||
        (end > table->rva && rva < wide_add(table->rva, table->extent)))
        return PEGATE_ERR_RELOCATION_PROTECTED;
    iter->kind = kind;
    iter->previous = iter->offset;
    iter->offset = rva - image->internal.origin;
    return PEGATE_OK;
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
    /* For half a pair, even the table's end is an error. */
    if (fixup_is_low12(iter->kind) != after_high20 &&
        (walk->status == PEGATE_OK || walk->status == PEGATE_END)) {
        walk->status = PEGATE_ERR_RELOCATION_PAIR;
        if (after_high20) {
            iter->entry.type = TYPE_RISCV_HIGH20;
            walk->error_offset = entry_before;
        }
    }
    return walk->status;
}
