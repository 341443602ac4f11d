/* Imports, delay imports and bound imports. */
#ifndef PEGATE_IMPORTS_H
#define PEGATE_IMPORTS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_import {
    pegate_bytes PEGATE_DLL_MEMBER; /* named `dll`; see base.h */
    uint32_t iat_rva;
    uint32_t name_table_rva; /* 0 if the names are read through the IAT */
    uint32_t time_date_stamp;
    uint32_t module_handle_rva; /* of a delay import */
} pegate_import;

typedef struct pegate_import_symbol {
    pegate_bytes name; /* unless `by_ordinal` */
    uint32_t iat_rva; /* of the slot that a loader fills; pegate does not check that it is mapped */
    uint16_t hint;
    uint16_t ordinal; /* if `by_ordinal` */
    bool by_ordinal;
} pegate_import_symbol;

typedef struct pegate_import_iter {
    pegate_walk walk;
    struct {
        pegate_internal_table thunks, recent;
        uint64_t base; /* to subtract from the current DLL's addresses */
        uint32_t delayed, in_dll, iat_rva, thunk;
    } internal;
} pegate_import_iter;

typedef struct pegate_bound_import {
    pegate_bytes PEGATE_DLL_MEMBER; /* named `dll`; see base.h */
    uint32_t time_date_stamp;
    uint16_t name_offset;
    uint16_t forwarder_count; /* of the entries after this one, which have `is_forwarder` */
    bool is_forwarder;
} pegate_bound_import;

typedef struct pegate_bound_import_iter {
    pegate_walk walk;
    struct {
        uint32_t forwarders_left, reserved;
    } internal;
} pegate_bound_import_iter;

/* Starts a walk over the imported DLLs. */
PEGATE_API void pegate_import_begin(pegate_import_iter *iter, const pegate_image *image);

/* The same for delay imports. Addresses in the old form, as VAs, come back as RVAs. */
PEGATE_API void pegate_delay_import_begin(pegate_import_iter *iter, const pegate_image *image);

/* The next DLL. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_import_next(pegate_import_iter *iter,
                                                            pegate_import *import);

/*
 * The current DLL's next symbol. PEGATE_END here ends only that DLL, while an error ends the walk.
 * Both levels share one iterator so that they share one work limit.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_import_symbol_next(pegate_import_iter *iter,
                                                                   pegate_import_symbol *symbol);

/* Starts a walk over the bound imports. */
PEGATE_API void pegate_bound_import_begin(pegate_bound_import_iter *iter,
                                          const pegate_image *image);

/* The next bound DLL, or the next DLL that it forwards to. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_bound_import_next(pegate_bound_import_iter *iter,
                                                                  pegate_bound_import *import);

PEGATE_END_DECLS

#endif
