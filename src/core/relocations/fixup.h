/*
 * A fixup is a relocation that has been understood and found safe to apply. Checking and relocating
 * read the table through this one walk, which is why an accepted image loads.
 */
#ifndef PEGATE_CORE_RELOCATIONS_FIXUP_H
#define PEGATE_CORE_RELOCATIONS_FIXUP_H

#include <pegate/relocations.h>

typedef enum {
    FIXUP_NONE,
    FIXUP_HIGH,
    FIXUP_LOW,
    FIXUP_HIGHADJ,
    FIXUP_HIGHLOW,
    FIXUP_RISCV_HIGH20,
    FIXUP_RISCV_LOW12I,
    FIXUP_RISCV_LOW12S,
    FIXUP_DIR64,
    FIXUP_ARM_MOV32,
    FIXUP_THUMB_MOV32,
    FIXUP_LOONGARCH32_MARK_LA,
    FIXUP_LOONGARCH64_MARK_LA,
    FIXUP_IA64_IMM64,
    FIXUP_MIPS_JMPADDR,
    FIXUP_MIPS_JMPADDR16
} fixup_kind;

typedef struct {
    pegate_relocation_iter entries;
    pegate_relocation entry; /* the current one or, after an error, the one at fault */
    fixup_kind kind;         /* of that entry */
    uint32_t offset;         /* of its first byte in the loaded image */
    uint32_t previous;       /* the offset of the fixup before */
} fixup_iter;

static inline bool fixup_is_low12(fixup_kind kind)
{
    return kind == FIXUP_RISCV_LOW12I || kind == FIXUP_RISCV_LOW12S;
}

static inline void fixup_begin(fixup_iter *iter, const pegate_image *image)
{
    iter->kind = FIXUP_NONE;
    iter->entry = (pegate_relocation){ .offset = 0 };
    iter->offset = 0;
    pegate_relocation_begin(&iter->entries, image);
}

/*
 * Moves to the next fixup, or fails with a PEGATE_ERR_RELOCATION_*. RISC-V's HIGH20 and LOW12 come
 * only as pairs, in that order, and on two instructions that share no byte.
 */
pegate_status pegate_fixup_next(fixup_iter *iter);

/* The bytes that a fixup may change. */
uint32_t pegate_fixup_size(fixup_kind kind);

/* What `type` means on `machine`. */
fixup_kind pegate_fixup_kind(uint32_t machine, uint32_t type);

#endif
