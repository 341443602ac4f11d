/* One section, by its index: its header and its payload. */
#include "core/part.h"

pegate_status pegate_section_header_read(const pegate_image *image, uint32_t index,
                                         pegate_section_header *header)
{
    const pegate_bytes bytes = section_header_bytes(image, index);
    const uint64_t name = span_u64(bytes, 0);

    *header = (pegate_section_header){
        .name = { (uint8_t)name, (uint8_t)(name >> 8), (uint8_t)(name >> 16), (uint8_t)(name >> 24),
                  (uint8_t)(name >> 32), (uint8_t)(name >> 40), (uint8_t)(name >> 48),
                  (uint8_t)(name >> 56) },
        .virtual_size = span_u32(bytes, 8),
        .virtual_address = span_u32(bytes, 12),
        .size_of_raw_data = span_u32(bytes, 16),
        .pointer_to_raw_data = span_u32(bytes, 20),
        .pointer_to_relocations = span_u32(bytes, 24),
        .pointer_to_linenumbers = span_u32(bytes, 28),
        .number_of_relocations = span_u16(bytes, 32),
        .number_of_linenumbers = span_u16(bytes, 34),
        .characteristics = span_u32(bytes, 36),
    };
    return bytes.size != 0 ? PEGATE_OK : PEGATE_ABSENT;
}

pegate_status pegate_section_payload(const pegate_image *image, uint32_t index,
                                     pegate_bytes *payload)
{
    if (index >= image->section_count)
        return PEGATE_ABSENT;
    const image_part part = pegate_part(image, index + 1);
    /* A loaded section's bytes include its zero fill. */
    const uint64_t size =
        image_is_mapped(image)
            ? smaller(part.stored, span_u32(section_header_bytes(image, index), 16))
            : part.stored;

    *payload = span_slice(image->bytes, part.offset, size);
    return payload->size == size ? PEGATE_OK : PEGATE_ERR_TRUNCATED;
}
