/* Writes headers back, through the same table of places that reads them. */
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/span/span_write.h"

#include <pegate/checksum.h>
#include <pegate/write.h>

_Static_assert(FIELD_COUNT <= PEGATE_FIELD_CAPACITY, "pegate_headers holds every field");

void pegate_headers_read(const pegate_image *image, pegate_headers *headers)
{
    /*@ loop invariant image_ok(image); loop assigns id, *headers; loop variant LARGEST_U32 - id; */
    for (uint32_t id = 0; id < PEGATE_FIELD_CAPACITY; id++)
        headers->fields[id] = field_value(image, (pegate_field_id)id);
    /*@ loop invariant image_ok(image); loop assigns index, *headers; loop variant 16 - index; */
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++)
        headers->directories[index] = pegate_directory_or_zero(image, index);
}

/* A field that the file lacks has size 0. It is not written, so any value will do. */
static uint64_t largest_field_value(uint32_t size)
{
    switch (size) {
    case sizeof(uint8_t):
        return 0xff;
    case sizeof(uint16_t):
        return 0xffff;
    case sizeof(uint32_t):
        return LARGEST_U32;
    default:
        return LARGEST_U64;
    }
}

static bool values_fit(const pegate_image *image, const pegate_headers *headers)
{
    /*@ loop assigns id; loop variant FIELD_COUNT - id; */
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const uint32_t size = pegate_field_or_zero(image, (pegate_field_id)id).size;
        if (headers->fields[id] > largest_field_value(size))
            return false;
    }
    return true;
}

static void put_directory_entry(span_buffer out, uint64_t at, pegate_directory entry)
{
    buffer_put_u32(out, at, entry.virtual_address);
    buffer_put_u32(out, at + DIRECTORY_SIZE_AT, entry.size);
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
    /*@ loop assigns id, BYTES(out); loop variant FIELD_COUNT - id; */
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const pegate_field field = pegate_field_or_zero(image, (pegate_field_id)id);
        pegate_buffer_put(out, field.offset, field.size, headers->fields[id]);
    }
    /*@ loop assigns index, BYTES(out); loop variant 16 - index; */
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++) {
        const uint32_t offset = pegate_directory_or_zero(image, index).offset;
        if (offset != 0)
            put_directory_entry(out, offset, headers->directories[index]);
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

    if (index >= image->section_count)
        return PEGATE_ABSENT;
    if (!range_fits(at, SECTION_HEADER_SIZE, buffer_size))
        return PEGATE_ERR_BUFFER_SIZE;
    pegate_buffer_copy(out, at, (pegate_bytes){ header->name, sizeof header->name });
    buffer_put_u32(out, at + SECTION_VIRTUAL_SIZE_AT, header->virtual_size);
    buffer_put_u32(out, at + SECTION_RVA_AT, header->virtual_address);
    buffer_put_u32(out, at + SECTION_RAW_SIZE_AT, header->size_of_raw_data);
    buffer_put_u32(out, at + SECTION_RAW_POINTER_AT, header->pointer_to_raw_data);
    buffer_put_u32(out, at + SECTION_RELOCATIONS_AT, header->pointer_to_relocations);
    buffer_put_u32(out, at + SECTION_LINES_AT, header->pointer_to_linenumbers);
    pegate_buffer_put(out, at + SECTION_RELOCATION_COUNT_AT, 2, header->number_of_relocations);
    pegate_buffer_put(out, at + SECTION_LINE_COUNT_AT, 2, header->number_of_linenumbers);
    buffer_put_u32(out, at + SECTION_FLAGS_AT, header->characteristics);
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
