/* The IAT, the TLS callbacks, and the load configuration's tables. */
#include "directories/table.h"

#include <pegate/addresses.h>
#include <pegate/load_config.h>
#include <pegate/tls.h>

enum { GUARD_STRIDE_SHIFT = 28 };

static void begin_iat(pegate_address_iter *iter, const pegate_image *image)
{
    const uint32_t size = pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_IAT).size;
    iter->internal.count = size / iter->internal.width;
}

/* Makes the table at a VA the walk's own. An address of 0 means that there is none. */
static void follow_address(pegate_walk *walk, uint64_t address, uint32_t referrer)
{
    if (address == 0)
        walk_end(walk);
    walk->internal.table =
        pegate_table_at(walk, rva_of_address(walk->internal.image, address), referrer);
}

static void begin_callbacks(pegate_address_iter *iter, const pegate_image *image)
{
    const uint32_t width = iter->internal.width;
    pegate_walk *walk = &iter->walk;

    (void)pegate_table_begin(walk, image, PEGATE_DIRECTORY_TLS);
    const pegate_bytes pointer = table_record(walk, &walk->internal.table, 3 * width, width);
    follow_address(walk, record_address(pointer, 0, width), walk_offset(walk, 3 * width));
    iter->internal.count = UINT64_MAX;
    iter->internal.ends_at_zero = 1;
}

static pegate_field config_field(pegate_walk *walk, uint32_t id)
{
    const pegate_image *image = walk->internal.image;
    pegate_field field;
    const pegate_status status = pegate_config_read(image, (pegate_config_id)id, &field);

    if (status != PEGATE_OK && status != PEGATE_ABSENT)
        walk_stop(walk, status,
                  pegate_directory_or_zero(image, PEGATE_DIRECTORY_LOAD_CONFIG).offset);
    return field;
}

/* Each table's count is the field after its address. */
static void begin_config_table(pegate_address_iter *iter, pegate_config_id id)
{
    pegate_walk *walk = &iter->walk;
    const pegate_field address = config_field(walk, (uint32_t)id);

    iter->internal.count = config_field(walk, (uint32_t)id + 1).value;
    iter->internal.width = iter->internal.stride = 4;
    if (id != PEGATE_CONFIG_SE_HANDLER_TABLE)
        iter->internal.stride +=
            (uint32_t)(config_field(walk, PEGATE_CONFIG_GUARD_FLAGS).value >> GUARD_STRIDE_SHIFT);
    follow_address(walk, iter->internal.count != 0 ? address.value : 0, address.offset);
}

void pegate_address_begin(pegate_address_iter *iter, const pegate_image *image,
                          pegate_address_table table)
{
    static const uint8_t config_ids[] = {
        [PEGATE_ADDRESSES_SE_HANDLERS] = PEGATE_CONFIG_SE_HANDLER_TABLE,
        [PEGATE_ADDRESSES_GUARD_FUNCTIONS] = PEGATE_CONFIG_GUARD_CF_FUNCTION_TABLE,
        [PEGATE_ADDRESSES_GUARD_IAT_ENTRIES] = PEGATE_CONFIG_GUARD_ADDRESS_TAKEN_IAT_ENTRY_TABLE,
        [PEGATE_ADDRESSES_GUARD_LONG_JUMPS] = PEGATE_CONFIG_GUARD_LONG_JUMP_TARGET_TABLE,
        [PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS] = PEGATE_CONFIG_GUARD_EH_CONTINUATION_TABLE,
    };

    *iter = (pegate_address_iter){ .internal = { .width = pointer_size(image),
                                                 .stride = pointer_size(image) } };
    pegate_walk_start(&iter->walk, image);
    if (table == PEGATE_ADDRESSES_IAT)
        begin_iat(iter, image);
    else if (table == PEGATE_ADDRESSES_TLS_CALLBACKS)
        begin_callbacks(iter, image);
    else if ((uint32_t)table < sizeof config_ids)
        begin_config_table(iter, (pegate_config_id)config_ids[table]);
    else
        walk_stop(&iter->walk, PEGATE_ERR_ARGUMENT, 0);
}

/* lld can leave a list's terminator to the zeros that pad its section to SectionAlignment. */
static bool ends_in_padding(const pegate_walk *walk, uint32_t rva)
{
    return walk->internal.position == walk->internal.table.extent &&
           misalignment(rva, walk->internal.image->section_alignment) != 0;
}

pegate_status pegate_address_next(pegate_address_iter *iter, pegate_address *address)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t rva = (uint32_t)wide_add(walk->internal.table.rva, walk->internal.position);
    uint32_t at;

    if (iter->internal.count == 0 || (iter->internal.ends_at_zero && ends_in_padding(walk, rva)))
        return walk_end(walk);
    iter->internal.count--;
    const pegate_bytes entry = table_next(walk, iter->internal.stride, &at);
    *address = (pegate_address){ record_address(entry, 0, iter->internal.width), rva,
                                 span_u8(entry, iter->internal.width) };
    return iter->internal.ends_at_zero && address->value == 0 ? walk_end(walk) : walk->status;
}
