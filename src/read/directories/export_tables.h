/* Exports: a table of slots, and a sorted table of names with a slot index for each. */
#ifndef PEGATE_READ_DIRECTORIES_EXPORT_TABLES_H
#define PEGATE_READ_DIRECTORIES_EXPORT_TABLES_H

#include "read/directories/table.h"

#include <pegate/exports.h>

/* Offsets in the export directory's header. */
enum {
    EXPORT_ORDINAL_BASE = 16,
    EXPORT_SLOT_COUNT = 20,
    EXPORT_NAME_COUNT = 24,
    EXPORT_SLOTS_RVA = 28,
    EXPORT_NAMES_RVA = 32,
    EXPORT_INDEXES_RVA = 36,
    EXPORT_HEADER_SIZE = 40
};

/* The iterator without its bitmap, so that look-ups stay small. */
typedef pegate_internal_exports export_tables;

/* A table whose RVA or count is 0 does not exist. */
static inline uint32_t count_if(pegate_bytes header, uint32_t count_at, uint32_t rva_at)
{
    return record_u32(header, rva_at) != 0 ? record_u32(header, count_at) : 0;
}

/* No more than `size` bytes of the table whose RVA lies `rva_at` bytes into the header at `at`. */
static inline image_table bound_table(pegate_walk *walk, export_tables *tables, pegate_bytes header,
                                      uint32_t at, uint32_t rva_at, uint64_t size)
{
    if (size == 0)
        return (image_table){ .extent = 0 };
    const image_table rest = pegate_table_near(walk, &tables->recent, record_u32(header, rva_at),
                                               record_offset(header, at, rva_at));
    return table_part(&rest, 0, size);
}

static inline export_tables open_tables(pegate_walk *walk, const pegate_image *image)
{
    const pegate_directory entry = pegate_table_begin(walk, image, PEGATE_DIRECTORY_EXPORT);
    uint32_t at;
    const pegate_bytes header = table_next(walk, EXPORT_HEADER_SIZE, &at);
    export_tables tables = { .recent = walk->internal.table,
                             .start = entry.virtual_address,
                             .size = entry.size,
                             .ordinal_base = record_u32(header, EXPORT_ORDINAL_BASE),
                             .slot_count = count_if(header, EXPORT_SLOT_COUNT, EXPORT_SLOTS_RVA),
                             .name_count = count_if(header, EXPORT_NAME_COUNT, EXPORT_NAMES_RVA) };

    if (record_u32(header, EXPORT_INDEXES_RVA) == 0)
        tables.name_count = 0;
    tables.slots = bound_table(walk, &tables, header, at, EXPORT_SLOTS_RVA,
                               wide_index(0, tables.slot_count, 4));
    tables.names = bound_table(walk, &tables, header, at, EXPORT_NAMES_RVA,
                               wide_index(0, tables.name_count, 4));
    tables.indexes = bound_table(walk, &tables, header, at, EXPORT_INDEXES_RVA,
                                 wide_index(0, tables.name_count, 2));
    return tables;
}

static inline void read_slot(pegate_walk *walk, export_tables *tables, uint32_t slot,
                             pegate_export *symbol)
{
    const uint64_t at = (uint64_t)slot * 4;
    const uint32_t rva = (uint32_t)pegate_table_number(walk, &tables->slots, at, 4);

    *symbol =
        (pegate_export){ .ordinal = (uint32_t)wide_add(tables->ordinal_base, slot), .rva = rva };
    symbol->is_forwarded = range_holds(tables->start, tables->size, rva);
    if (symbol->is_forwarded)
        symbol->forwarder =
            table_string_near(walk, &tables->recent, rva, table_offset(&tables->slots, at));
}

static inline pegate_bytes read_name(pegate_walk *walk, export_tables *tables, uint32_t index)
{
    const uint64_t at = (uint64_t)index * 4;
    const uint64_t rva = pegate_table_number(walk, &tables->names, at, 4);

    return table_string_near(walk, &tables->recent, rva, table_offset(&tables->names, at));
}

/* Fills `symbol` from the slot of name `index`, and returns that slot. */
static inline uint16_t read_named_export(pegate_walk *walk, export_tables *tables, uint32_t index,
                                         pegate_bytes name, pegate_export *symbol)
{
    const uint64_t at = (uint64_t)index * 2;
    const uint16_t slot = (uint16_t)pegate_table_number(walk, &tables->indexes, at, 2);

    if (slot >= tables->slot_count)
        walk_stop(walk, PEGATE_ERR_EXPORT_SLOT, table_offset(&tables->indexes, at));
    read_slot(walk, tables, slot, symbol);
    symbol->name = name;
    symbol->is_named = true;
    return slot;
}

#endif
