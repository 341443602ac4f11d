/*
 * A TE image is a PE image whose first StrippedSize bytes gave way to a 40-byte header. Its RVAs
 * and raw pointers are still those of the PE image, so they lie `origin` bytes too high.
 */
#include "core/open.h"
#include "core/part.h"

enum { TE_HEADER_SIZE = 40, TE_SECTION_COUNT = 4, TE_STRIPPED_SIZE = 6, TE_DIRECTORIES = 24 };

/* The header has no SizeOfImage: the image ends where its last section does. */
static uint32_t end_of_parts(const pegate_image *image)
{
    uint64_t end = headers_end(image);

    /*@ loop assigns i, end; loop variant UINT32_MAX - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        end = larger(end, part_end(pegate_part(image, i + 1)));
    return (uint32_t)smaller(end, UINT32_MAX);
}

pegate_status pegate_open_te(pegate_image *image)
{
    const pegate_bytes header = span_slice(image->bytes, 0, TE_HEADER_SIZE);
    const uint16_t stripped = span_u16(header, TE_STRIPPED_SIZE);

    if (header.size == 0)
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    if (stripped <= TE_HEADER_SIZE)
        return open_fails(image, PEGATE_ERR_TE_STRIPPED_SIZE, TE_STRIPPED_SIZE);
    image->format = PEGATE_FORMAT_TE;
    image->machine = span_u16(header, 2);
    image->subsystem = span_u8(header, 5);
    image->entry_point = span_u32(header, 8);
    image->size_of_headers = span_u32(header, 12); /* BaseOfCode, as EDK2 has it */
    image->image_base = span_u64(header, 16);
    image->internal.origin = (uint32_t)stripped - TE_HEADER_SIZE;
    image->internal.directories = TE_DIRECTORIES;
    image->internal.first_directory = PEGATE_DIRECTORY_BASE_RELOCATION;
    image->internal.directory_count = 2; /* and debug */

    const pegate_status status =
        open_sections(image, TE_HEADER_SIZE, span_u8(header, TE_SECTION_COUNT), TE_SECTION_COUNT);
    image->size_of_image = end_of_parts(image);
    return status;
}
