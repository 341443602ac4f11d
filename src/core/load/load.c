/* Loading: check, map, relocate. */
#include "core/load/load.h"
#include "core/image/part.h"
#include "core/load/destination.h"
#include "core/load/relocate.h"
#include "core/rules/check.h"

/*
 * One pass that writes each byte once. It does not lean on the check, since the file may have
 * changed: it proves each part's place again.
 */
static pegate_status map_parts(const pegate_image *image, span_buffer memory)
{
    uint32_t end = 0;
    uint32_t written = 0;
    uint32_t section = PEGATE_NO_SECTION;

    /* `i` has 64 bits for the prover, which assumes nothing of the count. */
    /*@ MEANING(MAPPING_SO_FAR)
        loop assigns i, end, written, section, BYTES(memory); loop variant LARGEST_U32 - i; */
    for (uint64_t i = 0; i <= image->section_count; i++) {
        const image_part part = next_part_in_memory(image, i, &section);
        const pegate_bytes stored = span_slice(image->bytes, part.offset, part.stored);

        if (part.size == 0)
            continue;
        if (!part_follows(image, part, end))
            return PEGATE_ERR_LAYOUT;
        if (stored.size != part.stored)
            return PEGATE_ERR_TRUNCATED;
        /*
         * The headers come first and start at the origin, so no RVA is below it. A part stores no
         * more than its size, so `written` is at most `offset`. The caller saw that the image fits.
         */
        const uint32_t offset = part.rva - image->internal.origin;
        pegate_buffer_zero(memory, written, offset - written);
        pegate_buffer_copy(memory, offset, stored);
        written = offset + part.stored;
        end = part.rva + part.size;
    }
    pegate_buffer_zero(memory, written, memory.size - written);
    return PEGATE_OK;
}

pegate_status pegate_load_judged(const pegate_image *image, pegate_status verdict,
                                 span_buffer whole, uint64_t load_address,
                                 pegate_load_result *result)
{
    pegate_needs needs;
    pegate_status status = pegate_load_needs(image, &needs);
    const span_buffer memory = { whole.data, (size_t)smaller(needs.size, whole.size) };

    if (buffer_overlaps(whole, image->bytes))
        return PEGATE_ERR_BUFFER_OVERLAP;
    if (status == PEGATE_OK)
        status = verdict;
    if (status == PEGATE_OK)
        status = pegate_check_destination(image, &needs, whole.size, load_address);
    if (status == PEGATE_OK)
        status = map_parts(image, memory);
    if (status == PEGATE_OK)
        status = pegate_relocate(image, memory, load_address);
    if (status != PEGATE_OK) {
        pegate_buffer_zero(whole, 0, whole.size);
        return status;
    }
    describe_loaded(image, load_address, result);
    return PEGATE_OK;
}

pegate_status pegate_core_load(const pegate_image *image, pegate_profile profile, void *buffer,
                               size_t buffer_size, uint64_t load_address,
                               pegate_load_result *result)
{
    *result = (pegate_load_result){ .entry_address = 0 };
    const pegate_status verdict = pegate_core_check(image, profile, &result->finding);
    return pegate_load_judged(image, verdict, (span_buffer){ buffer, buffer_size }, load_address,
                              result);
}
