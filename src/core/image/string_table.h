/* The COFF string table, which holds the names that do not fit 8 bytes. */
#ifndef PEGATE_CORE_IMAGE_STRING_TABLE_H
#define PEGATE_CORE_IMAGE_STRING_TABLE_H

#include "core/image/fields.h"

enum { STRING_TABLE_HEADER_SIZE = 4 };

static inline uint32_t symbol_record_size(const pegate_image *image)
{
    return image->format == PEGATE_FORMAT_BIGOBJ ? SYMBOL_SIZE + 2 : SYMBOL_SIZE;
}

/* Just past the symbols. 0 if there is no symbol table, as there never is in a loaded image. */
static inline uint64_t string_table_offset(const pegate_image *image)
{
    const uint32_t symbols = (uint32_t)field_value(image, PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE);
    const uint32_t count = (uint32_t)field_value(image, PEGATE_FIELD_NUMBER_OF_SYMBOLS);

    return symbols != 0 && !image_is_mapped(image)
               ? wide_index(symbols, count, symbol_record_size(image))
               : 0;
}

/* Empty if there is none, if it is cut short, or if it cannot hold its own size. */
static inline pegate_bytes string_table(const pegate_image *image)
{
    const uint64_t at = string_table_offset(image);
    const uint32_t size = at != 0 ? span_u32(image->bytes, at) : 0;

    return span_slice(image->bytes, at, size >= STRING_TABLE_HEADER_SIZE ? size : 0);
}

/* The table from `offset` on. Empty if no string can start there. */
static inline pegate_bytes string_table_from(pegate_bytes table, uint64_t offset)
{
    return span_clip(table, offset, offset < STRING_TABLE_HEADER_SIZE ? 0 : table.size);
}

#endif
