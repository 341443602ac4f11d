/* The parts of an image, for setting permissions. */
#include "core/image/part.h"
#include "core/image/walk.h"

#include <pegate/load.h>

void pegate_region_begin(pegate_region_iter *iter, const pegate_image *image)
{
    pegate_walk_start(&iter->walk, image);
    iter->internal.end = 0;
    iter->internal.section = PEGATE_NO_SECTION;
    if (!image_is_loadable(image))
        walk_stop(&iter->walk, PEGATE_ERR_FORMAT, 0);
}

pegate_status pegate_region_next(pegate_region_iter *iter, pegate_region *region)
{
    pegate_walk *walk = &iter->walk;
    const pegate_image *image = walk->internal.image;
    const uint32_t parts = image->section_count + 1;

    /*@ loop assigns walk->internal.position, iter->internal;
        loop variant LARGEST_U32 - walk->internal.position; */
    while (walk_ok(walk) && walk->internal.position < parts) {
        const image_part part =
            next_part_in_memory(image, walk->internal.position++, &iter->internal.section);
        const uint32_t section = iter->internal.section;

        if (part.size == 0)
            continue;
        if (!part_follows(image, part, iter->internal.end))
            return walk_stop(walk, PEGATE_ERR_LAYOUT,
                             section == PEGATE_NO_SECTION ? image->internal.header
                                                          : section_header_offset(image, section));
        iter->internal.end = part.rva + part.size;
        region->offset = loaded_offset(image, part.rva);
        region->size = part.size;
        region->characteristics = part.characteristics;
        region->section = section;
        return PEGATE_OK;
    }
    return walk_end(walk);
}
