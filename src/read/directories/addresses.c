/* The IAT, the TLS callbacks, and the load configuration's tables. */
#include "core/image/fields.h"
#include "read/directories/load_config.h"
#include "read/directories/table.h"
#include "read/span_scan.h"

#include <pegate/addresses.h>
#include <pegate/tls.h>

/* The top four bits of GuardFlags count the bytes that follow each RVA in a guard table. */
enum { GUARD_STRIDE_SHIFT = 28 };

/* The fields of the load configuration that describe one table. */
typedef struct {
    pegate_config_id address, count;
    bool is_guard_table;
} config_table_fields;

static const config_table_fields config_tables[] = {
    [PEGATE_ADDRESSES_SE_HANDLERS] = { .address = PEGATE_CONFIG_SE_HANDLER_TABLE,
                                       .count = PEGATE_CONFIG_SE_HANDLER_COUNT },
    [PEGATE_ADDRESSES_GUARD_FUNCTIONS] = { .address = PEGATE_CONFIG_GUARD_CF_FUNCTION_TABLE,
                                           .count = PEGATE_CONFIG_GUARD_CF_FUNCTION_COUNT,
                                           .is_guard_table = true },
    [PEGATE_ADDRESSES_GUARD_IAT_ENTRIES] = { .address =
                                                 PEGATE_CONFIG_GUARD_ADDRESS_TAKEN_IAT_ENTRY_TABLE,
                                             .count =
                                                 PEGATE_CONFIG_GUARD_ADDRESS_TAKEN_IAT_ENTRY_COUNT,
                                             .is_guard_table = true },
    [PEGATE_ADDRESSES_GUARD_LONG_JUMPS] = { .address = PEGATE_CONFIG_GUARD_LONG_JUMP_TARGET_TABLE,
                                            .count = PEGATE_CONFIG_GUARD_LONG_JUMP_TARGET_COUNT,
                                            .is_guard_table = true },
    [PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS] = { .address =
                                                      PEGATE_CONFIG_GUARD_EH_CONTINUATION_TABLE,
                                                  .count =
                                                      PEGATE_CONFIG_GUARD_EH_CONTINUATION_COUNT,
                                                  .is_guard_table = true },
};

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
    const uint32_t callbacks_at = 3 * width; /* AddressOfCallBacks follows three other addresses */
    pegate_walk *walk = &iter->walk;

    (void)pegate_table_begin(walk, image, PEGATE_DIRECTORY_TLS);
    const pegate_bytes pointer = table_record(walk, &walk->internal.table, callbacks_at, width);
    follow_address(walk, record_address(pointer, 0, width), walk_offset(walk, callbacks_at));
    iter->internal.count = LARGEST_U64;
    iter->internal.ends_at_zero = 1;
}

static void begin_config_table(pegate_address_iter *iter, const config_table_fields *fields)
{
    pegate_walk *walk = &iter->walk;
    const pegate_field address = pegate_config_field(walk, fields->address);

    iter->internal.count = pegate_config_field(walk, fields->count).value;
    iter->internal.width = iter->internal.stride = 4;
    if (fields->is_guard_table)
        iter->internal.stride +=
            (uint32_t)(pegate_config_field(walk, PEGATE_CONFIG_GUARD_FLAGS).value >>
                       GUARD_STRIDE_SHIFT);
    follow_address(walk, iter->internal.count != 0 ? address.value : 0, address.offset);
}

void pegate_address_begin(pegate_address_iter *iter, const pegate_image *image,
                          pegate_address_table table)
{
    *iter = (pegate_address_iter){ .internal = { .width = pointer_size(image),
                                                 .stride = pointer_size(image) } };
    pegate_walk_start(&iter->walk, image);
    if (table == PEGATE_ADDRESSES_IAT)
        begin_iat(iter, image);
    else if (table == PEGATE_ADDRESSES_TLS_CALLBACKS)
        begin_callbacks(iter, image);
    else if ((uint32_t)table < COUNT_OF(config_tables))
        begin_config_table(iter, &config_tables[table]);
    else
        walk_stop(&iter->walk, PEGATE_ERR_ARGUMENT, 0);
}

/* lld can leave a list's terminator to the zeros that pad its section to SectionAlignment. */
static bool ends_in_padding(const pegate_walk *walk, uint32_t width)
{
    const pegate_image *image = walk->internal.image;
    const image_table *table = &walk->internal.table;
    const uint64_t end = wide_add(table->rva, table->extent);
    const uint32_t at = walk->internal.position;

    /* Where the file is cut off, the section goes on, and what follows is not padding. */
    return pegate_span_is_zero(span_from(table->bytes, at)) &&
           range_fits(wide_add(table->rva, at), width, aligned_up(end, image->section_alignment)) &&
           part_end(pegate_part_at(image, table->rva)) == end;
}

pegate_status pegate_address_next(pegate_address_iter *iter, pegate_address *address)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t rva = (uint32_t)wide_add(walk->internal.table.rva, walk->internal.position);
    uint32_t at;

    if (iter->internal.count == 0 ||
        (iter->internal.ends_at_zero && ends_in_padding(walk, iter->internal.width)))
        return walk_end(walk);
    iter->internal.count--;
    const pegate_bytes entry = table_next(walk, iter->internal.stride, &at);
    *address = (pegate_address){ .value = record_address(entry, 0, iter->internal.width),
                                 .entry_rva = rva,
                                 .flags = span_u8(entry, iter->internal.width) };
    return iter->internal.ends_at_zero && address->value == 0 ? walk_end(walk) : walk->status;
}
