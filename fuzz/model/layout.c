/* Which bytes of the file go where in memory. */
#include "model/model.h"

section_header section_at(const model_file *file, uint64_t index)
{
    const uint64_t at = file->section_table + index * SECTION_HEADER_SIZE;

    return (section_header){ .at = at,
                             .virtual_size = number_at(file, at + 8, 4),
                             .rva = number_at(file, at + 12, 4),
                             .raw_size = number_at(file, at + 16, 4),
                             .raw_pointer = number_at(file, at + 20, 4),
                             .flags = number_at(file, at + 36, 4) };
}

bool has_raw_data(section_header section)
{
    return section.raw_pointer != 0 && section.raw_size != 0;
}

static bool rounds_raw_pointers(const model_file *file)
{
    return !is_efi(file) && !file->as_firmware && file->section_alignment >= 4096;
}

piece headers_piece(const model_file *file)
{
    const uint64_t size = file->headers_end - file->origin;

    return (piece){ file->origin, size, 0, size };
}

piece section_piece(const model_file *file, uint64_t index)
{
    const section_header header = section_at(file, index);
    const uint64_t size =
        header.virtual_size == 0 || is_object(file) ? header.raw_size : header.virtual_size;
    const uint64_t slack = rounds_raw_pointers(file) ? header.raw_pointer % 512 : 0;

    if (file->is_mapped && header.rva >= file->origin)
        return (piece){ header.rva, size, header.rva - file->origin, size };
    if (file->is_mapped || !has_raw_data(header) || header.raw_pointer <= file->origin)
        return (piece){ header.rva, size, 0, 0 };
    return (piece){ header.rva, size, header.raw_pointer - slack - file->origin,
                    least(size, header.raw_size + slack) };
}

/* Up to 96 empty sections in a row may claim any address. */
bool sections_ascend(const model_file *file)
{
    uint64_t end = 0;
    uint64_t empty_in_a_row = 0;

    for (uint64_t i = 0; i < file->section_count; i++) {
        const piece section = section_piece(file, i);

        empty_in_a_row = section.size == 0 ? empty_in_a_row + 1 : 0;
        if (empty_in_a_row != 0 && empty_in_a_row <= MOST_UNSORTED)
            continue;
        if (section.rva < end)
            return false;
        end = section.rva + section.size;
    }
    return true;
}

uint64_t place_in_memory(const model_file *file, uint64_t index)
{
    const piece section = section_piece(file, index);

    return section.size != 0 ? section.rva : UNFIXED;
}

uint32_t *sorted_sections(const model_file *file, section_key *key, size_t *count)
{
    uint32_t *order = NULL;

    *count = 0;
    for (uint32_t i = 0; i < file->section_count; i++) {
        const uint64_t own = key(file, i);
        size_t at = *count;

        if (own == UNFIXED)
            continue;
        order = with_room(order, (*count)++, sizeof *order);
        for (; at != 0 && file->section_count <= MOST_UNSORTED && key(file, order[at - 1]) > own;
             at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    return order;
}

uint64_t sections_end(const model_file *file)
{
    uint64_t end = file->headers_end;

    for (uint64_t i = 0; i < file->section_count; i++) {
        const section_header section = section_at(file, i);

        if (has_raw_data(section))
            end = greatest(end, section.raw_pointer + section.raw_size);
    }
    return end - file->origin;
}

uint64_t top_address(const model_file *file)
{
    const bool is_narrow =
        file->format == PE32 || (file->format == TE && has_32_bit_addresses(file->machine));

    return is_narrow ? UINT32_MAX : UINT64_MAX;
}

bool passes_the_top(const model_file *file, uint64_t first, uint64_t address)
{
    const uint64_t top = top_address(file);

    return address > top || left_of(file->size_of_image, first + 1) > top - address;
}

static bool covers(piece whole, uint64_t rva, piece *rest)
{
    const uint64_t skipped = rva - whole.rva;

    if (rva < whole.rva || skipped >= whole.size)
        return false;
    *rest = (piece){ rva, whole.size - skipped, whole.offset + skipped,
                     left_of(whole.stored, skipped) };
    return true;
}

/* The first section from `index` on that takes memory, or the count of sections. */
static uint64_t next_in_memory(const model_file *file, uint64_t index)
{
    while (index < file->section_count && section_piece(file, index).size == 0)
        index++;
    return index;
}

/* Narrows a long ascending table down, so that a look-up for each entry of a table stays cheap. */
static uint64_t first_candidate(const model_file *file, uint64_t rva)
{
    uint64_t first = next_in_memory(file, 0);

    for (uint64_t step = 1U << 31; step != 0 && file->section_count > MOST_UNSORTED; step /= 2) {
        const uint64_t later = next_in_memory(file, first + step);

        if (later < file->section_count && section_at(file, later).rva <= rva)
            first = later;
    }
    return first;
}

outcome piece_from(const model_file *file, uint64_t rva, piece *rest)
{
    const uint64_t first = file->sections_ascend ? first_candidate(file, rva) : 0;

    *rest = (piece){ 0, 0, 0, 0 };
    if (rva > UINT32_MAX)
        return IS_UNMAPPED;
    if (covers(headers_piece(file), rva, rest))
        return IS_OK;
    for (uint64_t i = first; i < least(file->section_count, first + MOST_UNSORTED); i++)
        if (covers(section_piece(file, i), rva, rest))
            return IS_OK;
    return file->sections_ascend || file->section_count <= MOST_UNSORTED ? IS_UNMAPPED
                                                                         : IS_SECTION_ORDER;
}

outcome read_rva(const model_file *file, uint64_t rva, uint64_t size, view *bytes)
{
    piece rest;
    const outcome found = piece_from(file, rva, &rest);

    *bytes = (view){ rest.offset, size };
    if (found != IS_OK)
        return found;
    if (rest.stored == 0)
        return IS_ZERO_FILL;
    return size <= rest.stored && holds(file, rest.offset, greatest(size, 1)) ? IS_OK
                                                                              : IS_TRUNCATED;
}

void model_rva_to_offset(const model_file *file, uint32_t rva)
{
    view byte;

    if (say_outcome("rva_to_offset", read_rva(file, rva, 1, &byte)))
        say("rva_to_offset.offset", byte.offset);
}

void model_rva_read(const model_file *file, uint32_t rva, uint32_t size)
{
    view bytes;

    if (say_outcome("rva_read", read_rva(file, rva, size, &bytes)))
        say_view("rva_read.bytes", bytes);
}

void model_offset_to_rva(const model_file *file, uint32_t offset)
{
    for (uint64_t i = 0; i <= file->section_count; i++) {
        const piece each = i == 0 ? headers_piece(file) : section_piece(file, i - 1);
        const uint64_t rva = each.rva + (offset - each.offset);
        view byte;

        if (offset >= each.offset && offset - each.offset < each.stored &&
            read_rva(file, rva, 1, &byte) == IS_OK && byte.offset == offset) {
            (void)say_outcome("offset_to_rva", IS_OK);
            say("offset_to_rva.rva", rva);
            return;
        }
    }
    (void)say_outcome("offset_to_rva", IS_UNMAPPED);
}
