/* RVA translation. */
#include "core/part.h"

static bool part_holds(image_part part, uint32_t rva)
{
    return rva >= part.rva && rva < part_end(part);
}

/* In an ascending table: the last section's part that starts at or below `rva`. */
static uint32_t bisect_parts(const pegate_image *image, uint32_t rva)
{
    uint32_t low = 0;
    uint32_t high = image->section_count;

    /*@ loop assigns low, high; loop variant high - low; */
    while (low < high) {
        const uint32_t middle = high - (high - low) / 2;
        if (pegate_part(image, middle).rva <= rva)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* Gives a part that holds `rva` if it finds one, and some other part if not. */
static image_part find_part(const pegate_image *image, uint32_t rva)
{
    const uint32_t count = (uint32_t)smaller(image->section_count, FEW_SECTIONS);
    image_part part = pegate_part(image, 0);

    if (!part_holds(part, rva) && (image->internal.flags & IMAGE_BISECTS) != 0)
        return pegate_part(image, bisect_parts(image, rva));
    /*@ loop assigns i, part; loop variant count - i; */
    for (uint32_t i = 0; i < count && !part_holds(part, rva); i++)
        part = pegate_part(image, i + 1);
    return part;
}

rva_window pegate_window(const pegate_image *image, uint32_t rva)
{
    const image_part part = find_part(image, rva);
    rva_window window = { .bytes = { image->bytes.data, 0 }, .status = PEGATE_ERR_UNMAPPED };

    if (!part_holds(part, rva)) {
        if (image->section_count > FEW_SECTIONS && (image->internal.flags & IMAGE_BISECTS) == 0)
            window.status = PEGATE_ERR_SECTION_ORDER;
        return window;
    }
    const uint32_t skipped = rva - part.rva;
    const uint64_t offset = wide_add(part.offset, skipped);
    const uint64_t stored = excess(part.stored, skipped);

    window.characteristics = part.characteristics;
    window.bytes = span_clip(image->bytes, offset, stored);
    /* Bytes that the file promises and lacks are not zero fill. */
    window.extent = window.bytes.size < stored ? (uint32_t)window.bytes.size : part.size - skipped;
    if (window.bytes.size != 0) {
        window.offset = (uint32_t)offset;
        window.status = PEGATE_OK;
    } else {
        window.status = stored == 0 ? PEGATE_ZERO_FILL : PEGATE_ERR_TRUNCATED;
    }
    return window;
}

pegate_status pegate_rva_to_offset(const pegate_image *image, uint32_t rva, uint32_t *offset)
{
    const rva_window window = pegate_window(image, rva);

    *offset = window.offset;
    return window.status;
}

pegate_status pegate_rva_read(const pegate_image *image, uint32_t rva, uint32_t size,
                              pegate_bytes *bytes)
{
    const rva_window window = pegate_window(image, rva);

    *bytes = span_slice(window.bytes, 0, size);
    if (window.status != PEGATE_OK)
        return window.status;
    return span_has(window.bytes, 0, size) ? PEGATE_OK : PEGATE_ERR_TRUNCATED;
}

pegate_status pegate_offset_to_rva(const pegate_image *image, uint32_t offset, uint32_t *rva)
{
    *rva = 0;
    /*@ loop assigns i; loop variant UINT32_MAX - i; */
    for (uint64_t i = 0; i <= image->section_count; i++) {
        const image_part part = pegate_part(image, (uint32_t)i);
        if (offset < part.offset || offset - part.offset >= part.stored)
            continue;
        /* The sum may pass 4 GiB, or an earlier part may hide this one: translating back tells. */
        const uint32_t candidate = (uint32_t)wide_add(part.rva, offset - part.offset);
        const rva_window window = pegate_window(image, candidate);
        if (window.status == PEGATE_OK && window.offset == offset) {
            *rva = candidate;
            return PEGATE_OK;
        }
    }
    return PEGATE_ERR_UNMAPPED;
}
