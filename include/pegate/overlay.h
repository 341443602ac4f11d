/* What follows the last section's data in the file. */
#ifndef PEGATE_OVERLAY_H
#define PEGATE_OVERLAY_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* `size` is the sum of the other three sizes. */
typedef struct pegate_overlay {
    uint32_t offset;
    uint32_t size;
    uint32_t symbols_size; /* the COFF symbol and string tables */
    uint32_t certificates_size;
    uint32_t other_size;
} pegate_overlay;

/* Measures the overlay. PEGATE_ABSENT if it is empty or the file is no image; PEGATE_ERR_MAPPED. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_overlay_read(const pegate_image *image,
                                                             pegate_overlay *overlay);

PEGATE_END_DECLS

#endif
