/* What the library's folders share about an opened file. */
#ifndef PEGATE_CORE_IMAGE_H
#define PEGATE_CORE_IMAGE_H

#include "core/span.h"

#include <pegate/constants.h>
#include <pegate/sections.h>

enum {
    DOS_MAGIC = 0x5a4d,
    DOS_HEADER_SIZE = 64,
    E_LFANEW = 60,
    TE_SIGNATURE = 0x5a56,
    PE_SIGNATURE = 0x4550,
    PE_SIGNATURE_SIZE = 4,
    FILE_HEADER_SIZE = 20,
    DIRECTORY_ENTRY_SIZE = 8,
    SECTION_HEADER_SIZE = 40,
    SYMBOL_SIZE = 18,
    SECTOR_SIZE = 512,
    SMALLEST_PAGE = 4096,
    /* The format's limit. Up to here a table may be in any order, since scanning it is cheap. */
    FEW_SECTIONS = 96
};

enum {
#define PEGATE_FIELD(name, key, formats, offset, size) COUNTED_##name,
#include <pegate/fields.def>
#undef PEGATE_FIELD
    FIELD_COUNT
};

/* pegate_image.internal.flags */
enum {
    IMAGE_BISECTS = 1, /* the sections were surveyed, and ascend without overlap */
    IMAGE_MAPPED = 2   /* the input is the loaded image, not the file */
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

static inline uint32_t pointer_size(const pegate_image *image)
{
    return image->format == PEGATE_FORMAT_PE32_PLUS ? 8 : 4;
}

/* The part of a PE image's optional header that comes before the directories. */
static inline uint32_t fixed_optional_size(const pegate_image *image)
{
    return image->format == PEGATE_FORMAT_PE32_PLUS ? 112 : 96;
}

static inline uint32_t file_u32(const pegate_image *image, uint64_t offset)
{
    return span_u32(image->bytes, offset);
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

/* Where an RVA lies in the loaded image. The two differ only in TE images. */
static inline uint32_t loaded_offset(const pegate_image *image, uint32_t rva)
{
    return excess32(rva, image->internal.origin);
}

/*
 * The first step of opening, on an image that has only its bytes. Even on success it sets
 * `error_offset`: to the count of sections, whose table it leaves unbounded.
 */
pegate_status pegate_open_headers(pegate_image *image);

/* A field or directory that does not exist is all zeros. No field has size 0, no entry offset 0. */
pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id);
pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index);

static inline uint64_t field_value(const pegate_image *image, pegate_field_id id)
{
    return pegate_field_or_zero(image, id).value;
}

/* `stored` is the file's CheckSum field, which must exist. */
uint32_t pegate_checksum_of(const pegate_image *image, pegate_field stored);

/* The bits in an address of `machine`, or 0 if it is unknown. */
uint32_t pegate_machine_bits(uint32_t machine);

/* The machine behind a .NET ReadyToRun value, which mixes in the target system; else `machine`. */
uint32_t pegate_machine_native(uint32_t machine);

uint32_t pegate_page_size(uint32_t machine);

/* The highest address at which `size` bytes fit the image's address space. */
uint64_t pegate_highest_address(const pegate_image *image, uint32_t size);

#endif
