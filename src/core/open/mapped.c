/* Opening an image that is already loaded. */
#include "core/open/open.h"

pegate_status pegate_open_mapped(pegate_image *image, const void *data, size_t size)
{
    const pegate_status status = pegate_open(image, data, size);

    if (status != PEGATE_OK)
        return status;
    if (!image_is_loadable(image)) {
        pegate_reset_image(image, (pegate_bytes){ NULL, 0 }, 0);
        return PEGATE_ERR_FORMAT;
    }
    image->internal.flags |= IMAGE_MAPPED;
    return PEGATE_OK;
}
