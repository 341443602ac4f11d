/* The rules on the headers. */
#include "model/rules.h"

enum { RELOCS_STRIPPED_FLAG = 0x1, EXECUTABLE_IMAGE = 0x2 };
enum { DYNAMIC_BASE = 0x40, NX_COMPATIBLE = 0x100 };
enum { NATIVE = 1, RUNTIME_DRIVER = 12 };

static uint64_t page_size(const model_file *file)
{
    const processor cpu = processor_of(file->machine);

    return cpu == CPU_IA64 || cpu == CPU_ALPHA || file->machine == 0x0284 ? 0x2000 : 0x1000;
}

bool has_low_alignment(const model_file *file)
{
    return file->section_alignment < page_size(file);
}

static void judge_format(breaches *list)
{
    const model_file *file = list->file;

    expect(list, NOT_AN_IMAGE, is_loadable(file), in_field(file, MAGIC), field_value(file, MAGIC),
           UNFIXED);
    expect(list, TE_IMAGE, file->format != TE, at_offset(0), number_at(file, 0, 2), UNFIXED);
    if (is_pe(file))
        expect_equal(list, DOS_HEADER_MISSING, at_offset(0), number_at(file, 0, 2), 0x5a4d);
    if (!is_pe(file) && file->format != ROM)
        return;
    expect_at_most(list, SECTION_COUNT, in_field(file, NUMBER_OF_SECTIONS), file->section_count,
                   96);
    expect_set(list, EXECUTABLE_FLAG, in_field(file, CHARACTERISTICS), file->characteristics,
               EXECUTABLE_IMAGE);
}

static void judge_optional_header_size(breaches *list)
{
    const model_file *file = list->file;
    const culprit at_size = in_field(file, SIZE_OF_OPTIONAL_HEADER);
    const culprit at_count = in_field(file, NUMBER_OF_RVA_AND_SIZES);
    const uint64_t size = field_value(file, SIZE_OF_OPTIONAL_HEADER);
    const uint64_t count = field_value(file, NUMBER_OF_RVA_AND_SIZES);
    const uint64_t fixed = file->format == PE32_PLUS ? 112 : 96;

    expect_at_least(list, OPTIONAL_HEADER_UNUSABLE, at_size, size, 70);
    expect_at_least(list, OPTIONAL_HEADER_SHORT, at_size, size, fixed);
    expect_at_most(list, OPTIONAL_HEADER_LONG, at_size, size, fixed + 8 * count);
    expect_at_most(list, DIRECTORY_COUNT_FIT, at_count, count, left_of(size, fixed) / 8);
    expect_at_most(list, DIRECTORY_COUNT_MAX, at_count, count, 16);
}

static void judge_alignments(breaches *list)
{
    const model_file *file = list->file;
    const culprit at_memory = in_field(file, SECTION_ALIGNMENT);
    const culprit at_file = in_field(file, FILE_ALIGNMENT);
    const uint64_t in_memory = file->section_alignment;
    const uint64_t in_file = field_value(file, FILE_ALIGNMENT);

    expect(list, SECTION_ALIGNMENT_POWER, is_power_of_two(in_memory), at_memory, in_memory,
           UNFIXED);
    expect(list, FILE_ALIGNMENT_POWER, is_power_of_two(in_file), at_file, in_file, UNFIXED);
    expect_at_least(list, SECTION_ALIGNMENT_MIN, at_memory, in_memory, in_file);
    expect_at_least(list, NX_SECTION_ALIGNMENT, at_memory, in_memory, 0x1000);
    if (has_low_alignment(file))
        expect_equal(list, LOW_ALIGNMENT_MISMATCH, at_file, in_file, in_memory);
    if (file->machine != 0x014c && file->machine != 0x8664)
        expect_at_least(list, LOW_ALIGNMENT_MACHINE, at_memory, in_memory, page_size(file));
    expect_multiple(list, IMAGE_BASE_ALIGNMENT, in_field(file, IMAGE_BASE), file->image_base,
                    0x10000);
    expect_multiple(list, IMAGE_SIZE_ALIGNMENT, in_field(file, SIZE_OF_IMAGE), file->size_of_image,
                    in_memory);
    expect_multiple(list, HEADERS_SIZE_ALIGNMENT, in_field(file, SIZE_OF_HEADERS),
                    file->size_of_headers, in_file);
}

static uint64_t section_table_end(const model_file *file)
{
    return file->origin + file->section_table + file->section_count * SECTION_HEADER_SIZE;
}

