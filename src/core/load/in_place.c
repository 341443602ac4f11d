/* Loading a file that is already laid out as its image, as early firmware is in flash. */
#include "core/image/part.h"
#include "core/load/destination.h"
#include "core/load/relocate.h"
#include "core/rules/check.h"

/*
 * Whether the file has the part where memory would, with zeros for its zero fill. The caller saw
 * that the file holds the whole image.
 */
static bool is_in_place(const pegate_image *image, image_part part)
{
    const uint32_t offset = loaded_offset(image, part.rva);
    const uint32_t fill = excess32(part.size, part.stored);

    return (part.stored == 0 || part.offset == offset) &&
           pegate_span_is_zero(span_slice(image->bytes, wide_add(offset, part.stored), fill));
}

static pegate_status check_in_place(const pegate_image *image)
{
    /*@ MEANING(IN_PLACE_SO_FAR) loop assigns i; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        if (!is_in_place(image, part_of_section(image, i)))
            return PEGATE_ERR_LAYOUT;
    return PEGATE_OK;
}

pegate_status pegate_load_in_place(void *file, size_t size, pegate_profile profile,
                                   uint64_t load_address, pegate_load_result *result)
{
    pegate_image image;
    pegate_needs needs;
    pegate_status status = pegate_open_image(&image, file, size);

    *result = (pegate_load_result){ .entry_address = 0 };
    if (status == PEGATE_OK)
        status = pegate_load_needs(&image, &needs);
    if (status == PEGATE_OK)
        status = pegate_core_check(&image, profile, &result->finding);
    if (status == PEGATE_OK)
        status = pegate_check_destination(&image, &needs, size, load_address);
    if (status == PEGATE_OK)
        status = check_in_place(&image);
    /* The check has walked the table, so this does not stop half-way. */
    if (status == PEGATE_OK)
        status = pegate_relocate(&image, (span_buffer){ file, size }, load_address);
    if (status == PEGATE_OK)
        describe_loaded(&image, load_address, result);
    return status;
}
