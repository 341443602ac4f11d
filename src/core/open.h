/* The steps that opening has in common across formats. */
#ifndef PEGATE_CORE_OPEN_H
#define PEGATE_CORE_OPEN_H

#include "core/image.h"

static inline pegate_status open_fails(pegate_image *image, pegate_status status, uint32_t offset)
{
    image->error_offset = offset;
    return status;
}

/* `count_at` is the offset of the field that gave `count`. */
static inline pegate_status open_sections(pegate_image *image, uint32_t at, uint32_t count,
                                          uint32_t count_at)
{
    if (!span_has(image->bytes, at, wide_index(0, count, SECTION_HEADER_SIZE)))
        return open_fails(image, PEGATE_ERR_SECTION_TABLE_TRUNCATED, count_at);
    image->internal.sections = at;
    image->section_count = count;
    return PEGATE_OK;
}

pegate_status pegate_open_te(pegate_image *image);
pegate_status pegate_open_object(pegate_image *image);

#endif
