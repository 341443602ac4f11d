/*
 * How every directory follows the file's pointers. Each function here stops the walk if it cannot
 * do its job, and then returns something empty, so a reader runs straight through and looks at the
 * walk's status once. Each byte read counts against the walk's one work limit.
 *
 * A `referrer` is the file offset of the field that a pointer came from, which an error blames.
 */
#ifndef PEGATE_DIRECTORIES_TABLE_H
#define PEGATE_DIRECTORIES_TABLE_H

#include "core/part.h"
#include "core/span_text.h"
#include "core/walk.h"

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

/* Where `rva` lies in `recent`, which first moves there unless it has that byte. */
static inline uint64_t table_seek(pegate_walk *walk, image_table *recent, uint64_t rva,
                                  uint32_t referrer)
{
    if (range_holds(recent->rva, (uint32_t)recent->bytes.size, rva))
        return rva - recent->rva;
    *recent = pegate_table_at(walk, rva, referrer);
    return 0;
}

/* pegate_table_at, for pointers that mostly lead just past the one that `recent` was found by. */
static inline image_table table_near(pegate_walk *walk, image_table *recent, uint64_t rva,
                                     uint32_t referrer)
{
    if (range_holds(recent->rva, (uint32_t)recent->bytes.size, rva))
        return table_part(recent, rva - recent->rva, LARGEST_U32);
    *recent = pegate_table_at(walk, rva, referrer);
    return *recent;
}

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

/* Charges `size` bytes if the walk can go on afterwards, and otherwise does nothing. */
static inline bool walk_try_charge(pegate_walk *walk, uint32_t size)
{
    const uint64_t limit = (uint64_t)walk->internal.image->bytes.size * PEGATE_WORK_FACTOR;
    /* No wrap: the work never passes the limit, which is below 2^34. */
    const uint64_t work = walk->work + size;

    if (!walk_ok(walk) || work > limit)
        return false;
    walk->work = work;
    return true;
}

/* table_number for a number that is not wholly in the file, or that ends the walk. */
uint64_t pegate_table_number(pegate_walk *walk, const image_table *table, uint64_t at,
                             uint32_t size);

/* A record that is one number of 2, 4 or 8 bytes. Only the usual case is inline, for speed. */
static inline uint64_t table_number(pegate_walk *walk, const image_table *table, uint64_t at,
                                    uint32_t size)
{
    const pegate_bytes bytes = table->bytes;

    if (!span_has(bytes, at, size) || !walk_try_charge(walk, size))
        return pegate_table_number(walk, table, at, size);
    return size == 2 ? span_u16(bytes, at) : size == 4 ? span_u32(bytes, at) : span_u64(bytes, at);
}

/* Charges for the string of `length` bytes at `at` and for its end, which must be in the table. */
void pegate_table_end_string(pegate_walk *walk, const image_table *table, uint64_t at,
                             uint64_t length);

/* A string that ends at a NUL, or where zero fill begins. It has no limit but its section's end. */
static inline pegate_bytes table_string(pegate_walk *walk, const image_table *table, uint64_t at)
{
    const size_t size = table->bytes.size;
    pegate_bytes text = span_slice(table->bytes, 0, 0);

    if (walk_ok(walk))
        text = pegate_span_until_nul(span_clip(table->bytes, at, size));
    /* A NUL in the file is inside the table, so the usual string needs only to be paid for. */
    if (at + text.size >= size || !walk_try_charge(walk, (uint32_t)text.size + 1))
        pegate_table_end_string(walk, table, at, text.size);
    return text;
}

static inline pegate_bytes table_string_near(pegate_walk *walk, image_table *recent, uint64_t rva,
                                             uint32_t referrer)
{
    return table_string(walk, recent, table_seek(walk, recent, rva, referrer));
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
