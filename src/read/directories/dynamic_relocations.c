/* The table holds a group for each symbol. That of ARM64X holds blocks, which hold entries. */
#include "read/directories/load_config.h"
#include "read/directories/table.h"

#include <pegate/dynamic_relocations.h>

enum { DYNAMIC_HEADER_SIZE = 8 };

/* Above its 12-bit offset, an entry has a type in two bits and an argument in two. */
enum { DYNAMIC_TYPE_SHIFT = 12, DYNAMIC_ARGUMENT_SHIFT = 14, DYNAMIC_TYPE_MASK = 3 };
enum { DELTA_IS_NEGATIVE = 1, DELTA_IS_IN_EIGHTS = 2 };

/* By a section's number and an offset in it or, in older files, by its address. */
static void find_dynamic_table(pegate_walk *walk, const pegate_image *image)
{
    const pegate_field address = pegate_config_field(walk, PEGATE_CONFIG_DYNAMIC_VALUE_RELOC_TABLE);
    const pegate_field place =
        pegate_config_field(walk, PEGATE_CONFIG_DYNAMIC_VALUE_RELOC_TABLE_OFFSET);
    const pegate_field section =
        pegate_config_field(walk, PEGATE_CONFIG_DYNAMIC_VALUE_RELOC_TABLE_SECTION);

    if (section.value != 0) {
        const uint64_t rva = section.value <= image->section_count
                                 ? pegate_part(image, (uint32_t)section.value).rva + place.value
                                 : LARGEST_U64;
        walk->internal.table = pegate_table_at(walk, rva, place.offset);
    } else if (address.value != 0) {
        walk->internal.table =
            pegate_table_at(walk, rva_of_address(image, address.value), address.offset);
    } else {
        walk_end(walk);
    }
}

/* The position after `size` more bytes, which must not pass `end`. */
static uint32_t position_after(pegate_walk *walk, uint64_t size, uint32_t end, uint32_t referrer)
{
    if (range_fits(walk->internal.position, size, end))
        return walk->internal.position + (uint32_t)size;
    walk_stop(walk, PEGATE_ERR_TRUNCATED, referrer);
    return end;
}

void pegate_dynamic_relocation_begin(pegate_dynamic_relocation_iter *iter,
                                     const pegate_image *image)
{
    pegate_walk *walk = &iter->walk;
    image_table *table = &walk->internal.table;
    uint32_t at;

    *iter = (pegate_dynamic_relocation_iter){ .internal = { .version = 0 } };
    pegate_walk_start(walk, image);
    find_dynamic_table(walk, image);
    const pegate_bytes header = table_next(walk, DYNAMIC_HEADER_SIZE, &at);

    iter->internal.version = record_u32(header, 0);
    if (iter->internal.version != 1 && iter->internal.version != 2)
        walk_stop(walk, PEGATE_ERR_RELOCATION_TYPE, at);
    *table = table_part(table, 0, position_after(walk, record_u32(header, 4), table->extent, at));
}

/*
 * In version 1 a group starts with its symbol and the size of its entries. In version 2 it starts
 * with the size of its header, that of its entries, and the symbol.
 */
static pegate_dynamic_relocation enter_group(pegate_dynamic_relocation_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t width = pointer_size(walk->internal.image);
    const uint32_t end = walk->internal.table.extent;
    const bool is_first_version = iter->internal.version == 1;
    const uint32_t known = is_first_version ? width + 4 : 8 + width;
    pegate_dynamic_relocation group = { .kind = PEGATE_DYNAMIC_GROUP };
    const pegate_bytes header = table_next(walk, known, &group.offset);

    group.symbol = record_address(header, is_first_version ? 0 : 8, width);
    group.size = record_u32(header, is_first_version ? width : 4);
    if (!is_first_version)
        walk->internal.position =
            position_after(walk, excess32(record_u32(header, 0), known), end, group.offset);
    iter->internal.group_end = position_after(walk, group.size, end, group.offset);
    return group;
}

static void enter_dynamic_block(pegate_dynamic_relocation_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    uint32_t at;
    const pegate_bytes header = table_next(walk, BLOCK_HEADER_SIZE, &at);
    const uint64_t entries =
        wrapping_subtract(record_u32(header, BLOCK_SIZE_AT), BLOCK_HEADER_SIZE);

    iter->internal.page = record_u32(header, 0);
    iter->internal.block_end = position_after(walk, entries, iter->internal.group_end, at);
}

/* The block's next `size` bytes, as a number. It takes whole 16-bit slots. */
static uint64_t take_number(pegate_dynamic_relocation_iter *iter, uint32_t size, uint32_t referrer)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t at = walk->internal.position;

    walk->internal.position = position_after(walk, aligned_up(size, BLOCK_ENTRY_SIZE),
                                             iter->internal.block_end, referrer);
    return pegate_table_number(walk, &walk->internal.table, at, size);
}

static pegate_dynamic_relocation decode_arm64x(pegate_dynamic_relocation_iter *iter, uint16_t entry,
                                               uint32_t offset)
{
    const uint32_t type = ((uint32_t)entry >> DYNAMIC_TYPE_SHIFT) & DYNAMIC_TYPE_MASK;
    const uint32_t argument = (uint32_t)entry >> DYNAMIC_ARGUMENT_SHIFT;
    pegate_dynamic_relocation change = { .symbol = PEGATE_DYNAMIC_SYMBOL_ARM64X,
                                         .kind = (pegate_dynamic_kind)type,
                                         .rva = (uint32_t)wide_add(iter->internal.page,
                                                                   entry & BLOCK_OFFSET_MASK),
                                         .size = 1U << argument,
                                         .offset = offset };

    if (type == PEGATE_DYNAMIC_VALUE) {
        change.value = take_number(iter, change.size, offset);
    } else if (type == PEGATE_DYNAMIC_DELTA) {
        const uint64_t distance =
            take_number(iter, 2, offset) * ((argument & DELTA_IS_IN_EIGHTS) != 0 ? 8 : 4);
        change.value =
            (argument & DELTA_IS_NEGATIVE) != 0 ? wrapping_subtract(0, distance) : distance;
        change.size = 4;
    } else if (type != PEGATE_DYNAMIC_ZERO_FILL) {
        walk_stop(&iter->walk, PEGATE_ERR_RELOCATION_TYPE, offset);
    }
    return change;
}

pegate_status pegate_dynamic_relocation_next(pegate_dynamic_relocation_iter *iter,
                                             pegate_dynamic_relocation *relocation)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk_fine(walk);
        loop assigns READER_STATE(iter), *relocation; loop variant unpaid(walk); */
    while (walk_ok(walk) && walk_left(walk) != 0) {
        if (walk->internal.position < iter->internal.block_end) {
            const uint32_t offset = walk_offset(walk, walk->internal.position);
            const uint16_t entry = (uint16_t)take_number(iter, BLOCK_ENTRY_SIZE, offset);

            if (entry == 0) /* padding */
                continue;
            *relocation = decode_arm64x(iter, entry, offset);
            return walk->status;
        }
        if (walk->internal.position < iter->internal.group_end) {
            enter_dynamic_block(iter);
            continue;
        }
        *relocation = enter_group(iter);
        if (relocation->symbol != PEGATE_DYNAMIC_SYMBOL_ARM64X) {
            walk->internal.position = iter->internal.group_end;
            return walk->status;
        }
    }
    return walk_end(walk);
}
