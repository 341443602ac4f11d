/* One section, by its index: its header and its payload. */
#include "core/image/part.h"

pegate_status pegate_section_header_read(const pegate_image *image, uint32_t index,
                                         pegate_section_header *header)
{
    const pegate_bytes bytes = section_header_bytes(image, index);

    /* Past this test the compiler knows the size, and drops each field's own test. */
    if (bytes.size != SECTION_HEADER_SIZE) {
        *header = (pegate_section_header){ .virtual_size = 0 };
        return PEGATE_ABSENT;
    }

    uint64_t name = span_u64(bytes, 0);
    /*@ loop assigns i, name, header->name[0 .. 7]; loop variant 8 - i; */
    for (size_t i = 0; i < sizeof header->name; i++, name >>= 8)
        header->name[i] = (uint8_t)name;
    header->virtual_size = span_u32(bytes, SECTION_VIRTUAL_SIZE_AT);
    header->virtual_address = span_u32(bytes, SECTION_RVA_AT);
    header->size_of_raw_data = span_u32(bytes, SECTION_RAW_SIZE_AT);
    header->pointer_to_raw_data = span_u32(bytes, SECTION_RAW_POINTER_AT);
    header->pointer_to_relocations = span_u32(bytes, SECTION_RELOCATIONS_AT);
    header->pointer_to_linenumbers = span_u32(bytes, SECTION_LINES_AT);
    header->number_of_relocations = span_u16(bytes, SECTION_RELOCATION_COUNT_AT);
    header->number_of_linenumbers = span_u16(bytes, SECTION_LINE_COUNT_AT);
    header->characteristics = span_u32(bytes, SECTION_FLAGS_AT);
    return PEGATE_OK;
}

pegate_status pegate_section_payload_read(const pegate_image *image, uint32_t index,
                                          pegate_bytes *payload)
{
    if (index >= image->section_count)
        return PEGATE_ABSENT;
    const image_part part = pegate_part(image, index + 1);
    /* A loaded section's bytes include its zero fill. */
    const uint64_t size = image_is_mapped(image)
                              ? smaller(part.stored, span_u32(section_header_bytes(image, index),
                                                              SECTION_RAW_SIZE_AT))
                              : part.stored;

    *payload = span_slice(image->bytes, part.offset, size);
    return payload->size == size ? PEGATE_OK : PEGATE_ERR_TRUNCATED;
}
