/* What a linker makes of a section's flags and name. */
#include "core/span.h"

#include <pegate/object.h>

enum { ALIGNMENT_SHIFT = 20, INVALID_ALIGNMENT = 15, TYPE_NO_PAD = 0x8 };

uint32_t pegate_section_alignment(const pegate_section_header *header)
{
    const uint32_t code = header->characteristics >> ALIGNMENT_SHIFT & 15;

    if (code == 0)
        return (header->characteristics & TYPE_NO_PAD) != 0 ? 1 : 16;
    return code != INVALID_ALIGNMENT ? UINT32_C(1) << (code - 1) : 0;
}

pegate_bytes pegate_section_group(pegate_bytes name)
{
    return pegate_span_until(name, '$', '$');
}
