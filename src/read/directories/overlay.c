/* What follows the raw data, and how much of it the symbols and certificates account for. */
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/image/string_table.h"

#include <pegate/overlay.h>

static uint64_t end_of_raw_data(const pegate_image *image)
{
    uint64_t end = image->internal.headers_end;

    /*@ loop assigns i, end; loop variant image->section_count - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const pegate_bytes header = section_header_bytes(image, i);
        const uint32_t size = span_u32(header, SECTION_RAW_SIZE_AT);
        const uint32_t pointer = span_u32(header, SECTION_RAW_POINTER_AT);

        if (size != 0 && pointer != 0)
            end = larger(end, wide_add(pointer, size));
    }
    return excess(end, image->internal.origin);
}

/* How much of a table lies between `low` and `high`: none of a stale one that leaves the file. */
static uint32_t share_of(const pegate_image *image, uint32_t offset, uint64_t size, uint64_t low,
                         uint64_t high)
{
    if (offset == 0 || !span_has(image->bytes, offset, size))
        return 0;
    return (uint32_t)excess(smaller(offset + size, high), larger(offset, low));
}

pegate_status pegate_overlay_read(const pegate_image *image, pegate_overlay *overlay)
{
    const uint64_t start = end_of_raw_data(image);
    const uint64_t end = image->bytes.size;
    const pegate_directory certificates =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint32_t symbols = (uint32_t)field_value(image, PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE);
    const uint64_t symbols_size =
        field_value(image, PEGATE_FIELD_NUMBER_OF_SYMBOLS) * symbol_record_size(image) +
        string_table(image).size;

    if (image_is_mapped(image))
        return PEGATE_ERR_MAPPED;
    if (!image_is_loadable(image) || start >= end)
        return PEGATE_ABSENT;
    *overlay = (pegate_overlay){ .offset = (uint32_t)start, .size = (uint32_t)(end - start) };
    overlay->certificates_size =
        share_of(image, certificates.virtual_address, certificates.size, start, end);
    /* Where the two tables overlap, the symbols end at the certificates. */
    const bool certificates_follow =
        overlay->certificates_size != 0 &&
        wide_add(certificates.virtual_address, certificates.size) > symbols;
    overlay->symbols_size = share_of(image, symbols, symbols_size, start,
                                     certificates_follow ? certificates.virtual_address : end);
    overlay->other_size = overlay->size - overlay->certificates_size - overlay->symbols_size;
    return PEGATE_OK;
}
