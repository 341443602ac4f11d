/* "DanS", three words of padding and the entries, all XORed with a key; then "Rich" and the key. */
#include "read/directories/table.h"

#include <pegate/rich.h>

enum {
    RICH_MARK = 0x68636952, /* "Rich" */
    DANS_MARK = 0x536e6144, /* "DanS" */
    RICH_LEAD_SIZE = 16,
    RICH_TAIL_SIZE = 8,
    RICH_ENTRY_SIZE = 8
};

pegate_status pegate_rich_read(const pegate_image *image, pegate_rich *rich)
{
    uint32_t end = (uint32_t)excess(image->internal.header, PE_SIGNATURE_SIZE) / 4 * 4;

    *rich = (pegate_rich){ 0, 0, 0 };
    /*@ loop assigns end; loop variant end; */
    while (end >= RICH_TAIL_SIZE && span_u32(image->bytes, end - RICH_TAIL_SIZE) != RICH_MARK)
        end -= 4;
    const uint32_t key = span_u32(image->bytes, excess(end, 4));

    /*@ loop invariant size <= end + 24; loop assigns size; loop variant end - size; */
    for (uint64_t size = RICH_LEAD_SIZE + RICH_TAIL_SIZE; size + DOS_HEADER_SIZE <= end;
         size += RICH_ENTRY_SIZE) {
        if ((span_u32(image->bytes, end - size) ^ key) == DANS_MARK) {
            *rich =
                (pegate_rich){ .offset = end - (uint32_t)size, .size = (uint32_t)size, .key = key };
            return PEGATE_OK;
        }
    }
    return PEGATE_ABSENT;
}

void pegate_rich_entry_begin(pegate_rich_entry_iter *iter, const pegate_image *image)
{
    pegate_rich rich;

    pegate_walk_start(&iter->walk, image);
    if (pegate_rich_read(image, &rich) == PEGATE_OK)
        (void)pegate_walk_table(&iter->walk, rich.offset + RICH_LEAD_SIZE,
                                rich.size - RICH_LEAD_SIZE - RICH_TAIL_SIZE);
    iter->internal.key = rich.key;
}

pegate_status pegate_rich_entry_next(pegate_rich_entry_iter *iter, pegate_rich_entry *entry)
{
    pegate_walk *walk = &iter->walk;
    const pegate_bytes record =
        span_slice(walk->internal.table.bytes, walk->internal.position, RICH_ENTRY_SIZE);
    const uint32_t tool = span_u32(record, 0) ^ iter->internal.key;

    if (record.size == 0)
        return walk_end(walk);
    walk->internal.position += RICH_ENTRY_SIZE;
    *entry = (pegate_rich_entry){ .product = (uint16_t)(tool >> 16),
                                  .build = (uint16_t)tool,
                                  .count = span_u32(record, 4) ^ iter->internal.key };
    return PEGATE_OK;
}
