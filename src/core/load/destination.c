/* Where an image may be put. */
#include "core/load/destination.h"
#include "core/image/machine.h"

pegate_status pegate_load_needs(const pegate_image *image, pegate_needs *needs)
{
    needs->preferred_address = wrapping_add(image->image_base, image->internal.origin);
    needs->size = loaded_offset(image, image->size_of_image);
    needs->alignment = is_power_of_two(image->section_alignment) ? image->section_alignment : 1;
    needs->movable = (image->characteristics & PEGATE_FILE_RELOCS_STRIPPED) == 0;
    needs->reserved = 0;
    if (image_is_loadable(image))
        return PEGATE_OK;
    return image_is_unlinked(image) ? PEGATE_ERR_OBJECT : PEGATE_ERR_FORMAT;
}

pegate_status pegate_check_destination(const pegate_image *image, const pegate_needs *needs,
                                       size_t buffer_size, uint64_t address)
{
    if (buffer_size < needs->size)
        return PEGATE_ERR_BUFFER_SIZE;
    if (address == needs->preferred_address)
        return PEGATE_OK;
    if (!needs->movable)
        return PEGATE_ERR_ADDRESS_FIXED;
    if (misalignment(address, needs->alignment) != 0)
        return PEGATE_ERR_ADDRESS_ALIGNMENT;
    return address <= pegate_highest_address(image, needs->size) ? PEGATE_OK
                                                                 : PEGATE_ERR_ADDRESS_RANGE;
}
