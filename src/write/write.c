/* Writes headers back, through the same table of places that reads them. */
#include "core/image.h"
#include "core/span_write.h"

#include <pegate/checksum.h>
#include <pegate/write.h>

_Static_assert(FIELD_COUNT <= PEGATE_FIELD_CAPACITY, "pegate_headers holds every field");

void pegate_headers_read(const pegate_image *image, pegate_headers *headers)
{
    for (uint32_t id = 0; id < PEGATE_FIELD_CAPACITY; id++)
        headers->fields[id] = field_value(image, (pegate_field_id)id);
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++)
        headers->directories[index] = pegate_directory_or_zero(image, index);
}

static bool values_fit(const pegate_image *image, const pegate_headers *headers)
{
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const uint32_t size = pegate_field_or_zero(image, (pegate_field_id)id).size;
        const uint32_t largest = size != 0 && size != 8 ? UINT32_MAX >> (32 - 8 * size) : 0;
        if (largest != 0 && headers->fields[id] > largest)
            return false;
    }
    return true;
}

pegate_status pegate_headers_write(const pegate_image *image, const pegate_headers *headers,
                                   void *buffer, size_t buffer_size)
{
    const span_buffer out = { buffer, buffer_size };

    if (!image_is_loadable(image) && image->format != PEGATE_FORMAT_ROM)
        return PEGATE_ERR_FORMAT;
    /* Headers may start inside the DOS header, and end before it does. */
    if (buffer_size <
        larger(image->internal.sections, image_has_dos_header(image) ? DOS_HEADER_SIZE : 0))
        return PEGATE_ERR_BUFFER_SIZE;
    if (!values_fit(image, headers))
        return PEGATE_ERR_ARGUMENT;
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const pegate_field field = pegate_field_or_zero(image, (pegate_field_id)id);
        pegate_buffer_put(out, field.offset, field.size, headers->fields[id]);
    }
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++) {
        const pegate_directory value = headers->directories[index];
        const uint32_t offset = pegate_directory_or_zero(image, index).offset;
        pegate_buffer_put(out, offset, offset != 0 ? DIRECTORY_ENTRY_SIZE : 0,
                          value.virtual_address | (uint64_t)value.size << 32);
    }
    if (image->format == PEGATE_FORMAT_TE)
        pegate_buffer_put(out, 0, 2, TE_SIGNATURE);
    else if (image->internal.header != 0)
        buffer_put_u32(out, image->internal.header - PE_SIGNATURE_SIZE, PE_SIGNATURE);
    return PEGATE_OK;
}

pegate_status pegate_section_header_write(const pegate_image *image, uint32_t index,
                                          const pegate_section_header *header, void *buffer,
                                          size_t buffer_size)
{
    const span_buffer out = { buffer, buffer_size };
    const uint64_t at = section_header_offset(image, index);
    const uint32_t words[] = { header->virtual_size,
                               header->virtual_address,
                               header->size_of_raw_data,
                               header->pointer_to_raw_data,
                               header->pointer_to_relocations,
                               header->pointer_to_linenumbers,
                               header->number_of_relocations |
                                   (uint32_t)header->number_of_linenumbers << 16,
                               header->characteristics };

    if (index >= image->section_count)
        return PEGATE_ABSENT;
    if (!range_fits(at, SECTION_HEADER_SIZE, buffer_size))
        return PEGATE_ERR_BUFFER_SIZE;
    pegate_buffer_copy(out, at, (pegate_bytes){ header->name, sizeof header->name });
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        buffer_put_u32(out, at + sizeof header->name + 4 * i, words[i]);
    return PEGATE_OK;
}

pegate_status pegate_checksum_update(void *file, size_t size)
{
    pegate_image image;
    uint32_t checksum = 0;
    pegate_status status = pegate_open(&image, file, size);

    if (status == PEGATE_OK)
        status = pegate_checksum_compute(&image, &checksum);
    if (status == PEGATE_OK)
        buffer_put_u32((span_buffer){ file, size },
                       pegate_field_or_zero(&image, PEGATE_FIELD_CHECK_SUM).offset, checksum);
    return status;
}
