#ifndef PEGATE_CORE_LOAD_DESTINATION_H
#define PEGATE_CORE_LOAD_DESTINATION_H

#include "core/image/image.h"

#include <pegate/load.h>

/* PEGATE_OK if the image fits `buffer_size` bytes and can run at `address`. */
pegate_status pegate_check_destination(const pegate_image *image, const pegate_needs *needs,
                                       size_t buffer_size, uint64_t address);

/* Fills in the result of a load that has succeeded. */
static inline void describe_loaded(const pegate_image *image, uint64_t address,
                                   pegate_load_result *result)
{
    result->size = loaded_offset(image, image->size_of_image);
    result->entry_offset = loaded_offset(image, image->entry_point);
    if (result->entry_offset != 0)
        result->entry_address = wrapping_add(address, result->entry_offset);
}

#endif
