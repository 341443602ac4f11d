/* The parts of an image, proved in order and in bounds as they are read. */
#include "load/regions.h"
#include "core/walk.h"

static void read_part(const pegate_image *image, uint32_t index, image_part *part)
{
    *part = pegate_part(image, index);
}

pegate_status pegate_region_next_part(pegate_walk *walk, image_part *part)
{
    const pegate_image *image = walk->internal.image;

    /* `extent` is the RVA at which the part before this one ended. */
    /*@ loop invariant walk->internal.position >= \at(walk->internal.position, Pre);
        loop assigns walk->internal.position, walk->internal.table.extent, *part;
        loop variant UINT32_MAX - walk->internal.position; */
    while (walk_ok(walk) && walk->internal.position <= smaller(image->section_count, UINT16_MAX)) {
        const uint32_t index = walk->internal.position++;

        read_part(image, index, part);
        if (part->rva < walk->internal.table.extent || part_end(*part) > image->size_of_image)
            return walk_stop(walk, PEGATE_ERR_LAYOUT,
                             index == 0 ? image->internal.header
                                        : section_header_offset(image, index - 1));
        walk->internal.table.extent = (uint32_t)part_end(*part);
        if (part->size != 0)
            return PEGATE_OK;
    }
    return walk_end(walk);
}

void pegate_region_begin(pegate_region_iter *iter, const pegate_image *image)
{
    walk_start(&iter->walk, image);
    if (!image_is_loadable(image))
        walk_stop(&iter->walk, PEGATE_ERR_FORMAT, 0);
}

pegate_status pegate_region_next(pegate_region_iter *iter, pegate_region *region)
{
    pegate_walk *walk = &iter->walk;
    image_part part;

    if (pegate_region_next_part(walk, &part) == PEGATE_OK) {
        const uint32_t offset = (uint32_t)excess(part.rva, walk->internal.image->internal.origin);
        const uint32_t parts_read = walk->internal.position;

        *region = (pegate_region){ offset, part.size, part.characteristics,
                                   parts_read > 1 ? parts_read - 2 : PEGATE_NO_SECTION };
    }
    return walk->status;
}
