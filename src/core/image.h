/* What the library's folders share about an opened file. */
#ifndef PEGATE_CORE_IMAGE_H
#define PEGATE_CORE_IMAGE_H

#include "core/span.h"

#include <pegate/constants.h>
#include <pegate/sections.h>

enum {
    DOS_MAGIC = 0x5a4d,
    DOS_HEADER_SIZE = 64,
    TE_SIGNATURE = 0x5a56,
    PE_SIGNATURE = 0x4550,
    PE_SIGNATURE_SIZE = 4,
    FILE_HEADER_SIZE = 20,
    DIRECTORY_ENTRY_SIZE = 8,
    SECTION_HEADER_SIZE = 40,
    SECTOR_SIZE = 512,
    SMALLEST_PAGE = 4096,
    /* The format's limit. Up to here a table may be in any order, since scanning it is cheap. */
    FEW_SECTIONS = 96
};

enum {
#define PEGATE_FIELD(name, key) COUNTED_##name,
#include <pegate/fields.def>
#undef PEGATE_FIELD
    FIELD_COUNT
};

/* pegate_image.internal.flags */
enum {
    IMAGE_BISECTS = 1,           /* more than FEW_SECTIONS, ascending and disjoint */
    IMAGE_ROUNDS_RAW_OFFSET = 2, /* read as Windows reads it */
    IMAGE_MAPPED = 4             /* the input is the loaded image, not the file */
};

static inline bool image_is_pe(const pegate_image *image)
{
    return image->format == PEGATE_FORMAT_PE32 || image->format == PEGATE_FORMAT_PE32_PLUS;
}

static inline bool image_is_loadable(const pegate_image *image)
{
    return image_is_pe(image) || image->format == PEGATE_FORMAT_TE;
}

/* Objects of every kind, and archives of them. */
static inline bool image_is_unlinked(const pegate_image *image)
{
    return image->format >= PEGATE_FORMAT_COFF;
}

/* The format's bit in the tables' sets. The three that have no section table share one. */
static inline uint32_t format_bit(const pegate_image *image)
{
    return UINT32_C(1) << smaller((uint32_t)image->format, PEGATE_FORMAT_IMPORT);
}

static inline uint32_t pointer_size(const pegate_image *image)
{
    return image->format == PEGATE_FORMAT_PE32_PLUS ? 8 : 4;
}

static inline bool image_is_mapped(const pegate_image *image)
{
    return (image->internal.flags & IMAGE_MAPPED) != 0;
}

/* Only a DOS header can push the signature, and so the file header, further in. */
static inline bool image_has_dos_header(const pegate_image *image)
{
    return image->internal.header > PE_SIGNATURE_SIZE;
}

static inline bool image_is_efi(const pegate_image *image)
{
    return image->subsystem >= PEGATE_SUBSYSTEM_EFI_APPLICATION &&
           image->subsystem <= PEGATE_SUBSYSTEM_EFI_ROM;
}

/* With `index` equal to the count, the end of the table. pegate_open saw it all in the file. */
static inline uint32_t section_header_offset(const pegate_image *image, uint32_t index)
{
    return (uint32_t)wide_index(image->internal.sections, index, SECTION_HEADER_SIZE);
}

/* The RVA at which the loaded headers end. Windows enlarges them to hold the section table. */
static inline uint64_t headers_end(const pegate_image *image)
{
    const uint32_t table_end = section_header_offset(image, image->section_count);
    return larger(image->size_of_headers, wide_add(image->internal.origin, table_end));
}

/* A field or directory that does not exist is all zeros. No field has size 0, no entry offset 0. */
pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id);
pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index);

static inline uint64_t field_value(const pegate_image *image, pegate_field_id id)
{
    return pegate_field_or_zero(image, id).value;
}

/* For a file that has the CheckSum field. */
uint32_t pegate_checksum_of(const pegate_image *image);

/* The bits in an address of `machine`, or 0 if it is unknown. */
uint32_t pegate_machine_bits(uint32_t machine);

/* The machine behind a .NET ReadyToRun value, which mixes in the target system; else `machine`. */
uint32_t pegate_machine_native(uint32_t machine);

/* The highest address that the image can be given. */
uint64_t pegate_address_limit(const pegate_image *image);

#endif
