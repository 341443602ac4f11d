/* What every iterator has in common: a sticky status, a table, and one limit on its work. */
#ifndef PEGATE_CORE_WALK_H
#define PEGATE_CORE_WALK_H

#include "core/image.h"

static inline void walk_start(pegate_walk *walk, const pegate_image *image)
{
    *walk = (pegate_walk){ .status = PEGATE_OK, .internal = { .image = image } };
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

/* Counts `size` bytes, reached through the field at `offset`, against the work limit. */
static inline pegate_status walk_charge(pegate_walk *walk, uint64_t size, uint32_t offset)
{
    const uint64_t limit = (uint64_t)walk->internal.image->bytes.size * PEGATE_WORK_FACTOR;

    if (!range_fits(walk->work, size, limit))
        return walk_stop(walk, PEGATE_ERR_LIMIT, offset);
    walk->work += size;
    return walk->status;
}

#endif
