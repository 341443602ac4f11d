/* What only objects have: relocations and line numbers by section, and short import objects. */
#ifndef PEGATE_OBJECT_H
#define PEGATE_OBJECT_H

#include <pegate/sections.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_coff_relocation {
    uint32_t section; /* its index, from 0 */
    uint32_t virtual_address;
    uint32_t symbol_table_index;
    uint16_t type;
} pegate_coff_relocation;

typedef struct pegate_linenumber {
    uint32_t section;
    uint32_t address; /* where `line` is 0, the function's symbol index */
    uint16_t line;
} pegate_linenumber;

/* Not part of the API: the sections that a walk has still to enter. */
typedef struct pegate_internal_sections {
    uint32_t next, end;
} pegate_internal_sections;

typedef struct pegate_coff_relocation_iter {
    pegate_walk walk;
    pegate_internal_sections internal;
} pegate_coff_relocation_iter;

typedef struct pegate_linenumber_iter {
    pegate_walk walk;
    pegate_internal_sections internal;
} pegate_linenumber_iter;

typedef struct pegate_short_import {
    pegate_bytes symbol;
    pegate_bytes PEGATE_DLL_MEMBER; /* named `dll`; see base.h */
    pegate_bytes export_name;       /* for the name type EXPORTAS */
    uint16_t ordinal_or_hint;
    uint16_t type;
    uint16_t name_type;
} pegate_short_import;

/*
 * Starts a walk over one section's relocations or, with PEGATE_NO_SECTION, over every section's.
 * A loaded image has none, and no line numbers.
 */
PEGATE_API void pegate_coff_relocation_begin(pegate_coff_relocation_iter *iter,
                                             const pegate_image *image, uint32_t section);

/* The next relocation. The record that holds an extended count is not one. */
PEGATE_API PEGATE_MUST_USE pegate_status
pegate_coff_relocation_next(pegate_coff_relocation_iter *iter, pegate_coff_relocation *relocation);

/* The same for line numbers. */
PEGATE_API void pegate_linenumber_begin(pegate_linenumber_iter *iter, const pegate_image *image,
                                        uint32_t section);

/* The next line number. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_linenumber_next(pegate_linenumber_iter *iter,
                                                                pegate_linenumber *linenumber);

/* A section's alignment in bytes: 16 where it gives none, and 0 for the one invalid code. */
PEGATE_API PEGATE_MUST_USE uint32_t pegate_section_alignment(const pegate_section_header *header);

/* The section that a linker puts this one in: its name up to any `$`. */
PEGATE_API PEGATE_MUST_USE pegate_bytes pegate_section_group(pegate_bytes name);

/* Reads a short import object. PEGATE_ABSENT for any other format, or PEGATE_ERR_TRUNCATED. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_short_import_read(const pegate_image *image,
                                                                  pegate_short_import *import);

PEGATE_END_DECLS

#endif