static void judge_pe_sizes(breaches *list)
{
    const model_file *file = list->file;
    const culprit at_size = in_field(file, SIZE_OF_IMAGE);
    const view base = field_place(file, IMAGE_BASE);
    const view lfanew = field_place(file, E_LFANEW);

    if (is_power_of_two(file->section_alignment))
        expect_at_most(list, IMAGE_SIZE_OVERFLOW, at_size, file->size_of_image,
                       (UINT64_C(1) << 32) - file->section_alignment);
    if (file->format == PE32_PLUS)
        expect_at_most(list, IMAGE_SIZE_MAX, at_size, file->size_of_image, UINT64_C(1) << 31);
    expect_at_least(list, HEADERS_SIZE_TABLE, in_field(file, SIZE_OF_HEADERS),
                    file->size_of_headers, section_table_end(file));
    expect(list, IMAGE_BASE_OVER_LFANEW, !overlap(base, lfanew), in_field(file, E_LFANEW),
           field_value(file, E_LFANEW), UNFIXED);
}

static void judge_reserved_fields(breaches *list)
{
    const model_file *file = list->file;

    expect_equal(list, WIN32_VERSION_VALUE, in_field(file, WIN32_VERSION),
                 field_value(file, WIN32_VERSION), 0);
    expect_equal(list, LOADER_FLAGS, in_field(file, FLAGS_FOR_LOADER),
                 field_value(file, FLAGS_FOR_LOADER), 0);
    for (uint32_t index = 0; index < DIRECTORY_COUNT; index++) {
        const directory_entry entry = directory_of(file, index);

        if (index == 7 || index == 15)
            expect_equal(list, DIRECTORY_RESERVED, at_offset(entry.offset), entry.rva, 0);
        if (index == 7 || index == 8 || index == 15)
            expect_equal(list, DIRECTORY_SIZE_RESERVED, at_offset(entry.offset + 4), entry.size, 0);
    }
}

static void judge_machine(breaches *list)
{
    const model_file *file = list->file;
    const bool is_arm = file->machine == 0x1c4 || file->machine == 0xaa64;
    const culprit at_flags = in_field(file, DLL_CHARACTERISTICS);
    const uint64_t flags = field_value(file, DLL_CHARACTERISTICS);

    if (file->machine == 0x14c || file->machine == 0x8664 || is_arm)
        expect_equal(list, MAGIC_MACHINE, in_field(file, MAGIC), field_value(file, MAGIC),
                     has_32_bit_addresses(file->machine) ? 0x10b : 0x20b);
    if (is_arm)
        expect_set(list, ARM_NX_COMPAT, at_flags, flags, NX_COMPATIBLE);
    if (is_arm && !is_for_windows_ce(file))
        expect_set(list, ARM_DYNAMIC_BASE, at_flags, flags, DYNAMIC_BASE);
}

static void judge_drivers(breaches *list)
{
    const model_file *file = list->file;
    uint64_t checksum;

    if (file->subsystem == RUNTIME_DRIVER)
        expect_clear(list, RUNTIME_DRIVER_FIXED, in_field(file, CHARACTERISTICS),
                     file->characteristics, RELOCS_STRIPPED_FLAG);
    if (file->subsystem == NATIVE && checksum_of(file, &checksum) == IS_OK)
        expect_equal(list, DRIVER_CHECKSUM, in_field(file, CHECK_SUM), field_value(file, CHECK_SUM),
                     checksum);
}

/* What a TE image has too. */
static void judge_image(breaches *list)
{
    const model_file *file = list->file;

    expect_at_most(list, IMAGE_BASE_OVERFLOW, in_field(file, IMAGE_BASE), file->image_base,
                   top_address(file) - left_of(file->size_of_image, 1));
    expect_at_least(list, IMAGE_SIZE_HEADERS, in_field(file, SIZE_OF_IMAGE), file->size_of_image,
                    file->headers_end);
    expect_at_most(list, HEADERS_TRUNCATED, in_field(file, SIZE_OF_HEADERS), file->size_of_headers,
                   file->origin + file->size);
    expect_set(list, NX_COMPAT, in_field(file, DLL_CHARACTERISTICS),
               field_value(file, DLL_CHARACTERISTICS), NX_COMPATIBLE);
    if (file->format == TE)
        expect_at_least(list, TE_BASE_OF_CODE, in_field(file, BASE_OF_CODE), file->size_of_headers,
                        section_table_end(file));
}

static void judge_symbols(breaches *list)
{
    const model_file *file = list->file;
    const view symbols = symbol_table(file);
    const uint64_t strings = symbols.offset + symbols.size;

    if (symbols.offset != 0)
        expect_at_most(list, OBJECT_SYMBOLS_TRUNCATED, in_field(file, POINTER_TO_SYMBOL_TABLE),
                       strings + number_at(file, strings, 4), file->size);
}

void judge_headers(breaches *list)
{
    judge_format(list);
    if (is_object(list->file))
        judge_symbols(list);
    if (is_loadable(list->file))
        judge_image(list);
    if (!is_pe(list->file))
        return;
    judge_optional_header_size(list);
    judge_alignments(list);
    judge_pe_sizes(list);
    judge_reserved_fields(list);
    judge_machine(list);
    judge_drivers(list);
}
