/* pegate_measure: how much of a file to read, for a caller that does not know its size. */
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/open/headers.h"

static uint64_t end_of_contents(const pegate_image *image)
{
    const pegate_directory certificates =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    uint64_t end = image->size_of_headers;

    /*@ loop assigns i, end; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const uint32_t size = pegate_section_u32(image, i, SECTION_RAW_SIZE_AT);
        const uint32_t pointer = pegate_section_u32(image, i, SECTION_RAW_POINTER_AT);

        if (size != 0 && pointer != 0)
            end = larger(end, wide_add(pointer, size));
    }
    if (certificates.size != 0)
        end = larger(end, wide_add(certificates.virtual_address, certificates.size));
    return excess(end, image->internal.origin);
}

pegate_status pegate_measure(const void *start, size_t size, uint64_t *needed)
{
    pegate_image image = { .format = PEGATE_FORMAT_NONE };

    span_assign(&image.bytes, (pegate_bytes){ start, (size_t)smaller(size, LARGEST_U32) });
    const pegate_status status = pegate_open_image_headers(&image);
    const uint64_t table_end =
        wide_index(image.internal.sections, image.section_count, SECTION_HEADER_SIZE);

    if (size < DOS_HEADER_SIZE)
        *needed = DOS_HEADER_SIZE;
    else if (status == PEGATE_ERR_FILE_HEADER_TRUNCATED)
        *needed = wide_add(span_u32(image.bytes, E_LFANEW), PE_SIGNATURE_SIZE + FILE_HEADER_SIZE);
    else if (status == PEGATE_OK || status == PEGATE_ERR_OPTIONAL_HEADER_TRUNCATED)
        *needed = table_end;
    else
        return status;
    if (status == PEGATE_OK && *needed <= size) {
        *needed = larger(table_end, end_of_contents(&image));
        return *needed <= LARGEST_U32 ? PEGATE_OK : PEGATE_ERR_TOO_LARGE;
    }
    /* Asking for more every time is what ends the caller's loop, even if the bytes change. */
    *needed = larger(*needed, wide_add((uint32_t)image.bytes.size, 1));
    return *needed <= LARGEST_U32 ? PEGATE_ERR_TRUNCATED : PEGATE_ERR_TOO_LARGE;
}
