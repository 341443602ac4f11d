/* Where the headers and each section lie, in memory and in the file. */
#include "core/part.h"

static image_part section_part(const pegate_image *image, uint32_t index)
{
    const uint64_t header = section_header_offset(image, index);
    const uint32_t virtual_size = file_u32(image, header + SECTION_VIRTUAL_SIZE);
    const uint32_t raw_size = file_u32(image, header + SECTION_RAW_SIZE);
    const uint32_t pointer = file_u32(image, header + SECTION_RAW_POINTER);
    /* Old linkers leave VirtualSize 0, and in an object it means nothing. */
    image_part part = { .rva = file_u32(image, header + SECTION_RVA),
                        .size = virtual_size != 0 && !image_is_unlinked(image) ? virtual_size
                                                                               : raw_size,
                        .characteristics = file_u32(image, header + SECTION_FLAGS) };

    if (image_is_mapped(image)) {
        part.offset = loaded_offset(image, part.rva);
        /* A TE image's memory starts at its origin, and has nothing of a section below that. */
        part.stored = part.rva >= image->internal.origin ? part.size : 0;
    } else if (raw_size != 0 && pointer > image->internal.origin) { /* a pointer of 0: no data */
        /* Windows starts reading at the sector's start, and firmware at the pointer. */
        const bool rounds = !image_is_efi(image) && image->section_alignment >= SMALLEST_PAGE;
        const uint32_t early = rounds ? pointer % SECTOR_SIZE : 0;
        part.offset = pointer - early - image->internal.origin;
        part.stored = (uint32_t)smaller(wide_add(raw_size, early), part.size);
    }
    return part;
}

image_part pegate_part(const pegate_image *image, uint32_t index)
{
    if (index != 0)
        return section_part(image, index - 1);
    const uint32_t size = image->internal.headers_end - image->internal.origin;
    return (image_part){ image->internal.origin, size, 0, size, PEGATE_SECTION_READ };
}

/* The headers come first. Then it halves a table that ascends, and scans the start of any other. */
image_part pegate_part_at(const pegate_image *image, uint32_t rva)
{
    const bool bisects = (image->internal.flags & IMAGE_BISECTS) != 0;
    const uint32_t count = image->section_count;
    uint32_t low = 0;
    uint32_t high = 1 + (bisects ? count : (uint32_t)smaller(count, FEW_SECTIONS));

    /*@ loop assigns low, high; loop variant high - low; */
    while (low < high) {
        const uint32_t index = bisects && low != 0 ? low + (high - low) / 2 : low;
        const image_part part = pegate_part(image, index);

        if (range_holds(part.rva, part.size, rva))
            return part;
        if (index != low && rva < part.rva)
            high = index;
        else
            low = index + 1;
    }
    return (image_part){ 0, 0, 0, 0, 0 };
}
