/* Relocations and line numbers: tables of fixed-size records that each section header points to. */
#include "core/part.h"
#include "core/walk.h"

#include <pegate/object.h>

enum {
    COFF_RELOCATION_SIZE = 10,
    LINENUMBER_SIZE = 6,
    EXTENDED_COUNT = 0xffff,
    HAS_EXTENDED_COUNT = 0x01000000
};

/* The walk's table is one section's records. Its `rva` is the next section, its `extent` the last
 * + 1. */
static pegate_walk begin_records(const pegate_image *image, uint32_t section)
{
    pegate_walk walk;

    walk_start(&walk, image);
    walk.internal.table.rva = section != PEGATE_NO_SECTION ? section : 0;
    walk.internal.table.extent = section != PEGATE_NO_SECTION ? section + 1 : image->section_count;
    return walk;
}

static void enter_section(pegate_walk *walk, uint32_t record_size)
{
    const pegate_image *image = walk->internal.image;
    const uint32_t index = walk->internal.table.rva++;
    const pegate_bytes header = section_header_bytes(image, index);
    const bool relocations = record_size == COFF_RELOCATION_SIZE;
    const uint32_t pointer = span_u32(header, relocations ? 24 : 28);
    const uint32_t stored_count = span_u16(header, relocations ? 32 : 34);
    /* The first record then holds the count, itself included. */
    const bool extended = relocations && stored_count == EXTENDED_COUNT &&
                          (span_u32(header, 36) & HAS_EXTENDED_COUNT) != 0;
    const uint32_t count = extended ? span_u32(image->bytes, pointer) : stored_count;
    const pegate_bytes records =
        span_slice(image->bytes, pointer, wide_index(0, count, record_size));

    walk->internal.table.bytes = records;
    walk->internal.table.offset = pointer;
    walk->internal.position = extended ? record_size : 0;
    if (extended && count == 0 && span_has(image->bytes, pointer, 4))
        walk_stop(walk, PEGATE_ERR_RELOCATION_COUNT, pointer);
    if (stored_count != 0 && records.size == 0)
        walk_stop(walk, PEGATE_ERR_TRUNCATED,
                  section_header_offset(image, index) + (relocations ? 24 : 28));
}

/* Empty once the walk has stopped. */
static pegate_bytes next_record(pegate_walk *walk, uint32_t size, uint32_t *section)
{
    pegate_internal_table *table = &walk->internal.table;

    while (walk_ok(walk) && !span_has(table->bytes, walk->internal.position, size)) {
        if (table->rva < table->extent)
            enter_section(walk, size);
        else
            walk_end(walk);
    }
    const uint32_t at = walk->internal.position;
    if (walk_charge(walk, walk_ok(walk) ? size : 0, walk_offset(walk, at)) != PEGATE_OK)
        return span_slice(table->bytes, 0, 0);
    *section = table->rva - 1;
    walk->internal.position += size;
    return span_slice(table->bytes, at, size);
}

void pegate_coff_relocation_begin(pegate_coff_relocation_iter *iter, const pegate_image *image,
                                  uint32_t section)
{
    iter->walk = begin_records(image, section);
}

pegate_status pegate_coff_relocation_next(pegate_coff_relocation_iter *iter,
                                          pegate_coff_relocation *relocation)
{
    const pegate_bytes record =
        next_record(&iter->walk, COFF_RELOCATION_SIZE, &relocation->section);

    relocation->virtual_address = span_u32(record, 0);
    relocation->symbol_table_index = span_u32(record, 4);
    relocation->type = span_u16(record, 8);
    return iter->walk.status;
}

void pegate_linenumber_begin(pegate_linenumber_iter *iter, const pegate_image *image,
                             uint32_t section)
{
    iter->walk = begin_records(image, section);
}

pegate_status pegate_linenumber_next(pegate_linenumber_iter *iter, pegate_linenumber *linenumber)
{
    const pegate_bytes record = next_record(&iter->walk, LINENUMBER_SIZE, &linenumber->section);

    linenumber->address = span_u32(record, 0);
    linenumber->line = span_u16(record, 4);
    return iter->walk.status;
}
