#include "read/rva.h"

rva_window pegate_window(const pegate_image *image, uint32_t rva)
{
    const image_part part = pegate_part_at(image, rva);
    const uint32_t skipped = rva - part.rva;
    const uint32_t stored = excess32(part.stored, skipped);
    const uint64_t offset = wide_add(part.offset, skipped);
    rva_window window = { span_clip(image->bytes, offset, stored), 0, 0, PEGATE_OK };

    if (part.size == 0) {
        const bool searched =
            image->section_count <= FEW_SECTIONS || (image->internal.flags & IMAGE_BISECTS) != 0;
        window.status = searched ? PEGATE_ERR_UNMAPPED : PEGATE_ERR_SECTION_ORDER;
        return window;
    }
    /* Bytes that the file promises and lacks are not zero fill. */
    window.extent = window.bytes.size < stored ? (uint32_t)window.bytes.size : part.size - skipped;
    if (window.bytes.size != 0)
        window.offset = (uint32_t)offset;
    else
        window.status = stored == 0 ? PEGATE_ZERO_FILL : PEGATE_ERR_TRUNCATED;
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
    /*@ loop assigns i; loop variant LARGEST_U32 - i; */
    for (uint64_t i = 0; i <= image->section_count; i++) {
        const image_part part = pegate_part(image, (uint32_t)i);
        if (!range_holds(part.offset, part.stored, offset))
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
