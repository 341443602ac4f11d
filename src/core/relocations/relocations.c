/* Walks the blocks of the base relocation table. */
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/image/walk.h"

#include <pegate/relocations.h>

enum { TYPE_PADDING = 0, TYPE_HIGHADJ = 4 };

void pegate_relocation_begin(pegate_relocation_iter *iter, const pegate_image *image)
{
    const pegate_directory entry =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);
    const image_part part = pegate_part_at(image, entry.virtual_address);
    const uint32_t skipped = entry.virtual_address - part.rva;
    /* Loading writes ImageBase, so the table may not lie in the headers. */
    const uint32_t stored =
        entry.virtual_address < image->internal.headers_end ? 0 : excess32(part.stored, skipped);
    const uint64_t offset = wide_add(part.offset, skipped);
    pegate_walk *walk = &iter->walk;

    pegate_walk_start(walk, image);
    iter->internal.block_end = iter->internal.terminator = 0;
    walk->internal.table.rva = entry.virtual_address;
    if (pegate_walk_table(walk, offset, entry.size) && entry.size <= stored)
        return;
    /* The size is at fault if the address leads to a byte. */
    walk->status = PEGATE_ERR_RELOCATION_TABLE;
    walk->error_offset =
        entry.offset + (stored != 0 && offset < image->bytes.size ? DIRECTORY_SIZE_AT : 0);
}

/* Steps over a block's header, or stops the walk. */
RARE_PATH static void enter_block(pegate_relocation_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    const pegate_bytes table = walk->internal.table.bytes;
    const uint32_t at = walk->internal.position;
    const uint32_t left = walk_left(walk);
    const uint32_t offset = walk->internal.table.offset + at;
    const uint32_t size = span_u32(table, wide_add(at, BLOCK_SIZE_AT));

    if (left == 0) {
        walk_end(walk);
    } else if (left < BLOCK_HEADER_SIZE) {
        walk_stop(walk, PEGATE_ERR_RELOCATION_BLOCK, offset);
    } else if (size == 0 && pegate_span_is_zero(span_clip(table, at + BLOCK_HEADER_SIZE, left))) {
        /* Only zeros are left, so stopping loses no fixup. */
        iter->internal.terminator = offset + BLOCK_SIZE_AT;
        walk_end(walk);
    } else if (size < BLOCK_HEADER_SIZE || size > left || size % BLOCK_ENTRY_SIZE != 0) {
        walk_stop(walk, PEGATE_ERR_RELOCATION_BLOCK, offset + BLOCK_SIZE_AT);
    } else {
        iter->internal.page = span_u32(table, at);
        iter->internal.block_end = at + size;
        walk->internal.position = at + BLOCK_HEADER_SIZE;
    }
}

static bool block_has_slot(const pegate_relocation_iter *iter)
{
    return range_fits(iter->walk.internal.position, BLOCK_ENTRY_SIZE, iter->internal.block_end);
}

/* The block's next two bytes. */
static uint16_t take_slot(pegate_walk *walk)
{
    const uint32_t at = walk->internal.position;

    walk->internal.position = at + BLOCK_ENTRY_SIZE;
    return span_u16(walk->internal.table.bytes, at);
}

USUAL_PATH pegate_status pegate_relocation_next(pegate_relocation_iter *iter,
                                                pegate_relocation *relocation)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk->internal.position >= \at(iter->walk.internal.position, Pre);
        loop assigns WALK_STATE(walk), iter->internal;
        loop variant LARGEST_U32 - walk->internal.position + (walk->status == PEGATE_OK ? 1 : 0); */
    while (walk_ok(walk)) {
        if (!block_has_slot(iter)) {
            enter_block(iter);
            continue;
        }
        const uint32_t offset = walk->internal.table.offset + walk->internal.position;
        const uint16_t entry = take_slot(walk);
        const uint16_t type = entry >> 12;
        const uint64_t rva = wide_add(iter->internal.page, entry & BLOCK_OFFSET_MASK);

        if (type == TYPE_PADDING)
            continue;
        *relocation = (pegate_relocation){ (uint32_t)rva, offset, type, 0 };
        if (rva > LARGEST_U32)
            return walk_stop(walk, PEGATE_ERR_RELOCATION_TARGET, offset);
        if (type == TYPE_HIGHADJ && !block_has_slot(iter))
            return walk_stop(walk, PEGATE_ERR_RELOCATION_PAIR, offset);
        if (type == TYPE_HIGHADJ)
            relocation->low = take_slot(walk);
        break;
    }
    return walk->status;
}
