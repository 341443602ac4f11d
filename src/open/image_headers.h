#ifndef PEGATE_OPEN_IMAGE_HEADERS_H
#define PEGATE_OPEN_IMAGE_HEADERS_H

#include "core/image.h"

/*
 * Bounds and copies the headers of a PE32, PE32+, ROM or TE image, into an `image` that has only
 * its bytes. It locates the section table, and leaves it unbounded. PEGATE_ERR_NOT_PE, with `image`
 * untouched, for any other file.
 */
pegate_status pegate_open_image_headers(pegate_image *image);

#endif
