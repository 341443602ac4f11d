#include "core/fixup.h"
#include "core/walk.h"

enum { IA64_BUNDLE_SIZE = 16 };

fixup_kind pegate_fixup_kind(uint32_t machine, uint32_t type)
{
    static const uint8_t on_any_machine[] = {
        [1] = FIXUP_HIGH, FIXUP_LOW, FIXUP_HIGHLOW, FIXUP_HIGHADJ, [10] = FIXUP_DIR64
    };
    static const struct {
        uint16_t machine;
        uint8_t kinds[5]; /* of types 5 to 9 */
    } by_machine[] = {
        { PEGATE_MACHINE_ARM, { FIXUP_ARM_MOV32, 0, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_THUMB, { FIXUP_ARM_MOV32, 0, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_ARMNT, { FIXUP_ARM_MOV32, 0, FIXUP_THUMB_MOV32 } },
        { PEGATE_MACHINE_RISCV32,
          { FIXUP_RISCV_HIGH20, 0, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_RISCV64,
          { FIXUP_RISCV_HIGH20, 0, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_RISCV128,
          { FIXUP_RISCV_HIGH20, 0, FIXUP_RISCV_LOW12I, FIXUP_RISCV_LOW12S } },
        { PEGATE_MACHINE_LOONGARCH32, { 0, 0, 0, FIXUP_LOONGARCH32_MARK_LA } },
        { PEGATE_MACHINE_LOONGARCH64, { 0, 0, 0, FIXUP_LOONGARCH64_MARK_LA } },
        { PEGATE_MACHINE_IA64, { 0, 0, 0, 0, FIXUP_IA64_IMM64 } },
    };

    if (type < 5 || type > 9)
        return (fixup_kind)(type < sizeof on_any_machine ? on_any_machine[type] : 0);
    /*@ loop assigns i; loop variant sizeof(by_machine) - i; */
    for (size_t i = 0; i < sizeof by_machine / sizeof by_machine[0]; i++)
        if (by_machine[i].machine == machine)
            return (fixup_kind)by_machine[i].kinds[type - 5];
    return FIXUP_NONE;
}

static uint32_t fixup_size(fixup_kind kind)
{
    static const uint8_t sizes[FIXUP_KINDS] = {
        [FIXUP_HIGH] = 2,
        [FIXUP_LOW] = 2,
        [FIXUP_HIGHLOW] = 4,
        [FIXUP_HIGHADJ] = 2,
        [FIXUP_DIR64] = 8,
        [FIXUP_ARM_MOV32] = 8,
        [FIXUP_THUMB_MOV32] = 8,
        [FIXUP_RISCV_HIGH20] = 4,
        [FIXUP_RISCV_LOW12I] = 4,
        [FIXUP_RISCV_LOW12S] = 4,
        [FIXUP_LOONGARCH32_MARK_LA] = 8,
        [FIXUP_LOONGARCH64_MARK_LA] = 16,
        [FIXUP_IA64_IMM64] = IA64_BUNDLE_SIZE,
    };

    return sizes[(uint32_t)kind % FIXUP_KINDS];
}

void pegate_fixup_begin(fixup_iter *iter, const pegate_image *image)
{
    const pegate_directory entry =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);

    pegate_relocation_begin(&iter->entries, image);
    iter->headers_end = (uint32_t)smaller(headers_end(image), UINT32_MAX);
    iter->table_start = entry.virtual_address;
    iter->table_size = entry.size;
    /* Loading writes ImageBase, which must not be part of the table. */
    if (entry.size != 0 && entry.virtual_address < iter->headers_end)
        walk_stop(&iter->entries.walk, PEGATE_ERR_RELOCATION_TABLE, entry.offset);
}

/* Reads the next entry, and stops the walk unless all the bytes that it changes may be changed. */
static fixup_site next_site(fixup_iter *iter, pegate_relocation *entry)
{
    pegate_walk *walk = &iter->entries.walk;
    const pegate_image *image = walk->internal.image;

    if (pegate_relocation_next(&iter->entries, entry) != PEGATE_OK)
        return (fixup_site){ FIXUP_NONE, 0 };
    const fixup_kind kind = pegate_fixup_kind(image->machine, entry->type);
    const uint32_t rva =
        entry->rva - (kind == FIXUP_IA64_IMM64 ? entry->rva % IA64_BUNDLE_SIZE : 0);
    const uint64_t end = wide_add(rva, fixup_size(kind));

    if (kind == FIXUP_NONE)
        walk_stop(walk,
                  entry->type == 6 || entry->type > 10 ? PEGATE_ERR_RELOCATION_TYPE
                                                       : PEGATE_ERR_RELOCATION_MACHINE,
                  entry->offset);
    else if (end > image->size_of_image)
        walk_stop(walk, PEGATE_ERR_RELOCATION_TARGET, entry->offset);
    else if (rva < iter->headers_end ||
             (end > iter->table_start && rva < wide_add(iter->table_start, iter->table_size)))
        walk_stop(walk, PEGATE_ERR_RELOCATION_PROTECTED, entry->offset);
    return (fixup_site){ (uint32_t)kind, (uint32_t)excess(rva, image->internal.origin) };
}

static bool is_low12(fixup_site site)
{
    return site.kind == FIXUP_RISCV_LOW12I || site.kind == FIXUP_RISCV_LOW12S;
}

/* RISC-V's HIGH20 needs the entry after it. Here even the table's end is an error. */
static fixup_site next_partner(fixup_iter *iter, pegate_relocation *entry)
{
    pegate_walk *walk = &iter->entries.walk;
    const uint32_t offset = entry->offset;
    const fixup_site partner = next_site(iter, entry);

    if (!is_low12(partner) && (walk->status == PEGATE_OK || walk->status == PEGATE_END)) {
        entry->type = TYPE_RISCV_HIGH20;
        walk->status = PEGATE_ERR_RELOCATION_PAIR;
        walk->error_offset = offset;
    }
    return partner;
}

pegate_status pegate_fixup_next(fixup_iter *iter, image_fixup *fixup)
{
    pegate_walk *walk = &iter->entries.walk;
    const fixup_site site = next_site(iter, &fixup->relocation);

    fixup->site.kind = site.kind;
    fixup->site.offset = site.offset;
    if (is_low12(site))
        return walk_stop(walk, PEGATE_ERR_RELOCATION_PAIR, fixup->relocation.offset);
    if (site.kind == FIXUP_RISCV_HIGH20) {
        const fixup_site partner = next_partner(iter, &fixup->relocation);
        fixup->partner.kind = partner.kind;
        fixup->partner.offset = partner.offset;
    }
    return walk->status;
}
