/*
 * The long tables have a shortcut for the usual entry: one that is wholly in the file, whose
 * strings lie in the recent table, and that the walk can pay for. A shortcut names no fault. If
 * anything is unusual it leaves the walk as it was, and the entry is read through table.h instead.
 */
#ifndef PEGATE_READ_DIRECTORIES_USUAL_H
#define PEGATE_READ_DIRECTORIES_USUAL_H

#include "read/directories/table.h"
#include "read/span_scan.h"

/* The string `skip` bytes after `rva`, if `recent` has it and its NUL. */
static inline bool usual_string(const image_table *recent, uint64_t rva, uint32_t skip,
                                pegate_bytes *text)
{
    if (!table_owns(recent, rva))
        return false;
    const pegate_bytes rest = span_from(recent->bytes, rva - recent->rva + skip);

    text->data = rest.data;
    text->size = span_find_nul(rest);
    return text->size < rest.size;
}

/* Charges `size` bytes if that is within the limit. */
static inline bool usual_charge(pegate_walk *walk, uint64_t size)
{
    if (!range_fits(walk->work, size, walk_limit(walk)))
        return false;
    walk->work += size;
    return true;
}

#endif
