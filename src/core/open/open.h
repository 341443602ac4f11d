/* The first and the last step of opening a file. */
#ifndef PEGATE_CORE_OPEN_OPEN_H
#define PEGATE_CORE_OPEN_OPEN_H

#include "core/image/image.h"

/* Makes `image` one that has only these bytes. */
void pegate_reset_image(pegate_image *image, pegate_bytes bytes, uint32_t error_offset);

/* Bounds the section table, if the headers' `status` is PEGATE_OK. Any failure empties `image`. */
pegate_status pegate_finish_opening(pegate_image *image, pegate_status status);

#endif
