/* Base relocations, as the file lists them. pegate_load applies them; this is for looking. */
#ifndef PEGATE_RELOCATIONS_H
#define PEGATE_RELOCATIONS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_relocation {
    uint32_t rva;
    uint32_t offset; /* of the entry in the file */
    uint16_t type;   /* 1 to 15; what 5, 7, 8 and 9 mean depends on the machine */
    uint16_t low;    /* for HIGHADJ, the low half that its second slot holds */
} pegate_relocation;

typedef struct pegate_relocation_iter {
    pegate_walk walk;
    struct {
        uint32_t page;
        uint32_t block_end;
        uint32_t terminator; /* the file offset of a last SizeOfBlock of 0, if there was one */
        uint32_t reserved;
    } internal;
} pegate_relocation_iter;

/* Starts a walk over exactly the directory's Size, which must lie in one section's raw data. */
PEGATE_API void pegate_relocation_begin(pegate_relocation_iter *iter, const pegate_image *image);

/*
 * The next entry, skipping padding. Types and targets are as stored: pegate_check judges them.
 * A SizeOfBlock of 0 with only zeros after it ends the walk. Fails with
 * PEGATE_ERR_RELOCATION_TABLE, _BLOCK, _PAIR (HIGHADJ without its second slot) or _TARGET (an RVA
 * that passes 4 GiB).
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_relocation_next(pegate_relocation_iter *iter,
                                                                pegate_relocation *relocation);

PEGATE_END_DECLS

#endif
