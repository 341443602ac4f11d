/* What every iterator has in common: a sticky status, a table, and one limit on its work. */
#ifndef PEGATE_CORE_IMAGE_WALK_H
#define PEGATE_CORE_IMAGE_WALK_H

#include "core/image/image.h"

/* For a walk over bytes that are in no image. */
extern const pegate_image pegate_no_image;

void pegate_walk_start(pegate_walk *walk, const pegate_image *image);

/* Makes `size` bytes of the file the walk's table, and returns whether the file has them. */
bool pegate_walk_table(pegate_walk *walk, uint64_t offset, uint64_t size);

/* The bytes of its table that the walk has not passed. */
static inline uint32_t walk_left(const pegate_walk *walk)
{
    return excess32(walk->internal.table.extent, walk->internal.position);
}

/* The file offset of a position in a table, or of the end of its bytes if it is past them. */
static inline uint32_t table_offset(const pegate_internal_table *table, uint64_t position)
{
    return (uint32_t)(table->offset + smaller(position, table->bytes.size));
}

static inline uint32_t walk_offset(const pegate_walk *walk, uint64_t position)
{
    return table_offset(&walk->internal.table, position);
}

static inline bool walk_ok(const pegate_walk *walk)
{
    return walk->status == PEGATE_OK;
}

/* Ends the walk, unless something already has. Returns whichever status ended it. */
static inline pegate_status walk_stop(pegate_walk *walk, pegate_status status, uint32_t offset)
{
    if (walk_ok(walk)) {
        walk->status = status;
        walk->error_offset = offset;
    }
    return walk->status;
}

static inline pegate_status walk_end(pegate_walk *walk)
{
    return walk_stop(walk, PEGATE_END, 0);
}

static inline uint64_t walk_limit(const pegate_walk *walk)
{
    return (uint64_t)walk->internal.image->bytes.size * PEGATE_WORK_FACTOR;
}

/* Counts `size` bytes, reached through the field at `offset`, against the work limit. */
static inline pegate_status walk_charge(pegate_walk *walk, uint64_t size, uint32_t offset)
{
    if (!range_fits(walk->work, size, walk_limit(walk)))
        return walk_stop(walk, PEGATE_ERR_LIMIT, offset);
    walk->work += size;
    return walk->status;
}

#endif
