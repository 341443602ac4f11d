/* The rules on the file header and the optional header. */
#include "core/image/machine.h"
#include "core/image/string_table.h"
#include "core/rules/subjects.h"

enum {
    /* Through Subsystem, the last field that mapping depends on. */
    USABLE_OPTIONAL_HEADER = 70,
    IMAGE_BASE_END = 32, /* in the optional header, at either width */
    BASE_ALIGNMENT = 0x10000
};

#define LARGEST_PE32_PLUS_IMAGE 0x80000000U /* 2 GiB */

static void judge_file_header(rule_judge *judge, const pegate_image *image)
{
    const uint64_t strings = string_table_offset(image);

    /* These two need no condition: a report counts only for the formats in its rule's row. */
    pegate_report(judge, HEADERS, RULE_NOT_AN_IMAGE, field_value(image, PEGATE_FIELD_MAGIC), 0);
    pegate_report(judge, HEADERS, RULE_TE_IMAGE, TE_SIGNATURE, 0);
    pegate_expect_equal(judge, HEADERS, RULE_DOS_HEADER_MISSING, span_u16(image->bytes, 0),
                        DOS_MAGIC);
    pegate_expect_at_most(judge, HEADERS, RULE_SECTION_COUNT, image->section_count, FEW_SECTIONS);
    pegate_expect_set(judge, HEADERS, RULE_EXECUTABLE_FLAG, image->characteristics,
                      PEGATE_FILE_EXECUTABLE_IMAGE);
    /* The string table follows the symbols, and starts with its own size. */
    if (strings != 0)
        pegate_expect_at_most(judge, HEADERS, RULE_OBJECT_SYMBOLS_TRUNCATED,
                              strings + pegate_file_u32(image, strings), image->bytes.size);
    if (image->subsystem == PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER)
        pegate_expect_clear(judge, HEADERS, RULE_RUNTIME_DRIVER_FIXED, image->characteristics,
                            PEGATE_FILE_RELOCS_STRIPPED);
}

static void judge_optional_header_size(rule_judge *judge, const pegate_image *image)
{
    const uint32_t size =
        excess32(image->internal.sections, image->internal.header + FILE_HEADER_SIZE);
    const uint32_t fixed = fixed_optional_size(image);
    const uint32_t room = excess32(size, fixed) / DIRECTORY_ENTRY_SIZE;
    const uint64_t count = field_value(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES);

    pegate_expect_at_least(judge, HEADERS, RULE_OPTIONAL_HEADER_UNUSABLE, size,
                           USABLE_OPTIONAL_HEADER);
    pegate_expect_at_least(judge, HEADERS, RULE_OPTIONAL_HEADER_SHORT, size, fixed);
    pegate_expect_at_most(judge, HEADERS, RULE_DIRECTORY_COUNT_FIT, count, room);
    pegate_expect_at_most(judge, HEADERS, RULE_DIRECTORY_COUNT_MAX, count, PEGATE_DIRECTORY_COUNT);
    pegate_expect_at_most(judge, HEADERS, RULE_OPTIONAL_HEADER_LONG, size,
                          fixed + count * DIRECTORY_ENTRY_SIZE);
}

static void judge_alignments(rule_judge *judge, const pegate_image *image)
{
    const uint32_t section = image->section_alignment;
    const uint32_t file = image->file_alignment;
    const uint32_t page = pegate_page_size(image->machine);

    /* shim reads 0 as one page, so its profile allows 0. That profile is outside the core. */
    if (section != 0 || !profile_in(judge->profile, UNDER_SHIM))
        pegate_expect_power_of_two(judge, HEADERS, RULE_SECTION_ALIGNMENT_POWER, section);
    pegate_expect_power_of_two(judge, HEADERS, RULE_FILE_ALIGNMENT_POWER, file);
    pegate_expect_at_least(judge, HEADERS, RULE_SECTION_ALIGNMENT_MIN, section, file);
    pegate_expect_at_least(judge, HEADERS, RULE_NX_SECTION_ALIGNMENT, section, SMALLEST_PAGE);
    if (section < page)
        pegate_expect_equal(judge, HEADERS, RULE_LOW_ALIGNMENT_MISMATCH, file, section);
    if (image->machine != PEGATE_MACHINE_I386 && image->machine != PEGATE_MACHINE_AMD64)
        pegate_expect_at_least(judge, HEADERS, RULE_LOW_ALIGNMENT_MACHINE, section, page);
}

