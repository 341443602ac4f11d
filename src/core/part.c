/* Where the headers and each section lie, in memory and in the file. */
#include "core/part.h"

static image_part headers_part(const pegate_image *image)
{
    const uint32_t origin = image->internal.origin;
    const uint32_t size = (uint32_t)excess(headers_end(image), origin);

    return (image_part){ origin, size, 0, size, PEGATE_SECTION_READ };
}

static image_part section_part(const pegate_image *image, uint32_t index)
{
    const pegate_bytes header = section_header_bytes(image, index);
    const uint32_t virtual_size = span_u32(header, 8);
    const uint32_t raw_size = span_u32(header, 16);
    const uint32_t pointer = span_u32(header, 20);
    /* Old linkers leave VirtualSize 0, and in an object it means nothing. */
    image_part part = { .rva = span_u32(header, 12),
                        .size = virtual_size != 0 && !image_is_unlinked(image) ? virtual_size
                                                                               : raw_size,
                        .characteristics = span_u32(header, 36) };

    if (image_is_mapped(image)) {
        part.offset = (uint32_t)excess(part.rva, image->internal.origin);
        part.stored = part.size;
    } else if (raw_size != 0 && pointer > image->internal.origin) { /* a pointer of 0: no data */
        /* Windows starts reading at the sector's start, and firmware at the pointer. */
        const uint32_t early =
            (image->internal.flags & IMAGE_ROUNDS_RAW_OFFSET) != 0 ? pointer % SECTOR_SIZE : 0;
        part.offset = pointer - early - image->internal.origin;
        part.stored = (uint32_t)smaller(wide_add(raw_size, early), part.size);
    }
    return part;
}

image_part pegate_part(const pegate_image *image, uint32_t index)
{
    return index == 0 ? headers_part(image) : section_part(image, index - 1);
}

bool pegate_sections_ascend(const pegate_image *image)
{
    uint64_t end = 0;

    /*@ loop assigns i, end; loop variant UINT32_MAX - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const image_part part = section_part(image, i);
        if (part.rva < end)
            return false;
        end = part_end(part);
    }
    return true;
}
