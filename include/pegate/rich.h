/* The Rich header: the list of tools that Microsoft's linker hides in the DOS stub. */
#ifndef PEGATE_RICH_H
#define PEGATE_RICH_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_rich {
    uint32_t offset; /* in the file */
    uint32_t size;
    uint32_t key;
} pegate_rich;

typedef struct pegate_rich_entry {
    uint16_t product;
    uint16_t build;
    uint32_t count;
} pegate_rich_entry;

typedef struct pegate_rich_entry_iter {
    pegate_walk walk;
    struct {
        uint32_t key, reserved;
    } internal;
} pegate_rich_entry_iter;

/* Finds the header. PEGATE_ABSENT unless both its ends are there. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rich_read(const pegate_image *image,
                                                          pegate_rich *rich);

/* Starts a walk over its entries. */
PEGATE_API void pegate_rich_entry_begin(pegate_rich_entry_iter *iter, const pegate_image *image);

/* The next entry, decoded. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rich_entry_next(pegate_rich_entry_iter *iter,
                                                                pegate_rich_entry *entry);

PEGATE_END_DECLS

#endif
