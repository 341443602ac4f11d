/* The rules on the file header, the optional header and the directory entries. */
#include "check/judge.h"
#include "core/string_table.h"

enum {
    /* Through Subsystem, the last field that mapping depends on. */
    USABLE_OPTIONAL_HEADER = 70,
    BASE_ALIGNMENT = 0x10000,
    /* ImageBase ends 52 bytes after the file header starts: from here on, inside e_lfanew. */
    FIRST_HEADER_OVER_LFANEW = E_LFANEW + 1 - 52
};

static void judge_file_header(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    REPORT(judge, NOT_AN_IMAGE, field_value(image, PEGATE_FIELD_MAGIC));
    REPORT(judge, TE_IMAGE, TE_SIGNATURE);
    EXPECT(judge, DOS_HEADER_MISSING, (uint16_t)file_u32(image, 0), DOS_MAGIC);
    EXPECT(judge, SECTION_COUNT, image->section_count, FEW_SECTIONS);
    EXPECT(judge, EXECUTABLE_FLAG, image->characteristics, PEGATE_FILE_EXECUTABLE_IMAGE);
    const uint64_t strings = string_table_offset(image);
    if (strings != 0)
        EXPECT(judge, OBJECT_SYMBOLS_TRUNCATED, strings + file_u32(image, strings),
               image->bytes.size);
    if (image->subsystem == PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER)
        EXPECT(judge, RUNTIME_DRIVER_FIXED, image->characteristics, PEGATE_FILE_RELOCS_STRIPPED);
}

static void judge_optional_header_size(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t size =
        excess32(image->internal.sections, image->internal.header + FILE_HEADER_SIZE);
    const uint32_t fixed = fixed_optional_size(image);
    const uint64_t count = field_value(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES);

    EXPECT(judge, OPTIONAL_HEADER_UNUSABLE, size, USABLE_OPTIONAL_HEADER);
    EXPECT(judge, OPTIONAL_HEADER_SHORT, size, fixed);
    EXPECT(judge, DIRECTORY_COUNT_FIT, count, excess32(size, fixed) / DIRECTORY_ENTRY_SIZE);
    EXPECT(judge, DIRECTORY_COUNT_MAX, count, PEGATE_DIRECTORY_COUNT);
    EXPECT(judge, OPTIONAL_HEADER_LONG, size, fixed + count * DIRECTORY_ENTRY_SIZE);
}

static void judge_alignments(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t section = image->section_alignment;
    const uint32_t file = image->file_alignment;
    const uint32_t page = pegate_page_size(image->machine);

    EXPECT(judge, SECTION_ALIGNMENT_POWER, section, 0);
    EXPECT(judge, FILE_ALIGNMENT_POWER, file, 0);
    EXPECT(judge, SECTION_ALIGNMENT_MIN, section, file);
    EXPECT(judge, NX_SECTION_ALIGNMENT, section, SMALLEST_PAGE);
    if (section < page)
        EXPECT(judge, LOW_ALIGNMENT_MISMATCH, file, section);
    if (image->machine != PEGATE_MACHINE_I386 && image->machine != PEGATE_MACHINE_AMD64)
        EXPECT(judge, LOW_ALIGNMENT_MACHINE, section, page);
}

static void judge_sizes(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t size = image->size_of_image;
    const uint32_t headers = image->size_of_headers;
    const uint32_t origin = image->internal.origin;
    const uint32_t table_end = section_header_offset(image, image->section_count) + origin;

    EXPECT(judge, IMAGE_SIZE_OVERFLOW, size,
           UINT32_MAX - misalignment(UINT32_MAX, image->section_alignment));
    if (image->format == PEGATE_FORMAT_PE32_PLUS)
        EXPECT(judge, IMAGE_SIZE_MAX, size, UINT32_C(0x80000000));
    EXPECT(judge, IMAGE_SIZE_ALIGNMENT, size, image->section_alignment);
    EXPECT(judge, IMAGE_BASE_ALIGNMENT, image->image_base, BASE_ALIGNMENT);
    EXPECT(judge, IMAGE_BASE_OVERFLOW, image->image_base, pegate_highest_address(image, size));
    /*
     * Loading writes ImageBase, which could then lead e_lfanew to headers that nobody judged.
     * Fields of 4 and of n bytes overlap in 3 + n positions.
     */
    if (range_holds(FIRST_HEADER_OVER_LFANEW, 3 + pointer_size(image), image->internal.header))
        REPORT(judge, IMAGE_BASE_OVER_LFANEW, image->internal.header - PE_SIGNATURE_SIZE);
    EXPECT(judge, HEADERS_TRUNCATED, headers, (uint64_t)image->bytes.size + origin);
    EXPECT(judge, HEADERS_SIZE_TABLE, headers, table_end);
    EXPECT(judge, TE_BASE_OF_CODE, headers, table_end);
    EXPECT(judge, HEADERS_SIZE_ALIGNMENT, headers, image->file_alignment);
    EXPECT(judge, IMAGE_SIZE_HEADERS, size, image->internal.headers_end);
}

static void judge_settings(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    EXPECT(judge, WIN32_VERSION_VALUE, field_value(image, PEGATE_FIELD_WIN32_VERSION_VALUE), 0);
    EXPECT(judge, NX_COMPAT, image->dll_characteristics, PEGATE_DLL_NX_COMPAT);
    if (image->machine == PEGATE_MACHINE_ARMNT || image->machine == PEGATE_MACHINE_ARM64)
        EXPECT(judge, ARM_NX_COMPAT, image->dll_characteristics, PEGATE_DLL_NX_COMPAT);
    EXPECT(judge, LOADER_FLAGS, field_value(image, PEGATE_FIELD_LOADER_FLAGS), 0);
}

static void judge_directory(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);

    judge->record = entry.offset;
    /* The global pointer has an address, but no size. */
    if (index != PEGATE_DIRECTORY_GLOBAL_POINTER)
        EXPECT(judge, DIRECTORY_RESERVED, entry.virtual_address, 0);
    EXPECT(judge, DIRECTORY_SIZE_RESERVED, entry.size, 0);
}

void pegate_judge_headers(rule_judge *judge)
{
    judge_file_header(judge);
    judge_optional_header_size(judge);
    judge_alignments(judge);
    judge_sizes(judge);
    judge_settings(judge);
    judge_directory(judge, PEGATE_DIRECTORY_ARCHITECTURE);
    judge_directory(judge, PEGATE_DIRECTORY_GLOBAL_POINTER);
    judge_directory(judge, PEGATE_DIRECTORY_RESERVED);
}
