/* What a linker makes of a section's flags and name. */
#include "core/span/span.h"
#include "core/span/span_text.h"

#include <pegate/object.h>

/* Bits 20-23 of the flags hold a code: 1 for 1 byte, 2 for 2, 3 for 4, and so on up to 14. */
enum {
    ALIGNMENT_CODE_SHIFT = 20,
    ALIGNMENT_CODE_MASK = 0xf,
    ALIGNMENT_CODE_UNSTATED = 0,
    ALIGNMENT_CODE_INVALID = 15
};
enum { TYPE_NO_PAD = 0x8, DEFAULT_OBJECT_ALIGNMENT = 16 };

uint32_t pegate_section_alignment(const pegate_section_header *header)
{
    const uint32_t code = (header->characteristics >> ALIGNMENT_CODE_SHIFT) & ALIGNMENT_CODE_MASK;

    if (code == ALIGNMENT_CODE_UNSTATED)
        return (header->characteristics & TYPE_NO_PAD) != 0 ? 1 : DEFAULT_OBJECT_ALIGNMENT;
    return code < ALIGNMENT_CODE_INVALID ? (uint32_t)1 << (code - 1) : 0;
}

pegate_bytes pegate_section_group(pegate_bytes name)
{
    return pegate_span_until(name, '$', '$');
}
