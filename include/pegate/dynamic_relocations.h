/*
 * The load configuration's dynamic value relocations: changes that Windows makes for a reason other
 * than the image's address. Those of ARM64X turn its ARM64 view into its ARM64EC view.
 */
#ifndef PEGATE_DYNAMIC_RELOCATIONS_H
#define PEGATE_DYNAMIC_RELOCATIONS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

enum { PEGATE_DYNAMIC_SYMBOL_ARM64X = 6 };

typedef enum pegate_dynamic_kind {
    PEGATE_DYNAMIC_ZERO_FILL,
    PEGATE_DYNAMIC_VALUE, /* stores `value` */
    PEGATE_DYNAMIC_DELTA, /* adds `value`, which is in two's complement */
    PEGATE_DYNAMIC_GROUP  /* all the entries of another symbol, not decoded: `size` bytes */
} pegate_dynamic_kind;

typedef struct pegate_dynamic_relocation {
    uint64_t symbol;
    uint64_t value;
    pegate_dynamic_kind kind;
    uint32_t rva;
    uint32_t size;   /* of what it changes, in bytes */
    uint32_t offset; /* of the entry, in the file */
} pegate_dynamic_relocation;

typedef struct pegate_dynamic_relocation_iter {
    pegate_walk walk;
    struct {
        uint32_t version, page, block_end, group_end;
    } internal;
} pegate_dynamic_relocation_iter;

/* Starts a walk over the table. The walk fails if the load configuration cannot be read. */
PEGATE_API void pegate_dynamic_relocation_begin(pegate_dynamic_relocation_iter *iter,
                                                const pegate_image *image);

/*
 * The next entry. PEGATE_ERR_TRUNCATED if a record passes what holds it, and
 * PEGATE_ERR_RELOCATION_TYPE for a version of the table or a type of entry that is not known.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_dynamic_relocation_next(
    pegate_dynamic_relocation_iter *iter, pegate_dynamic_relocation *relocation);

PEGATE_END_DECLS

#endif
