/* The rules on the file header, the optional header and the directory entries. */
#include "check/judge.h"
#include "core/string_table.h"

enum {
    FILE_FLAGS_OBSOLETE = 0x80d0,
    DLL_FLAGS_RESERVED = 0x001f,
    /* One bit for each of 0-3, 5, 7-14, 16 and 17. */
    KNOWN_SUBSYSTEMS = 0x37faf,
    /* Through Subsystem, the last field that mapping depends on. */
    USABLE_OPTIONAL_HEADER = 70,
    SIZE_64K = 0x10000
};

static uint64_t symbols_end(const pegate_image *image)
{
    const uint64_t strings = string_table_offset(image);
    return strings != 0 ? strings + span_u32(image->bytes, strings) : 0;
}

static void judge_file_header(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint16_t flags = image->characteristics;

    REPORT(judge, NOT_AN_IMAGE, field_value(image, PEGATE_FIELD_MAGIC));
    REPORT(judge, TE_IMAGE, TE_SIGNATURE);
    EXPECT(judge, DOS_HEADER_MISSING, span_u16(image->bytes, 0), DOS_MAGIC);
    if (image->machine != 0 && pegate_machine_bits(pegate_machine_native(image->machine)) == 0)
        REPORT(judge, MACHINE_UNKNOWN, image->machine);
    EXPECT(judge, SECTION_COUNT, image->section_count, FEW_SECTIONS);
    EXPECT(judge, EXECUTABLE_FLAG, flags, PEGATE_FILE_EXECUTABLE_IMAGE);
    EXPECT(judge, FILE_FLAGS_OBSOLETE, flags, FILE_FLAGS_OBSOLETE);
    EXPECT(judge, OBJECT_SYMBOLS_TRUNCATED, symbols_end(image), image->bytes.size);
    EXPECT(judge, RELOCS_STRIPPED, flags, PEGATE_FILE_RELOCS_STRIPPED);
    if (image->subsystem == PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER)
        EXPECT(judge, RUNTIME_DRIVER_FIXED, flags, PEGATE_FILE_RELOCS_STRIPPED);
}

static void judge_optional_header_size(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint64_t start = wide_add(image->internal.header, FILE_HEADER_SIZE);
    const uint64_t size = excess(image->internal.sections, start);
    const uint64_t fixed = excess(image->internal.directories, start);
    const uint64_t count = field_value(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES);

    EXPECT(judge, OBJECT_OPTIONAL_HEADER, field_value(image, PEGATE_FIELD_SIZE_OF_OPTIONAL_HEADER),
           0);
    EXPECT(judge, OPTIONAL_HEADER_UNUSABLE, size, USABLE_OPTIONAL_HEADER);
    EXPECT(judge, OPTIONAL_HEADER_SHORT, size, fixed);
    EXPECT(judge, DIRECTORY_COUNT_FIT, count, excess(size, fixed) / DIRECTORY_ENTRY_SIZE);
    EXPECT(judge, DIRECTORY_COUNT_MAX, count, PEGATE_DIRECTORY_COUNT);
    EXPECT(judge, DIRECTORY_COUNT_MIN, count, PEGATE_DIRECTORY_BASE_RELOCATION + 1);
    EXPECT(judge, OPTIONAL_HEADER_LONG, size, fixed + count * DIRECTORY_ENTRY_SIZE);
}

static void judge_alignments(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t section = image->section_alignment;
    const uint32_t file = image->file_alignment;
    const uint32_t page = page_size(image);

    EXPECT(judge, SECTION_ALIGNMENT_POWER, section, 0);
    EXPECT(judge, FILE_ALIGNMENT_POWER, file, 0);
    EXPECT(judge, SECTION_ALIGNMENT_MIN, section, file);
    EXPECT(judge, NX_SECTION_ALIGNMENT, section, SMALLEST_PAGE);
    if (section < page)
        EXPECT(judge, LOW_ALIGNMENT_MISMATCH, file, section);
    if (section >= page || file != section)
        EXPECT(judge, FILE_ALIGNMENT_RANGE, file, larger(SECTOR_SIZE, smaller(file, SIZE_64K)));
    if (image->machine != PEGATE_MACHINE_I386 && image->machine != PEGATE_MACHINE_AMD64)
        EXPECT(judge, LOW_ALIGNMENT_MACHINE, section, page);
}

