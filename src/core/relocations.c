/* Walks the blocks of the base relocation table. */
#include "core/fixup.h"
#include "core/part.h"
#include "core/walk.h"

enum { BLOCK_HEADER_SIZE = 8, ENTRY_SIZE = 2 };

void pegate_relocation_begin(pegate_relocation_iter *iter, const pegate_image *image)
{
    const pegate_directory entry =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);
    const rva_window window = pegate_window(image, entry.virtual_address);
    pegate_walk *walk = &iter->walk;

    walk_start(walk, image);
    iter->internal.page = iter->internal.block_end = iter->internal.terminator = 0;
    walk_set_table(walk, span_slice(window.bytes, 0, entry.size), window.offset);
    if (!span_has(window.bytes, 0, entry.size))
        walk_stop(walk, PEGATE_ERR_RELOCATION_TABLE,
                  (uint32_t)wide_add(entry.offset, window.status == PEGATE_OK ? 4 : 0));
}

/* Steps over a block's header, or stops the walk. */
static void enter_block(pegate_relocation_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t at = walk->internal.position;
    const pegate_bytes rest = span_clip(walk->internal.table.bytes, at, UINT32_MAX - at);
    const uint32_t size = span_u32(rest, 4);
    const uint32_t size_offset = walk_offset(walk, wide_add(at, 4));

    if (rest.size == 0) {
        walk_end(walk);
    } else if (rest.size < BLOCK_HEADER_SIZE) {
        walk_stop(walk, PEGATE_ERR_RELOCATION_BLOCK, walk_offset(walk, at));
    } else if (size == 0 && pegate_span_word_sum(span_clip(rest, 4, rest.size)) == 0) {
        /* Only zeros follow, so stopping here loses no fixup. */
        iter->internal.terminator = size_offset;
        walk_end(walk);
    } else if (size < BLOCK_HEADER_SIZE || size > rest.size || size % ENTRY_SIZE != 0) {
        walk_stop(walk, PEGATE_ERR_RELOCATION_BLOCK, size_offset);
    } else {
        iter->internal.page = span_u32(rest, 0);
        iter->internal.block_end = at + size;
        walk->internal.position = at + BLOCK_HEADER_SIZE;
    }
}

static bool block_has_entry(const pegate_relocation_iter *iter)
{
    return range_fits(iter->walk.internal.position, ENTRY_SIZE, iter->internal.block_end);
}

static uint16_t take_entry(pegate_walk *walk)
{
    const uint16_t entry = span_u16(walk->internal.table.bytes, walk->internal.position);

    walk->internal.position += ENTRY_SIZE;
    return entry;
}

pegate_status pegate_relocation_next(pegate_relocation_iter *iter, pegate_relocation *relocation)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk->internal.position >= \at(iter->walk.internal.position, Pre);
        loop assigns WALK_STATE(walk), iter->internal, *relocation;
        loop variant UINT32_MAX - walk->internal.position + (walk->status == PEGATE_OK ? 1 : 0); */
    while (walk_ok(walk)) {
        if (!block_has_entry(iter)) {
            enter_block(iter);
            continue;
        }
        const uint32_t offset = walk_offset(walk, walk->internal.position);
        const uint16_t entry = take_entry(walk);
        const uint16_t type = entry / 0x1000;
        const uint64_t rva = wide_add(iter->internal.page, entry % 0x1000);

        if (type == TYPE_PADDING)
            continue;
        *relocation = (pegate_relocation){ (uint32_t)rva, offset, type, 0 };
        if (rva > UINT32_MAX)
            return walk_stop(walk, PEGATE_ERR_RELOCATION_TARGET, offset);
        if (type != TYPE_HIGHADJ)
            return PEGATE_OK;
        if (!block_has_entry(iter))
            return walk_stop(walk, PEGATE_ERR_RELOCATION_PAIR, offset);
        relocation->low = take_entry(walk);
        return PEGATE_OK;
    }
    return walk->status;
}
