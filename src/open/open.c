/* pegate_open: the headers of whichever format, then the section table. */
#include "core/fields.h"
#include "core/part.h"
#include "core/walk.h"
#include "open/image_headers.h"
#include "open/object_headers.h"

/* A long table can be bisected if it ascends. A TE image ends where its last section does. */
RARE_PATH static void survey_sections(pegate_image *image)
{
    uint64_t end = 0;
    uint32_t flags = IMAGE_BISECTS;

    /*@ loop assigns i, end, flags; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const image_part part = part_of_section(image, i);
        if (part.rva < end)
            flags = 0;
        end = larger(end, part_end(part));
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
static void reset_image(pegate_image *image, pegate_bytes bytes, uint32_t error_offset)
{
    *image = pegate_no_image;
    image->error_offset = error_offset;
    image->bytes.data = bytes.data;
    image->bytes.size = bytes.size;
}

static pegate_status begin_opening(pegate_image *image, pegate_bytes bytes)
{
    reset_image(image, bytes, 0);
    /* From here on every file offset fits 32 bits. */
    return range_fits(0, bytes.size, LARGEST_U32) ? pegate_open_image_headers(image)
                                                  : PEGATE_ERR_TOO_LARGE;
}

/* `status` is that of the headers. */
static pegate_status finish_opening(pegate_image *image, pegate_status status)
{
    if (status == PEGATE_OK)
        status = open_section_table(image);
    if (status != PEGATE_OK)
        reset_image(image, (pegate_bytes){ NULL, 0 }, image->error_offset);
    return status;
}

pegate_status pegate_open_image(pegate_image *image, const void *data, size_t size)
{
    return finish_opening(image, begin_opening(image, (pegate_bytes){ data, size }));
}

pegate_status pegate_open(pegate_image *image, const void *data, size_t size)
{
    pegate_status status = begin_opening(image, (pegate_bytes){ data, size });

#ifndef PEGATE_LOADER_ONLY
    if (status == PEGATE_ERR_NOT_PE)
        status = pegate_open_object_headers(image);
#endif
    return finish_opening(image, status);
}

pegate_status pegate_open_mapped(pegate_image *image, const void *data, size_t size)
{
    const pegate_status status = pegate_open(image, data, size);

    if (status != PEGATE_OK)
        return status;
    if (!image_is_loadable(image)) {
        reset_image(image, (pegate_bytes){ NULL, 0 }, 0);
        return PEGATE_ERR_FORMAT;
    }
    image->internal.flags |= IMAGE_MAPPED;
    return PEGATE_OK;
}