static void judge_sizes(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t size = image->size_of_image;
    const uint32_t headers = image->size_of_headers;
    const uint32_t origin = image->internal.origin;
    const uint64_t table_end = wide_add(section_header_offset(image, image->section_count), origin);

    EXPECT(judge, IMAGE_SIZE_OVERFLOW, size,
           UINT32_MAX - misalignment(UINT32_MAX, image->section_alignment));
    if (image->format == PEGATE_FORMAT_PE32_PLUS)
        EXPECT(judge, IMAGE_SIZE_MAX, size, UINT32_C(0x80000000));
    EXPECT(judge, IMAGE_SIZE_ALIGNMENT, size, image->section_alignment);
    EXPECT(judge, IMAGE_BASE_ALIGNMENT, image->image_base, SIZE_64K);
    EXPECT(judge, IMAGE_BASE_OVERFLOW, image->image_base,
           pegate_address_limit(image) - excess(size, 1));
    EXPECT(judge, HEADERS_TRUNCATED, headers, (uint64_t)image->bytes.size + origin);
    EXPECT(judge, HEADERS_SIZE_TABLE, headers, table_end);
    EXPECT(judge, TE_BASE_OF_CODE, headers, table_end);
    EXPECT(judge, HEADERS_SIZE_ALIGNMENT, headers, image->file_alignment);
    EXPECT(judge, IMAGE_SIZE_HEADERS, size, headers_end(image));
}

static void judge_settings(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint16_t flags = image->dll_characteristics;

    EXPECT(judge, WIN32_VERSION_VALUE, field_value(image, PEGATE_FIELD_WIN32_VERSION_VALUE), 0);
    if (image->subsystem >= 32 || ((uint32_t)KNOWN_SUBSYSTEMS >> image->subsystem & 1) == 0)
        REPORT(judge, SUBSYSTEM_UNKNOWN, image->subsystem);
    if (!image_is_efi(image))
        REPORT(judge, SUBSYSTEM_NOT_EFI, image->subsystem);
    EXPECT(judge, DLL_FLAGS_RESERVED, flags, DLL_FLAGS_RESERVED);
    EXPECT(judge, NX_COMPAT, flags, PEGATE_DLL_NX_COMPAT);
    if (image->machine == PEGATE_MACHINE_ARMNT || image->machine == PEGATE_MACHINE_ARM64)
        EXPECT(judge, ARM_NX_COMPAT, flags, PEGATE_DLL_NX_COMPAT);
    EXPECT(judge, STACK_COMMIT, field_value(image, PEGATE_FIELD_SIZE_OF_STACK_COMMIT),
           field_value(image, PEGATE_FIELD_SIZE_OF_STACK_RESERVE));
    EXPECT(judge, HEAP_COMMIT, field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_COMMIT),
           field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_RESERVE));
    EXPECT(judge, LOADER_FLAGS, field_value(image, PEGATE_FIELD_LOADER_FLAGS), 0);
}

void pegate_judge_headers(rule_judge *judge)
{
    judge_file_header(judge);
    judge_optional_header_size(judge);
    judge_alignments(judge);
    judge_sizes(judge);
    judge_settings(judge);
}

void pegate_judge_directory(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);
    const bool reserved =
        index == PEGATE_DIRECTORY_ARCHITECTURE || index == PEGATE_DIRECTORY_RESERVED;

    if (entry.virtual_address == 0 && entry.size == 0)
        return;
    judge->record = entry.offset;
    if (reserved)
        EXPECT(judge, DIRECTORY_RESERVED, entry.virtual_address, 0);
    if (reserved || index == PEGATE_DIRECTORY_GLOBAL_POINTER)
        EXPECT(judge, DIRECTORY_SIZE_RESERVED, entry.size, 0);
    else if (index != PEGATE_DIRECTORY_CERTIFICATE && entry.size != 0)
        EXPECT(judge, DIRECTORY_OUTSIDE_IMAGE, wide_add(entry.virtual_address, entry.size),
               judge->image->size_of_image);
}
