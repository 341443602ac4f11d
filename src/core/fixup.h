/*
 * A fixup is a relocation that has been understood and found safe to apply. Checking and relocating
 * read the table through this one walk, which is why an accepted image loads.
 */
#ifndef PEGATE_CORE_FIXUP_H
#define PEGATE_CORE_FIXUP_H

#include <pegate/relocations.h>

enum { TYPE_PADDING = 0, TYPE_HIGHADJ = 4, TYPE_RISCV_HIGH20 = 5 };

typedef enum {
    FIXUP_NONE,
    FIXUP_HIGH,
    FIXUP_LOW,
    FIXUP_HIGHLOW,
    FIXUP_HIGHADJ,
    FIXUP_DIR64,
    FIXUP_ARM_MOV32,
    FIXUP_THUMB_MOV32,
    FIXUP_RISCV_HIGH20,
    FIXUP_RISCV_LOW12I,
    FIXUP_RISCV_LOW12S,
    FIXUP_LOONGARCH32_MARK_LA,
    FIXUP_LOONGARCH64_MARK_LA,
    FIXUP_IA64_IMM64,
    FIXUP_KINDS
} fixup_kind;

typedef struct {
    uint32_t kind;   /* a fixup_kind */
    uint32_t offset; /* in the loaded image */
} fixup_site;

typedef struct {
    fixup_site site;
    fixup_site partner;           /* for RISC-V's HIGH20: the instruction that has the low bits */
    pegate_relocation relocation; /* the last entry read, also after an error */
} image_fixup;

typedef struct {
    pegate_relocation_iter entries;
    /* RVAs that no fixup may touch. The loader still has to read them, or has already judged them.
     */
    uint32_t headers_end;
    uint32_t table_start;
    uint32_t table_size;
} fixup_iter;

void pegate_fixup_begin(fixup_iter *iter, const pegate_image *image);

/* Fails with one of the PEGATE_ERR_RELOCATION_* statuses. */
pegate_status pegate_fixup_next(fixup_iter *iter, image_fixup *fixup);

/* What `type` means on `machine`. */
fixup_kind pegate_fixup_kind(uint32_t machine, uint32_t type);

#endif
