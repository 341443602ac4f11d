#include "core/image/image.h"

bool pegate_format_in(const pegate_image *image, uint32_t formats)
{
    static const uint8_t bit_of_format[] = {
        [PEGATE_FORMAT_PE32] = IN_PE32,        [PEGATE_FORMAT_PE32_PLUS] = IN_PE32_PLUS,
        [PEGATE_FORMAT_ROM] = IN_ROM,          [PEGATE_FORMAT_TE] = IN_TE,
        [PEGATE_FORMAT_COFF] = IN_COFF,        [PEGATE_FORMAT_BIGOBJ] = IN_BIGOBJ,
        [PEGATE_FORMAT_IMPORT] = IN_ANONYMOUS, [PEGATE_FORMAT_ANONYMOUS] = IN_ANONYMOUS,
        [PEGATE_FORMAT_ARCHIVE] = IN_ARCHIVE,
    };
    const uint32_t format = (uint32_t)image->format;

    return format < COUNT_OF(bit_of_format) && (bit_of_format[format] & formats) != 0;
}

uint32_t pegate_file_u32(const pegate_image *image, uint64_t offset)
{
    return span_u32(image->bytes, offset);
}
