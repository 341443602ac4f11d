/*
 * What is known of an opened file, from the copies that pegate_open made.
 *
 * A TE image is a PE image whose first bytes were cut off. Its RVAs and raw pointers still count
 * from the old start, so they lie `internal.origin` bytes too high. In any other format that is 0.
 */
#ifndef PEGATE_CORE_IMAGE_IMAGE_H
#define PEGATE_CORE_IMAGE_IMAGE_H

#include "core/span/span.h"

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
    CERTIFICATE_HEADER_SIZE = 8,
    CERTIFICATE_ALIGNMENT = 8,
    WINDOWS_SECTOR = 512,
    SMALLEST_PAGE = 4096,
    /* The format's limit. Up to here a table may be in any order, since scanning it is cheap. */
    FEW_SECTIONS = 96
};

enum { PE32_MAGIC = 0x10b, PE32_PLUS_MAGIC = 0x20b, ROM_MAGIC = 0x107 };

/* A block of base relocations: its page, its size, and entries of a type above a 12-bit offset. */
enum { BLOCK_SIZE_AT = 4, BLOCK_HEADER_SIZE = 8, BLOCK_ENTRY_SIZE = 2, BLOCK_OFFSET_MASK = 0xfff };

/* Sets of formats, for the tables of fields and of rules. */
enum {
    IN_PE32 = 0x01,
    IN_PE32_PLUS = 0x02,
    IN_ROM = 0x04,
    IN_TE = 0x08,
    IN_COFF = 0x10,
    IN_BIGOBJ = 0x20,
    IN_ANONYMOUS = 0x40, /* short imports too */
    IN_ARCHIVE = 0x80,

    IN_PE = IN_PE32 | IN_PE32_PLUS,
    IN_PE_OR_ROM = IN_PE | IN_ROM,
    IN_IMAGE = IN_PE | IN_TE,
    IN_OBJECT = IN_COFF | IN_BIGOBJ,
    IN_UNLINKED = IN_OBJECT | IN_ANONYMOUS | IN_ARCHIVE,
    IN_NOT_IMAGE = IN_ROM | IN_UNLINKED,
    IN_ANY = IN_IMAGE | IN_NOT_IMAGE
};

/* pegate_image.internal.flags */
enum {
    IMAGE_BISECTS = 1, /* the sections were surveyed, and ascend without overlap */
    IMAGE_MAPPED = 2,  /* the input is the loaded image, not the file */
    IMAGE_ROUNDS = 4   /* raw data is read from the start of its sector, as Windows reads it */
};

/* Whether the file's format is in a set of IN_ bits. */
bool pegate_format_in(const pegate_image *image, uint32_t formats);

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
    return pegate_format_in(image, IN_UNLINKED);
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

/* 0 outside the file. */
uint32_t pegate_file_u32(const pegate_image *image, uint64_t offset);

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

#endif
