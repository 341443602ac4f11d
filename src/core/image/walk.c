#include "core/image/walk.h"

const pegate_image pegate_no_image = { .format = PEGATE_FORMAT_NONE };

/* Member by member for the prover, which loses track of a pointer that is copied in a struct. */
void pegate_walk_start(pegate_walk *walk, const pegate_image *image)
{
    walk->status = PEGATE_OK;
    walk->error_offset = 0;
    walk->work = 0;
    walk->internal.image = image;
    walk->internal.table.bytes.data = NULL;
    walk->internal.table.bytes.size = 0;
    walk->internal.table.rva = walk->internal.table.offset = walk->internal.table.extent = 0;
    walk->internal.position = 0;
}

/* Member by member, for the same reason. */
bool pegate_walk_table(pegate_walk *walk, uint64_t offset, uint64_t size)
{
    const pegate_bytes bytes = span_slice(walk->internal.image->bytes, offset, size);

    walk->internal.table.bytes.data = bytes.data;
    walk->internal.table.bytes.size = bytes.size;
    walk->internal.table.offset = (uint32_t)offset;
    walk->internal.table.extent = (uint32_t)bytes.size;
    return bytes.size == size;
}
