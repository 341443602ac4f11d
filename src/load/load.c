/* Loading and rebasing: check, map, relocate. */
#include "core/walk.h"
#include "load/regions.h"
#include "load/relocate.h"

static pegate_needs needs_of(const pegate_image *image)
{
    return (pegate_needs){
        .preferred_address = wrapping_add(image->image_base, image->internal.origin),
        .size = (uint32_t)excess(image->size_of_image, image->internal.origin),
        .alignment = is_power_of_two(image->section_alignment) ? image->section_alignment : 1,
        .movable = (image->characteristics & PEGATE_FILE_RELOCS_STRIPPED) == 0,
    };
}

static pegate_status format_status(const pegate_image *image)
{
    return image_is_loadable(image)   ? PEGATE_OK
           : image_is_unlinked(image) ? PEGATE_ERR_OBJECT
                                      : PEGATE_ERR_FORMAT;
}

pegate_status pegate_load_needs(const pegate_image *image, pegate_needs *needs)
{
    *needs = needs_of(image);
    return format_status(image);
}

static pegate_status check_destination(const pegate_image *image, size_t buffer_size,
                                       uint64_t address)
{
    const pegate_needs needs = needs_of(image);

    if (buffer_size < needs.size)
        return PEGATE_ERR_BUFFER_SIZE;
    if (address == needs.preferred_address)
        return PEGATE_OK;
    if (!needs.movable)
        return PEGATE_ERR_ADDRESS_FIXED;
    if (misalignment(address, needs.alignment) != 0)
        return PEGATE_ERR_ADDRESS_ALIGNMENT;
    return range_fits(address, excess(needs.size, 1), pegate_address_limit(image))
               ? PEGATE_OK
               : PEGATE_ERR_ADDRESS_RANGE;
}

/*
 * One pass that writes each byte once. It does not lean on the check, since the file may have
 * changed: the region walk proves each part's place again.
 */
static pegate_status map_parts(const pegate_image *image, span_buffer memory)
{
    pegate_walk walk;
    image_part part;
    uint64_t written = 0;

    walk_start(&walk, image);
    /*@ loop assigns WALK_STATE(&walk), walk.internal.table.extent, part, written, BYTES(memory);
        loop variant UINT32_MAX - walk.internal.position; */
    while (pegate_region_next_part(&walk, &part) == PEGATE_OK) {
        const uint64_t offset = excess(part.rva, image->internal.origin);
        const pegate_bytes stored = span_slice(image->bytes, part.offset, part.stored);

        if (stored.size != part.stored)
            return PEGATE_ERR_TRUNCATED;
        pegate_buffer_zero(memory, written, excess(offset, written));
        pegate_buffer_copy(memory, offset, stored);
        written = offset + stored.size;
    }
    pegate_buffer_zero(memory, written, excess(memory.size, written));
    return walk.status == PEGATE_END ? PEGATE_OK : walk.status;
}

/* Reads the relocation table from `memory`, where nobody else can change it. */
static pegate_status move_to(const pegate_image *image, span_buffer memory, uint64_t address)
{
    const uint64_t base = wrapping_subtract(address, image->internal.origin);
    const pegate_field field = pegate_field_or_zero(image, PEGATE_FIELD_IMAGE_BASE);
    pegate_image loaded = *image;

    loaded.bytes = buffer_view(memory);
    loaded.internal.flags |= IMAGE_MAPPED;
    const pegate_status status =
        pegate_relocate(&loaded, memory, wrapping_subtract(base, image->image_base));
    pegate_buffer_put(memory, field.offset, field.size, base);
    return status;
}

static pegate_status load_checked(const pegate_image *image, span_buffer buffer, uint64_t address)
{
    pegate_status status = check_destination(image, buffer.size, address);
    const span_buffer memory = { buffer.data, (size_t)smaller(buffer.size, needs_of(image).size) };

    if (status == PEGATE_OK)
        status = map_parts(image, memory);
    if (status == PEGATE_OK)
        status = move_to(image, memory, address);
    return status;
}

pegate_status pegate_load(const pegate_image *image, pegate_profile profile, void *buffer,
                          size_t buffer_size, uint64_t load_address, pegate_load_result *result)
{
    const span_buffer whole = { buffer, buffer_size };

    *result = (pegate_load_result){ .entry_address = 0 };
    if (buffer_overlaps(whole, image->bytes))
        return PEGATE_ERR_BUFFER_OVERLAP;

    pegate_status status = format_status(image);
    if (status == PEGATE_OK)
        status = pegate_check(image, profile, &result->finding);
    if (status == PEGATE_OK)
        status = load_checked(image, whole, load_address);
    if (status != PEGATE_OK) {
        pegate_buffer_zero(whole, 0, whole.size);
        return status;
    }
    result->size = needs_of(image).size;
    result->entry_offset = (uint32_t)excess(image->entry_point, image->internal.origin);
    result->entry_address =
        result->entry_offset != 0 ? wrapping_add(load_address, result->entry_offset) : 0;
    return PEGATE_OK;
}

pegate_status pegate_rebase(void *buffer, size_t buffer_size, uint64_t load_address)
{
    const span_buffer memory = { buffer, buffer_size };
    pegate_image image;
    pegate_status status = pegate_open_mapped(&image, buffer, buffer_size);

    if (status == PEGATE_OK)
        status = check_destination(&image, buffer_size, load_address);
    /* A dry run first, so that a fault leaves the image as it was. */
    if (status == PEGATE_OK)
        status = pegate_relocate(&image, memory, 0);
    return status == PEGATE_OK ? move_to(&image, memory, load_address) : status;
}
