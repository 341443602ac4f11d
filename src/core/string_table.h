/* The COFF string table, which holds the names that do not fit 8 bytes. */
#ifndef PEGATE_CORE_STRING_TABLE_H
#define PEGATE_CORE_STRING_TABLE_H

#include "core/image.h"

enum { STRING_TABLE_HEADER_SIZE = 4 };

static inline uint32_t symbol_record_size(const pegate_image *image)
{
    (void)image;
    return 18;
}

/* Empty if there is none, or if the file does not hold all of it. */
pegate_bytes pegate_string_table(const pegate_image *image);

/* The table from `offset` on. Empty if no string can start there. */
static inline pegate_bytes string_table_from(pegate_bytes table, uint64_t offset)
{
    return span_clip(table, offset, offset < STRING_TABLE_HEADER_SIZE ? 0 : table.size);
}

#endif
