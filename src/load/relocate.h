#ifndef PEGATE_LOAD_RELOCATE_H
#define PEGATE_LOAD_RELOCATE_H

#include "core/image.h"
#include "core/span_write.h"

/*
 * Applies the fixups of `image`, which is loaded in `memory`, and stores its new ImageBase. At its
 * preferred address that changes nothing, and only proves the table sound.
 */
pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address);

#endif
