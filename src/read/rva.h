/* RVA translation. */
#ifndef PEGATE_READ_RVA_H
#define PEGATE_READ_RVA_H

#include "core/image/part.h"

/* An RVA, and what follows it in its part. */
typedef struct {
    pegate_bytes bytes;   /* what the input has of it */
    uint32_t offset;      /* of `bytes` in the input */
    uint32_t extent;      /* the size of `bytes` and of the zero fill after them */
    pegate_status status; /* as pegate_rva_to_offset answers */
} rva_window;

rva_window pegate_window(const pegate_image *image, uint32_t rva);

#endif
