/* The rules on the sections, and on the entry point that must lie in one. */
#include "model/rules.h"

#define EXECUTE 0x20000000U
#define READ 0x40000000U
#define WRITE 0x80000000U

static uint64_t end_of(const model_file *file, uint64_t index)
{
    const piece section = section_piece(file, index);

    return section.rva + section.size;
}

static void judge_raw_data(breaches *list, uint64_t index)
{
    const model_file *file = list->file;
    const section_header section = section_at(file, index);
    const culprit at_pointer = in_section(file, index, RAW_POINTER_AT);
    const uint64_t file_end = file->origin + file->size;

    if (file->format == TE && section.raw_size != 0)
        expect_at_least(list, TE_RAW_OFFSET, at_pointer, section.raw_pointer,
                        file->size_of_headers);
    if (!has_raw_data(section))
        return;
    expect_at_most(list, RAW_OFFSET_OUTSIDE_FILE, at_pointer, section.raw_pointer, file_end);
    if (section.raw_pointer <= file_end)
        expect_at_most(list, RAW_DATA_TRUNCATED, in_section(file, index, RAW_SIZE_AT),
                       section.raw_size, file_end - section.raw_pointer);
}

static void judge_pe_raw_data(breaches *list, uint64_t index)
{
    const model_file *file = list->file;
    const section_header section = section_at(file, index);
    const culprit at_pointer = in_section(file, index, RAW_POINTER_AT);
    const uint64_t alignment = field_value(file, FILE_ALIGNMENT);

    expect_multiple(list, RAW_SIZE_ALIGNMENT, in_section(file, index, RAW_SIZE_AT),
                    section.raw_size, alignment);
    expect_multiple(list, RAW_OFFSET_ALIGNMENT, at_pointer, section.raw_pointer, alignment);
    if (section.raw_size != 0)
        expect_at_least(list, RAW_DATA_IN_HEADERS, at_pointer, section.raw_pointer,
                        file->size_of_headers);
    if (!has_raw_data(section))
        return;
    if (has_low_alignment(file))
        expect_equal(list, LOW_ALIGNMENT_OFFSET, at_pointer, section.raw_pointer, section.rva);
    for (uint64_t later = index; later > 0; later--) {
        if (has_raw_data(section_at(file, later - 1))) {
            expect_at_least(list, RAW_DATA_ORDER, at_pointer, section.raw_pointer,
                            section_at(file, later - 1).raw_pointer);
            return;
        }
    }
}

static void judge_pe_address(breaches *list, uint64_t index)
{
    const model_file *file = list->file;
    const culprit at = in_section(file, index, RVA_AT);
    const uint64_t rva = section_at(file, index).rva;
    const uint64_t alignment = file->section_alignment;

    expect_multiple(list, SECTION_ADDRESS_ALIGNMENT, at, rva, alignment);
    const uint64_t unit = is_power_of_two(alignment) ? alignment : 1;

    if (index != 0)
        expect_at_most(list, SECTION_GAP, at, rva, round_up(end_of(file, index - 1), unit));
    else if (alignment >= 4096 && !is_for_windows_ce(file))
        expect_at_most(list, HEADERS_GAP, at, rva, round_up(file->headers_end, unit));
}

/* The end of the nearest section before this one that shares a byte with it, or 0. */
static uint64_t end_of_overlapped(const model_file *file, uint64_t index)
{
    const piece own = section_piece(file, index);

    for (uint64_t later = index; later > 0; later--) {
        const piece other = section_piece(file, later - 1);

        if (overlap((view){ own.rva, own.size }, (view){ other.rva, other.size }))
            return other.rva + other.size;
    }
    return 0;
}

/* Only the gravest fault of an address counts. In a long table it must reach `floor`. */
static void judge_place(breaches *list, uint64_t index, uint64_t floor)
{
    const model_file *file = list->file;
    const piece section = section_piece(file, index);
    const culprit at = in_section(file, index, RVA_AT);
    const uint64_t overlapped =
        file->section_count > MOST_UNSORTED ? floor : end_of_overlapped(file, index);

    if (section.size != 0)
        expect_at_least(list, IMAGE_SIZE_SECTIONS,
                        (culprit){ in_field(file, SIZE_OF_IMAGE).offset, index },
                        file->size_of_image, section.rva + section.size);
    if (section.size != 0 && section.rva < file->headers_end)
        expect_at_least(list, SECTION_IN_HEADERS, at, section.rva, file->headers_end);
    else if (section.rva < overlapped)
        expect_at_least(list, SECTION_OVERLAP, at, section.rva, overlapped);
    else
        expect_at_least(list, SECTION_ORDER, at, section.rva,
                        index != 0 ? end_of(file, index - 1) : file->headers_end);
}

static void judge_flags(breaches *list, uint64_t index)
{
    const uint64_t flags = section_at(list->file, index).flags;

    if ((flags & EXECUTE) != 0)
        expect_clear(list, NX_WRITABLE_CODE, in_section(list->file, index, FLAGS_AT), flags, WRITE);
}

static bool is_in_code(const model_file *file, uint64_t rva)
{
    const uint64_t will_do = processor_of(file->machine) == CPU_IA64 ? READ : EXECUTE;

    for (uint64_t i = 0; i < file->section_count; i++)
        if (rva >= section_at(file, i).rva && rva < end_of(file, i))
            return (section_at(file, i).flags & will_do) != 0;
    return false;
}

static void judge_entry_point(breaches *list)
{
    const model_file *file = list->file;
    const culprit at = in_field(file, ENTRY_POINT);
    const uint64_t entry = file->entry_point;

    expect(list, ENTRY_MISSING, entry != 0, at, entry, UNFIXED);
    if (entry == 0)
        return;
    expect(list, ENTRY_OUTSIDE_IMAGE, entry < file->size_of_image, at, entry, file->size_of_image);
    expect(list, ENTRY_NOT_EXECUTABLE, entry >= file->headers_end && is_in_code(file, entry), at,
           entry, UNFIXED);
}

void judge_sections(breaches *list)
{
    const model_file *file = list->file;
    uint64_t last_end = 0;
    uint64_t empty_in_a_row = 0;

    for (uint64_t i = 0; i < file->section_count; i++) {
        empty_in_a_row = section_piece(file, i).size == 0 ? empty_in_a_row + 1 : 0;
        const bool must_ascend = empty_in_a_row == 0 || empty_in_a_row > MOST_UNSORTED;

        judge_raw_data(list, i);
        if (is_loadable(file)) {
            judge_place(list, i, must_ascend ? last_end : 0);
            judge_flags(list, i);
        }
        if (is_pe(file)) {
            judge_pe_raw_data(list, i);
            judge_pe_address(list, i);
        }
        if (must_ascend)
            last_end = end_of(file, i);
    }
    if (is_loadable(file))
        judge_entry_point(list);
}
