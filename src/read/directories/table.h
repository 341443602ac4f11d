/*
 * How every directory follows the file's pointers. Each function here stops the walk if it cannot
 * do its job, and then returns something empty, so a reader runs straight through and looks at the
 * walk's status once. Each byte read counts against the walk's one work limit.
 *
 * A `referrer` is the file offset of the field that a pointer came from, which an error blames.
 */
#ifndef PEGATE_READ_DIRECTORIES_TABLE_H
#define PEGATE_READ_DIRECTORIES_TABLE_H

#include "core/image/part.h"
#include "core/image/walk.h"
#include "core/span/span_text.h"

typedef pegate_internal_table image_table;

/* From `rva` to the end of its section. */
image_table pegate_table_at(pegate_walk *walk, uint64_t rva, uint32_t referrer);

/* Starts a walk whose own table is a directory. It has ended already if the directory is absent. */
pegate_directory pegate_table_begin(pegate_walk *walk, const pegate_image *image, uint32_t index);

/* What follows `at` in a table, cut to `size`. */
static inline image_table table_part(const image_table *table, uint64_t at, uint64_t size)
{
    return (image_table){ .bytes = span_clip(table->bytes, at, size),
                          .rva = (uint32_t)(table->rva + at),
                          .offset = table_offset(table, at),
                          .extent = (uint32_t)smaller(size, excess(table->extent, at)) };
}

/* Whether looking `rva` up would lead into the stored bytes of `recent`. */
static inline bool table_owns(const image_table *recent, uint64_t rva)
{
    return range_holds(recent->rva, recent->own, rva);
}

/* pegate_table_at, for pointers that mostly lead just past the one that `recent` was found by. */
image_table pegate_table_near(pegate_walk *walk, image_table *recent, uint64_t rva,
                              uint32_t referrer);

/* The stored bytes of a record. Read it with record_*(): the rest may lie in zero fill. */
static inline pegate_bytes table_record(pegate_walk *walk, const image_table *table, uint64_t at,
                                        uint32_t size)
{
    if (!range_fits(at, size, table->extent))
        walk_stop(walk, PEGATE_ERR_TRUNCATED, table_offset(table, at));
    walk_charge(walk, size, table_offset(table, at));
    return span_clip(table->bytes, at, walk_ok(walk) ? size : 0);
}

/* The next record of the walk's own table. `offset` gets its place in the file. */
static inline pegate_bytes table_next(pegate_walk *walk, uint32_t size, uint32_t *offset)
{
    const pegate_bytes record =
        table_record(walk, &walk->internal.table, walk->internal.position, size);

    *offset = walk_offset(walk, walk->internal.position);
    walk->internal.position += walk_ok(walk) ? size : 0;
    return record;
}

static inline uint16_t record_u16(pegate_bytes record, uint64_t at)
{
    return span_has(record, at, 2) ? span_u16(record, at)
                                   : (uint16_t)pegate_span_uint(record, at, 2);
}

static inline uint32_t record_u32(pegate_bytes record, uint64_t at)
{
    return span_has(record, at, 4) ? span_u32(record, at)
                                   : (uint32_t)pegate_span_uint(record, at, 4);
}

/* `size` is 4 or 8. */
static inline uint64_t record_address(pegate_bytes record, uint64_t at, uint32_t size)
{
    return record_u32(record, at) | (size == 8 ? (uint64_t)record_u32(record, at + 4) << 32 : 0);
}

/* The file offset of the field `at` bytes into the record at `offset`, if the file has it. */
static inline uint32_t record_offset(pegate_bytes record, uint32_t offset, uint32_t at)
{
    return at < record.size ? offset + at : offset;
}

/* A record that is one number of up to 4 bytes, or of 8. */
uint64_t pegate_table_number(pegate_walk *walk, const image_table *table, uint64_t at,
                             uint32_t size);

/* A string that ends at a NUL, or where zero fill begins. It has no limit but its section's end. */
pegate_bytes pegate_table_string(pegate_walk *walk, const image_table *table, uint64_t at);

static inline pegate_bytes table_string_near(pegate_walk *walk, image_table *recent, uint64_t rva,
                                             uint32_t referrer)
{
    const image_table table = pegate_table_near(walk, recent, rva, referrer);

    return pegate_table_string(walk, &table, 0);
}

/* A VA as an RVA. One below the image's base gives a value that is not mapped. */
static inline uint64_t rva_of_address(const pegate_image *image, uint64_t address)
{
    return address >= image->image_base ? address - image->image_base : LARGEST_U64;
}

/* The status of a reader that is one step of a walk: where that has ended, the item is absent. */
static inline pegate_status walk_result(const pegate_walk *walk)
{
    return walk->status == PEGATE_END ? PEGATE_ABSENT : walk->status;
}

#endif
