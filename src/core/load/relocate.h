#ifndef PEGATE_CORE_LOAD_RELOCATE_H
#define PEGATE_CORE_LOAD_RELOCATE_H

#include "core/image/fields.h"
#include "core/relocations/fixup.h"
#include "core/span/span_write.h"

/*
 * Applies the fixups of `image`, which is loaded in `memory`, and stores its new ImageBase. At its
 * preferred address that writes nothing, and only proves the table sound.
 */
pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address);

/* Adds `delta` to the address that the walk's current fixup holds. */
void pegate_apply_fixup(span_buffer memory, const fixup_iter *fixup, uint64_t delta);

static inline void store_image_base(const pegate_image *image, span_buffer memory, uint64_t base)
{
    const pegate_field field = pegate_field_or_zero(image, PEGATE_FIELD_IMAGE_BASE);

    pegate_buffer_put(memory, field.offset, field.size, base);
}

#endif
