#include "core/string_table.h"

pegate_bytes pegate_string_table(const pegate_image *image)
{
    const uint32_t symbols = (uint32_t)field_value(image, PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE);
    const uint32_t count = (uint32_t)field_value(image, PEGATE_FIELD_NUMBER_OF_SYMBOLS);
    const uint64_t at = wide_index(symbols, count, symbol_record_size(image));

    return span_slice(image->bytes, at,
                      symbols != 0 && !image_is_mapped(image) ? span_u32(image->bytes, at) : 0);
}
