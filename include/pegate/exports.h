/* The export directory. */
#ifndef PEGATE_EXPORTS_H
#define PEGATE_EXPORTS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_export_directory {
    pegate_bytes PEGATE_DLL_MEMBER; /* named `dll`; see base.h */
    uint32_t time_date_stamp;
    uint16_t major_version;
    uint16_t minor_version;
    uint32_t ordinal_base;
    uint32_t slot_count; /* 0 also where the table's RVA is */
    uint32_t name_count; /* likewise */
    uint32_t reserved;
} pegate_export_directory;

typedef struct pegate_export {
    pegate_bytes name;      /* if `is_named` */
    pegate_bytes forwarder; /* if `is_forwarded`: the text at `rva`, which names the real one */
    uint32_t ordinal;
    uint32_t rva;
    bool is_named;
    bool is_forwarded;
} pegate_export;

typedef struct pegate_forwarder {
    pegate_bytes PEGATE_DLL_MEMBER; /* named `dll`; it lacks the ".dll" */
    pegate_bytes name;              /* empty for a forwarder by ordinal */
    uint32_t ordinal;
} pegate_forwarder;

/* Not part of the API. */
typedef struct pegate_internal_exports {
    pegate_internal_table slots, names, indexes, recent;
    uint32_t start, size, ordinal_base, slot_count, name_count, reserved;
} pegate_internal_exports;

/* Over 8 KiB, as a bit for each nameable slot keeps the walk linear. Look-ups need no iterator. */
typedef struct pegate_export_iter {
    pegate_walk walk;
    struct {
        pegate_internal_exports tables;
        uint32_t next_slot, reserved;
        uint8_t named[8192];
    } internal;
} pegate_export_iter;

/* Reads the directory's own fields. PEGATE_ABSENT if there is none. */
PEGATE_API PEGATE_MUST_USE pegate_status
pegate_export_directory_read(const pegate_image *image, pegate_export_directory *directory);

/* Starts a walk over every name, in table order, and then over the slots that have no name. */
PEGATE_API void pegate_export_begin(pegate_export_iter *iter, const pegate_image *image);

/* The next export. An alias comes once for each name. Unused slots, of RVA 0, are skipped. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_export_next(pegate_export_iter *iter,
                                                            pegate_export *symbol);

/*
 * Finds the export whose name is the `length` bytes at `name`, or returns PEGATE_ABSENT. It
 * bisects, as Windows does, and so may miss a name in a table that is not sorted.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_export_find(const pegate_image *image,
                                                            const char *name, size_t length,
                                                            pegate_export *symbol);

/* Finds a slot by its ordinal, or returns PEGATE_ABSENT. It does not look for the slot's names. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_export_find_ordinal(const pegate_image *image,
                                                                    uint32_t ordinal,
                                                                    pegate_export *symbol);

/* Splits "a.b.Name" or "a.#12" at its last dot. PEGATE_ERR_ARGUMENT if it is neither. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_forwarder_split(pegate_bytes text,
                                                                pegate_forwarder *forwarder);

PEGATE_END_DECLS

#endif
