/* Where the headers and each section lie, in memory and in the file. */
#include "core/image/part.h"

uint32_t pegate_section_u32(const pegate_image *image, uint32_t index, uint32_t at)
{
    return span_u32(image->bytes, wide_add(section_header_offset(image, index), at));
}

uint32_t pegate_section_after(const pegate_image *image, uint32_t at, uint32_t previous)
{
    const bool is_first = previous == PEGATE_NO_SECTION;
    const uint32_t floor = is_first ? 0 : pegate_section_u32(image, previous, at);
    const uint32_t following = is_first ? 0 : previous + 1;
    uint64_t least = LARGEST_U64;
    uint32_t next = 0;

    if (image->section_count > FEW_SECTIONS)
        return following;
    /*@ MEANING(SEARCH_SO_FAR) loop assigns i, least, next; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const uint32_t value = pegate_section_u32(image, i, at);
        const bool is_later = value > floor || (value == floor && i >= following);

        if (is_later && value < least) {
            least = value;
            next = i;
        }
    }
    return next;
}

static image_part section_part(const pegate_image *image, uint32_t index)
{
    const uint32_t virtual_size = pegate_section_u32(image, index, SECTION_VIRTUAL_SIZE_AT);
    const uint32_t raw_size = pegate_section_u32(image, index, SECTION_RAW_SIZE_AT);
    const uint32_t pointer = pegate_section_u32(image, index, SECTION_RAW_POINTER_AT);
    /* Old linkers leave VirtualSize 0, and in an object it means nothing. */
    const bool has_virtual_size = virtual_size != 0 && image->format != PEGATE_FORMAT_COFF &&
                                  image->format != PEGATE_FORMAT_BIGOBJ;
    image_part part = { .rva = pegate_section_u32(image, index, SECTION_RVA_AT),
                        .size = has_virtual_size ? virtual_size : raw_size,
                        .characteristics = pegate_section_u32(image, index, SECTION_FLAGS_AT) };

    if (image_is_mapped(image)) {
        part.offset = loaded_offset(image, part.rva);
        /* A TE image's memory starts at its origin, and has nothing of a section below that. */
        part.stored = part.rva >= image->internal.origin ? part.size : 0;
    } else if (raw_size != 0 && pointer > image->internal.origin) {
        /* A pointer of 0, or into what a TE image lost, means no data. TE images never round. */
        const bool rounds = (image->internal.flags & IMAGE_ROUNDS) != 0;
        const uint32_t early = rounds ? pointer % WINDOWS_SECTOR : 0;
        part.offset = pointer - early - image->internal.origin;
        part.stored = (uint32_t)smaller(wide_add(raw_size, early), part.size);
    }
    return part;
}

image_part pegate_part(const pegate_image *image, uint32_t number)
{
    if (number != 0)
        return section_part(image, number - 1);
    const uint32_t size = image->internal.headers_end - image->internal.origin;
    return (image_part){ .rva = image->internal.origin,
                         .size = size,
                         .offset = 0,
                         .stored = size,
                         .characteristics = PEGATE_SECTION_READ };
}

uint32_t pegate_ordering_part(const pegate_image *image, uint32_t number)
{
    /*@ loop assigns back; loop variant FEW_SECTIONS + 1 - back; */
    for (uint32_t back = 0; back <= FEW_SECTIONS; back++)
        if (back >= number || pegate_part(image, number - back).size != 0)
            return excess32(number, back);
    return number;
}

/* The number of the last part that starts at or below `rva`, in a table that ascends. */
static uint32_t last_part_from(const pegate_image *image, uint32_t rva)
{
    uint32_t low = 0;
    uint32_t high = image->section_count;

    /*@ loop assigns low, high; loop variant high - low; */
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        const uint32_t number = pegate_ordering_part(image, middle + 1);

        if (number == 0 || pegate_part(image, number).rva <= rva)
            low = middle + 1;
        else
            high = middle;
    }
    return pegate_ordering_part(image, low);
}

image_part pegate_part_at(const pegate_image *image, uint32_t rva)
{
    uint32_t first = 0;
    uint32_t last = (uint32_t)smaller(image->section_count, FEW_SECTIONS);

    if ((image->internal.flags & IMAGE_BISECTS) != 0) {
        const bool in_headers = rva >= image->internal.origin && rva < image->internal.headers_end;
        first = last = in_headers ? 0 : last_part_from(image, rva);
    }
    /* `i` has 64 bits for the prover, which assumes nothing of the count. */
    /*@ loop assigns i; loop variant last + 1 - i; */
    for (uint64_t i = first; i <= last; i++) {
        const image_part part = pegate_part(image, (uint32_t)i);

        if (range_holds(part.rva, part.size, rva))
            return part;
    }
    return (image_part){ .size = 0 };
}
