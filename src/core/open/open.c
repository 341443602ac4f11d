/* Opening an image: its headers, and then its section table. */
#include "core/open/open.h"
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/image/walk.h"
#include "core/open/headers.h"

/*
 * A long table can be bisected if it ascends. A TE image ends where its highest section does, even
 * an empty one, since EDK2 counts that too.
 */
RARE_PATH static void survey_sections(pegate_image *image)
{
    uint64_t end = 0;
    uint64_t ordered_end = 0;
    uint32_t flags = IMAGE_BISECTS;

    /*@ loop assigns i, end, ordered_end, flags; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const image_part part = part_of_section(image, i);

        end = larger(end, part_end(part));
        if (!section_counts_in_order(image, i))
            continue;
        if (part.rva < ordered_end)
            flags = 0;
        ordered_end = part_end(part);
    }
    image->internal.flags |= flags;
    if (image->format == PEGATE_FORMAT_TE)
        image->size_of_image =
            (uint32_t)smaller(larger(end, image->internal.headers_end), LARGEST_U32);
}

static pegate_status open_section_table(pegate_image *image)
{
    const uint64_t table_end =
        wide_index(image->internal.sections, image->section_count, SECTION_HEADER_SIZE);

    if (table_end > image->bytes.size) {
        image->error_offset = pegate_field_or_zero(image, PEGATE_FIELD_NUMBER_OF_SECTIONS).offset;
        return PEGATE_ERR_SECTION_TABLE_TRUNCATED;
    }
    /* Windows enlarges the loaded headers to hold the section table. */
    image->internal.headers_end =
        (uint32_t)larger(image->size_of_headers, table_end + image->internal.origin);
    if (image->format == PEGATE_FORMAT_TE || image->section_count > FEW_SECTIONS)
        survey_sections(image);
    return PEGATE_OK;
}

/* Sets the bytes member by member for the prover, which loses a pointer copied in a struct. */
void pegate_reset_image(pegate_image *image, pegate_bytes bytes, uint32_t error_offset)
{
    *image = pegate_no_image;
    image->error_offset = error_offset;
    image->bytes.data = bytes.data;
    image->bytes.size = bytes.size;
}

pegate_status pegate_finish_opening(pegate_image *image, pegate_status status)
{
    if (status == PEGATE_OK)
        status = open_section_table(image);
    if (status != PEGATE_OK)
        pegate_reset_image(image, (pegate_bytes){ NULL, 0 }, image->error_offset);
    return status;
}

pegate_status pegate_open_image(pegate_image *image, const void *data, size_t size)
{
    pegate_reset_image(image, (pegate_bytes){ data, size }, 0);
    /* Past this test, every file offset fits 32 bits. */
    if (!range_fits(0, size, LARGEST_U32))
        return pegate_finish_opening(image, PEGATE_ERR_TOO_LARGE);
    return pegate_finish_opening(image, pegate_open_image_headers(image));
}
