#include "open/file_header.h"

USUAL_PATH uint16_t pegate_copy_file_header(pegate_image *image, uint32_t at)
{
    const pegate_bytes header = span_slice(image->bytes, at, FILE_HEADER_SIZE);
    const uint16_t optional_size = span_u16(header, FILE_OPTIONAL_SIZE_AT);

    image->machine = span_u16(header, FILE_MACHINE_AT);
    image->section_count = span_u16(header, FILE_SECTION_COUNT_AT);
    image->characteristics = span_u16(header, FILE_CHARACTERISTICS_AT);
    image->internal.header = at;
    image->internal.sections = (uint32_t)wide_add(at + FILE_HEADER_SIZE, optional_size);
    return optional_size;
}
