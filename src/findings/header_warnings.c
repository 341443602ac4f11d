/* The warnings on the headers, the directory entries and each section header. */
#include "findings/warnings.h"

enum {
    FILE_FLAGS_OBSOLETE = 0x80d0,
    DLL_FLAGS_RESERVED = 0x001f,
    /* One bit for each of 0-3, 5, 7-14, 16 and 17. */
    KNOWN_SUBSYSTEMS = 0x37faf,
    LAST_SUBSYSTEM = 17,
    LARGEST_FILE_ALIGNMENT = 0x10000,
    /* Those whose entries give no range of the loaded image. */
    UNLOADED_DIRECTORIES = 1 << PEGATE_DIRECTORY_CERTIFICATE | 1 << PEGATE_DIRECTORY_ARCHITECTURE |
                           1 << PEGATE_DIRECTORY_GLOBAL_POINTER,
    /* NO_PAD, LNK_INFO, LNK_REMOVE, LNK_COMDAT, the alignment code and LNK_NRELOC_OVFL */
    SECTION_FLAGS_OBJECT_ONLY = 0x01f01a08,
    /* The low type bits, LNK_OTHER, and MEM_PURGEABLE, _LOCKED and _PRELOAD among unnamed ones */
    SECTION_FLAGS_RESERVED = 0x000f2517
};

static void warn_file_header(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    if (image->machine != 0 && pegate_machine_bits(pegate_machine_native(image->machine)) == 0)
        REPORT(judge, MACHINE_UNKNOWN, image->machine);
    EXPECT(judge, FILE_FLAGS_OBSOLETE, image->characteristics, FILE_FLAGS_OBSOLETE);
    EXPECT(judge, RELOCS_STRIPPED, image->characteristics, PEGATE_FILE_RELOCS_STRIPPED);
    EXPECT(judge, OBJECT_OPTIONAL_HEADER, field_value(image, PEGATE_FIELD_SIZE_OF_OPTIONAL_HEADER),
           0);
}

static void warn_optional_header(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t alignment = image->file_alignment;
    /* Below a page the two alignments have to be equal, however small that makes this one. */
    const uint32_t least = alignment == image->section_alignment ? 0 : SECTOR_SIZE;

    EXPECT(judge, DIRECTORY_COUNT_MIN, field_value(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES),
           PEGATE_DIRECTORY_BASE_RELOCATION + 1);
    EXPECT(judge, FILE_ALIGNMENT_RANGE, alignment,
           larger(least, smaller(alignment, LARGEST_FILE_ALIGNMENT)));
    if (image->subsystem > LAST_SUBSYSTEM ||
        ((uint32_t)KNOWN_SUBSYSTEMS >> image->subsystem & 1) == 0)
        REPORT(judge, SUBSYSTEM_UNKNOWN, image->subsystem);
    if (!image_is_efi(image))
        REPORT(judge, SUBSYSTEM_NOT_EFI, image->subsystem);
    EXPECT(judge, DLL_FLAGS_RESERVED, image->dll_characteristics, DLL_FLAGS_RESERVED);
    EXPECT(judge, STACK_COMMIT, field_value(image, PEGATE_FIELD_SIZE_OF_STACK_COMMIT),
           field_value(image, PEGATE_FIELD_SIZE_OF_STACK_RESERVE));
    EXPECT(judge, HEAP_COMMIT, field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_COMMIT),
           field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_RESERVE));
}

static void warn_directory(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);

    judge->record = entry.offset;
    if (entry.size != 0 && (UNLOADED_DIRECTORIES >> index % 32 & 1) == 0)
        EXPECT(judge, DIRECTORY_OUTSIDE_IMAGE, wide_add(entry.virtual_address, entry.size),
               judge->image->size_of_image);
}

void pegate_warn_headers(rule_judge *judge)
{
    warn_file_header(judge);
    warn_optional_header(judge);
    /*@ loop invariant image_ok(judge->image);
        loop assigns i, VERDICT(judge); loop variant PEGATE_DIRECTORY_RESERVED - i; */
    for (uint32_t i = 0; i < PEGATE_DIRECTORY_RESERVED; i++)
        warn_directory(judge, i);
}

void pegate_warn_section(rule_judge *judge, uint32_t index)
{
    const pegate_bytes header = section_header_bytes(judge->image, index);
    const uint32_t flags = span_u32(header, SECTION_FLAGS);

    if (span_u32(header, SECTION_RAW_SIZE) != 0 && judge->image->section_alignment >= SMALLEST_PAGE)
        EXPECT(judge, RAW_OFFSET_AMBIGUOUS, span_u32(header, SECTION_RAW_POINTER), SECTOR_SIZE);
    EXPECT(judge, VIRTUAL_SIZE_ZERO, span_u32(header, SECTION_VIRTUAL_SIZE), 1);
    EXPECT(judge, OBJECT_VIRTUAL_SIZE, span_u32(header, SECTION_VIRTUAL_SIZE), 0);
    EXPECT(judge, OBJECT_VIRTUAL_ADDRESS, span_u32(header, SECTION_RVA), 0);
    EXPECT(judge, SECTION_COFF_RELOCATIONS, span_u16(header, SECTION_RELOCATION_COUNT), 0);
    EXPECT(judge, SECTION_LINE_NUMBERS, span_u16(header, SECTION_LINE_COUNT), 0);
    EXPECT(judge, SECTION_OBJECT_FLAGS, flags, SECTION_FLAGS_OBJECT_ONLY);
    EXPECT(judge, SECTION_FLAGS_RESERVED, flags, SECTION_FLAGS_RESERVED);
}
