/* Where code keeps the bits of an address, for the fixups that are not one whole word. */
#ifndef PEGATE_CORE_LOAD_LAYOUTS_H
#define PEGATE_CORE_LOAD_LAYOUTS_H

#include "core/relocations/fixup.h"
#include "core/span/span_write.h"

/* The address that the code at `offset` holds. Bits that its layout lacks are 0. */
uint64_t pegate_decode_address(span_buffer memory, fixup_kind kind, uint32_t offset);

/* Decodes that address, adds `delta`, and encodes the sum. No other bit of the code changes. */
void pegate_move_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t delta);

#endif
