/* The debug directory. */
#ifndef PEGATE_DEBUG_H
#define PEGATE_DEBUG_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

enum { PEGATE_DEBUG_CODEVIEW = 2, PEGATE_DEBUG_EX_DLL_CHARACTERISTICS = 20 };

#define PEGATE_EX_DLL_CET_COMPAT 0x1U

typedef struct pegate_debug {
    uint32_t characteristics;
    uint32_t time_date_stamp;
    uint16_t major_version;
    uint16_t minor_version;
    uint32_t type;
    uint32_t size_of_data;
    uint32_t address_of_raw_data;
    uint32_t pointer_to_raw_data;
    uint32_t offset; /* of this entry in the file */
    /* Data that cannot be read fails only its own entry: it is empty, and this says why. */
    pegate_status data_status;
    uint32_t ex_dll_characteristics; /* for that type */
    pegate_bytes data;
    /* For a CodeView record in the RSDS or NB10 form. */
    pegate_bytes pdb_id; /* the 16-byte GUID, or NB10's 4-byte timestamp; else empty */
    pegate_bytes pdb_path;
    uint32_t pdb_age;
} pegate_debug;

typedef struct pegate_debug_iter {
    pegate_walk walk;
    struct {
        uint64_t end;
    } internal;
} pegate_debug_iter;

/* Starts a walk over the entries. It allows for Borland's and old GenFw's uses of the Size. */
PEGATE_API void pegate_debug_begin(pegate_debug_iter *iter, const pegate_image *image);

/* The next entry. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_debug_next(pegate_debug_iter *iter,
                                                           pegate_debug *entry);

PEGATE_END_DECLS

#endif
