/* The tables that are plain lists of addresses. One iterator reads them all. */
#ifndef PEGATE_ADDRESSES_H
#define PEGATE_ADDRESSES_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_address_table {
    PEGATE_ADDRESSES_IAT,           /* the IAT directory's slots, as they stand */
    PEGATE_ADDRESSES_TLS_CALLBACKS, /* VAs */
    PEGATE_ADDRESSES_SE_HANDLERS,   /* RVAs, as are those below */
    PEGATE_ADDRESSES_GUARD_FUNCTIONS,
    PEGATE_ADDRESSES_GUARD_IAT_ENTRIES,
    PEGATE_ADDRESSES_GUARD_LONG_JUMPS,
    PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS
} pegate_address_table;

typedef struct pegate_address {
    uint64_t value;
    uint32_t entry_rva; /* where the value is stored */
    uint32_t flags;     /* the byte after a guard table's RVA, if its entries have one */
} pegate_address;

typedef struct pegate_address_iter {
    pegate_walk walk;
    struct {
        uint64_t count;
        uint32_t width, stride, ends_at_zero, reserved;
    } internal;
} pegate_address_iter;

/* Starts a walk over one of the tables. */
PEGATE_API void pegate_address_begin(pegate_address_iter *iter, const pegate_image *image,
                                     pegate_address_table table);

/* The next address. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_address_next(pegate_address_iter *iter,
                                                             pegate_address *address);

PEGATE_END_DECLS

#endif
