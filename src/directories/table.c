#include "directories/table.h"
#include "core/fields.h"
#include "core/rva.h"

image_table pegate_table_at(pegate_walk *walk, uint64_t rva, uint32_t referrer)
{
    const rva_window window = pegate_window(walk->internal.image, (uint32_t)rva);

    if (rva > LARGEST_U32)
        walk_stop(walk, PEGATE_ERR_UNMAPPED, referrer);
    if (window.status != PEGATE_OK && window.status != PEGATE_ZERO_FILL)
        walk_stop(walk, window.status, referrer);
    if (!walk_ok(walk))
        return (image_table){ .offset = referrer };
    return (image_table){ .bytes = window.bytes,
                          .rva = (uint32_t)rva,
                          .offset = window.status == PEGATE_OK ? window.offset : referrer,
                          .extent = window.extent };
}

pegate_directory pegate_table_begin(pegate_walk *walk, const pegate_image *image, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(image, index);

    pegate_walk_start(walk, image);
    /* Loaders go by the address. Several directories mark their own end, whatever the Size says. */
    if (entry.virtual_address == 0)
        walk_end(walk);
    else
        walk->internal.table = pegate_table_at(walk, entry.virtual_address, entry.offset);
    return entry;
}

uint64_t pegate_table_number(pegate_walk *walk, const image_table *table, uint64_t at,
                             uint32_t size)
{
    return pegate_span_uint(table_record(walk, table, at, size), 0, size);
}

void pegate_table_end_string(pegate_walk *walk, const image_table *table, uint64_t at,
                             uint64_t length)
{
    if (!range_fits(at, length + 1, table->extent))
        walk_stop(walk, PEGATE_ERR_TRUNCATED, table_offset(table, at));
    walk_charge(walk, length + 1, table_offset(table, at));
}
