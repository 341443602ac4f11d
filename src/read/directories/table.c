#include "read/directories/table.h"
#include "core/image/fields.h"
#include "read/rva.h"
#include "read/span_scan.h"

/* How many of `size` bytes from `rva` come before another part starts, which may hide the rest. */
static uint32_t own_bytes(const pegate_image *image, uint32_t rva, uint32_t size)
{
    /* Of a longer table, only these are searched, or none overlap. */
    const uint64_t count = smaller(image->section_count, FEW_SECTIONS);
    uint64_t own =
        image->internal.origin > rva ? smaller(size, image->internal.origin - rva) : size;

    /*@ loop assigns i, own; loop variant count - i; */
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t start = span_u32(section_header_bytes(image, i), SECTION_RVA_AT);

        if (start > rva)
            own = smaller(own, start - rva);
    }
    return (uint32_t)own;
}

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
                          .extent = window.extent,
                          .own = own_bytes(walk->internal.image, (uint32_t)rva,
                                           (uint32_t)window.bytes.size) };
}

image_table pegate_table_near(pegate_walk *walk, image_table *recent, uint64_t rva,
                              uint32_t referrer)
{
    if (table_owns(recent, rva))
        return table_part(recent, rva - recent->rva, LARGEST_U32);
    *recent = pegate_table_at(walk, rva, referrer);
    return *recent;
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
    return record_address(table_record(walk, table, at, size), 0, size);
}

pegate_bytes pegate_table_string(pegate_walk *walk, const image_table *table, uint64_t at)
{
    const pegate_bytes text =
        span_string(span_clip(table->bytes, at, walk_ok(walk) ? LARGEST_U32 : 0));
    const uint64_t with_its_end = (uint64_t)text.size + 1;

    if (!range_fits(at, with_its_end, table->extent))
        walk_stop(walk, PEGATE_ERR_TRUNCATED, table_offset(table, at));
    walk_charge(walk, with_its_end, table_offset(table, at));
    return text;
}
