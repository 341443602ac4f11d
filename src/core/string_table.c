#include "core/string_table.h"

pegate_bytes pegate_string_table(const pegate_image *image)
{
    const uint64_t at = string_table_offset(image);
    return span_slice(image->bytes, at, at != 0 ? span_u32(image->bytes, at) : 0);
}