static void judge_image_size(rule_judge *judge, const pegate_image *image)
{
    const uint32_t size = image->size_of_image;
    const uint64_t last_multiple =
        LARGEST_U32 - misalignment(LARGEST_U32, image->section_alignment);

    pegate_expect_at_most(judge, HEADERS, RULE_IMAGE_SIZE_OVERFLOW, size, last_multiple);
    if (image->format == PEGATE_FORMAT_PE32_PLUS)
        pegate_expect_at_most(judge, HEADERS, RULE_IMAGE_SIZE_MAX, size, LARGEST_PE32_PLUS_IMAGE);
    pegate_expect_aligned(judge, HEADERS, RULE_IMAGE_SIZE_ALIGNMENT, size,
                          image->section_alignment);
}

static void judge_image_base(rule_judge *judge, const pegate_image *image)
{
    const uint32_t end = image->internal.header + FILE_HEADER_SIZE + IMAGE_BASE_END;

    pegate_expect_aligned(judge, HEADERS, RULE_IMAGE_BASE_ALIGNMENT, image->image_base,
                          BASE_ALIGNMENT);
    pegate_expect_at_most(judge, HEADERS, RULE_IMAGE_BASE_OVERFLOW, image->image_base,
                          pegate_highest_address(image, image->size_of_image));
    /* Loading writes ImageBase, which could then lead e_lfanew to headers that nobody judged. */
    if (ranges_overlap(end - pointer_size(image), end, E_LFANEW, DOS_HEADER_SIZE))
        pegate_report(judge, HEADERS, RULE_IMAGE_BASE_OVER_LFANEW,
                      image->internal.header - PE_SIGNATURE_SIZE, 0);
}

static void judge_headers_size(rule_judge *judge, const pegate_image *image)
{
    const uint32_t size = image->size_of_headers;
    const uint32_t origin = image->internal.origin;
    const uint32_t table_end = section_header_offset(image, image->section_count) + origin;

    pegate_expect_at_most(judge, HEADERS, RULE_HEADERS_TRUNCATED, size,
                          (uint64_t)image->bytes.size + origin);
    pegate_expect_at_least(judge, HEADERS, RULE_HEADERS_SIZE_TABLE, size, table_end);
    pegate_expect_at_least(judge, HEADERS, RULE_TE_BASE_OF_CODE, size, table_end);
    pegate_expect_aligned(judge, HEADERS, RULE_HEADERS_SIZE_ALIGNMENT, size, image->file_alignment);
    pegate_expect_at_least(judge, HEADERS, RULE_IMAGE_SIZE_HEADERS, image->size_of_image,
                           image->internal.headers_end);
}

static void judge_settings(rule_judge *judge, const pegate_image *image)
{
    const uint32_t flags = image->dll_characteristics;

    pegate_expect_equal(judge, HEADERS, RULE_WIN32_VERSION_VALUE,
                        field_value(image, PEGATE_FIELD_WIN32_VERSION_VALUE), 0);
    pegate_expect_set(judge, HEADERS, RULE_NX_COMPAT, flags, PEGATE_DLL_NX_COMPAT);
    if (image->machine == PEGATE_MACHINE_ARMNT || image->machine == PEGATE_MACHINE_ARM64)
        pegate_expect_set(judge, HEADERS, RULE_ARM_NX_COMPAT, flags, PEGATE_DLL_NX_COMPAT);
    pegate_expect_equal(judge, HEADERS, RULE_LOADER_FLAGS,
                        field_value(image, PEGATE_FIELD_LOADER_FLAGS), 0);
}

void pegate_judge_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    judge_file_header(judge, image);
    judge_optional_header_size(judge, image);
    judge_alignments(judge, image);
    judge_image_size(judge, image);
    judge_image_base(judge, image);
    judge_headers_size(judge, image);
    judge_settings(judge, image);
}

void pegate_judge_headers_in_file(rule_judge *judge)
{
    judge_optional_header_size(judge, judge->image);
    judge_headers_size(judge, judge->image);
}
