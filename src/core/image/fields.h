/* Header fields and data directory entries, whatever the format. */
#ifndef PEGATE_CORE_IMAGE_FIELDS_H
#define PEGATE_CORE_IMAGE_FIELDS_H

#include "core/image/image.h"

enum {
#define PEGATE_FIELD(name, key, formats, offset, size) COUNTED_##name,
#include <pegate/fields.def>
#undef PEGATE_FIELD
    FIELD_COUNT
};

/* Where a directory entry has its Size, after its address. */
enum { DIRECTORY_SIZE_AT = 4 };

/* A field or directory that does not exist is all zeros. No field has size 0, no entry offset 0. */
pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id);
pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index);

static inline uint64_t field_value(const pegate_image *image, pegate_field_id id)
{
    return pegate_field_or_zero(image, id).value;
}

#endif
