#ifndef PEGATE_LOAD_RELOCATE_H
#define PEGATE_LOAD_RELOCATE_H

#include "core/image.h"
#include "core/span_write.h"

/*
 * Adds `delta` to every fixup in `memory`, which `loaded` describes. A delta of 0 changes nothing,
 * and so only proves the table sound.
 */
pegate_status pegate_relocate(const pegate_image *loaded, span_buffer memory, uint64_t delta);

#endif
