/* The rules that are errors in every profile, as docs/rules.md states them. */
#include "model/fixups.h"

#include <stdlib.h>

typedef uint32_t hazards;

static hazards when(bool condition, hazard found)
{
    return condition ? 1U << found : 0;
}

static bool overlap(uint64_t first, uint64_t first_size, uint64_t second, uint64_t second_size)
{
    return greatest(first, second) < least(first + first_size, second + second_size);
}

static hazards pe_hazards(const model_file *file)
{
    const uint64_t alignment = file->section_alignment;
    const bool is_power = alignment != 0 && (alignment & (alignment - 1)) == 0;
    const view base = field_place(file, IMAGE_BASE);
    const view lfanew = field_place(file, E_LFANEW);

    return when(field_value(file, SIZE_OF_OPTIONAL_HEADER) < 70, UNSAFE_OPTIONAL_HEADER_UNUSABLE) |
           when(!is_power, UNSAFE_SECTION_ALIGNMENT_POWER) |
           when(is_power && round_up(file->size_of_image, alignment) > UINT32_MAX,
                UNSAFE_IMAGE_SIZE_OVERFLOW) |
           when(overlap(base.offset, base.size, lfanew.offset, lfanew.size),
                UNSAFE_IMAGE_BASE_OVER_LFANEW);
}

static hazards header_hazards(const model_file *file)
{
    return when(passes_the_top(file, 0, file->image_base), UNSAFE_IMAGE_BASE_OVERFLOW) |
           when(file->size_of_image < file->headers_end, UNSAFE_IMAGE_SIZE_HEADERS) |
           when(file->headers_end - file->origin > file->size, UNSAFE_HEADERS_TRUNCATED) |
           when(file->entry_point != 0 && file->entry_point >= file->size_of_image,
                UNSAFE_ENTRY_OUTSIDE_IMAGE) |
           when(file->format == TE && file->size_of_headers < file->headers_end,
                UNSAFE_TE_BASE_OF_CODE);
}

static hazards raw_data_hazards(const model_file *file, section_header section)
{
    const uint64_t end = file->origin + file->size;

    if (section.raw_size == 0)
        return 0;
    return when(section.raw_pointer > end, UNSAFE_RAW_OFFSET_OUTSIDE_FILE) |
           when(has_raw_data(section) && section.raw_pointer <= end &&
                    section.raw_pointer + section.raw_size > end,
                UNSAFE_RAW_DATA_TRUNCATED) |
           when(file->format == TE && section.raw_pointer < file->size_of_headers,
                UNSAFE_TE_RAW_OFFSET);
}

/* In a long table, a section that does not ascend counts as overlapping. */
bool sections_overlap(const model_file *file)
{
    size_t count;
    uint32_t *order = sorted_sections(file, place_in_memory, &count);
    uint64_t end = 0;
    bool found = false;

    for (size_t i = 0; i < count; i++) {
        const piece section = section_piece(file, order[i]);

        found = found || section.rva < end;
        end = section.rva + section.size;
    }
    free(order);
    return found;
}

static hazards layout_hazards(const model_file *file)
{
    hazards found = when(sections_overlap(file), UNSAFE_SECTION_OVERLAP);

    for (uint64_t i = 0; i < file->section_count; i++) {
        const piece section = section_piece(file, i);

        if (section.size != 0)
            found |=
                when(section.rva < file->headers_end, UNSAFE_SECTION_IN_HEADERS) |
                when(section.rva + section.size > file->size_of_image, UNSAFE_IMAGE_SIZE_SECTIONS);
    }
    return found;
}

/* The table's first fault. */
static hazards fixup_hazards(const model_file *file)
{
    const fixup_list fixups = list_fixups(file);

    free(fixups.items);
    return when(fixups.result == IS_RELOCATION_TABLE, UNSAFE_RELOCATION_TABLE) |
           when(fixups.result == IS_RELOCATION_BLOCK, UNSAFE_RELOCATION_BLOCK) |
           when(fixups.result == IS_RELOCATION_TYPE, UNSAFE_RELOCATION_TYPE) |
           when(fixups.result == IS_RELOCATION_MACHINE, UNSAFE_RELOCATION_MACHINE) |
           when(fixups.result == IS_RELOCATION_PAIR, UNSAFE_RELOCATION_PAIR) |
           when(fixups.result == IS_RELOCATION_TARGET, UNSAFE_RELOCATION_TARGET) |
           when(fixups.result == IS_RELOCATION_PROTECTED, UNSAFE_RELOCATION_PROTECTED);
}

static hazards hazards_of(const model_file *file)
{
    hazards found = is_pe(file) ? pe_hazards(file) : 0;

    for (uint64_t i = 0; i < file->section_count; i++)
        found |= raw_data_hazards(file, section_at(file, i));
    if (is_loadable(file))
        found |= header_hazards(file) | layout_hazards(file) | fixup_hazards(file);
    return found;
}

bool is_safe(const model_file *file)
{
    return hazards_of(file) == 0;
}

void model_hazards(const model_file *file)
{
    const hazards found = hazards_of(file);
    /*
     * A section in the headers need not also be reported for what else it overlaps. A header too
     * short to have an ImageBase may be reported for where that would lie.
     */
    const hazards open =
        (found & when(bits_of(found, UNSAFE_SECTION_IN_HEADERS, 1), UNSAFE_SECTION_OVERLAP)) |
        when(is_pe(file) && field_place(file, IMAGE_BASE).size == 0, UNSAFE_IMAGE_BASE_OVER_LFANEW);

    for (uint32_t each = 0; each < HAZARD_COUNT; each++)
        say("whether the rule is broken",
            bits_of(open, each, 1) != 0 ? UNFIXED : bits_of(found, each, 1));
}
