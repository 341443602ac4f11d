/* Imports and delay imports. They differ only in their descriptors. */
#include "directories/table.h"

#include <pegate/imports.h>

enum { DELAY_ADDRESSES_ARE_RVAS = 1 };

typedef struct {
    uint8_t size, name, name_table, iat, time_date_stamp;
} descriptor_layout;

static void begin_imports(pegate_import_iter *iter, const pegate_image *image, uint32_t directory)
{
    *iter = (pegate_import_iter){ .internal = { .delayed =
                                                    directory == PEGATE_DIRECTORY_DELAY_IMPORT } };
    (void)pegate_table_begin(&iter->walk, image, directory);
    iter->internal.recent = iter->walk.internal.table;
}

void pegate_import_begin(pegate_import_iter *iter, const pegate_image *image)
{
    begin_imports(iter, image, PEGATE_DIRECTORY_IMPORT);
}

void pegate_delay_import_begin(pegate_import_iter *iter, const pegate_image *image)
{
    begin_imports(iter, image, PEGATE_DIRECTORY_DELAY_IMPORT);
}

/* Some linkers leave the flag clear and store RVAs all the same. Those lie below the base. */
static uint64_t less_base(const pegate_import_iter *iter, uint64_t address)
{
    return address >= iter->internal.base ? address - iter->internal.base : address;
}

pegate_status pegate_import_next(pegate_import_iter *iter, pegate_import *import)
{
    const bool delayed = iter->internal.delayed != 0;
    const descriptor_layout layout = delayed ? (descriptor_layout){ 32, 4, 16, 12, 28 }
                                             : (descriptor_layout){ 20, 12, 0, 16, 4 };
    pegate_walk *walk = &iter->walk;
    uint32_t at;
    const pegate_bytes descriptor = table_next(walk, layout.size, &at);
    const uint32_t name = record_u32(descriptor, layout.name);
    const uint32_t iat = record_u32(descriptor, layout.iat);

    iter->internal.in_dll = 0;
    if (name == 0 || iat == 0)
        return walk_end(walk);
    iter->internal.base = delayed && (record_u32(descriptor, 0) & DELAY_ADDRESSES_ARE_RVAS) == 0
                              ? walk->internal.image->image_base
                              : 0;
    *import = (pegate_import){
        .iat_rva = (uint32_t)less_base(iter, iat),
        .name_table_rva = (uint32_t)less_base(iter, record_u32(descriptor, layout.name_table)),
        .time_date_stamp = record_u32(descriptor, layout.time_date_stamp),
        .module_handle_rva = delayed ? (uint32_t)less_base(iter, record_u32(descriptor, 8)) : 0,
    };
    const bool separate = import->name_table_rva != 0;
    iter->internal.thunks = table_near(
        walk, &iter->internal.recent, separate ? import->name_table_rva : import->iat_rva,
        record_offset(descriptor, at, separate ? layout.name_table : layout.iat));
    import->dll = table_string_near(walk, &iter->internal.recent, less_base(iter, name),
                                    record_offset(descriptor, at, layout.name));
    iter->internal.iat_rva = import->iat_rva;
    iter->internal.thunk = 0;
    iter->internal.in_dll = 1;
    return walk->status;
}

pegate_status pegate_import_symbol_next(pegate_import_iter *iter, pegate_import_symbol *symbol)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t width = pointer_size(walk->internal.image);
    const uint64_t ordinal_flag = width == 8 ? UINT64_C(1) << 63 : UINT64_C(1) << 31;
    const uint32_t at = iter->internal.thunk;
    const uint64_t thunk =
        iter->internal.in_dll ? table_number(walk, &iter->internal.thunks, at, width) : 0;
    const uint64_t slot = wide_add(iter->internal.iat_rva, at);

    if (thunk == 0) {
        iter->internal.in_dll = 0;
        return walk_ok(walk) ? PEGATE_END : walk->status;
    }
    iter->internal.thunk += width;
    *symbol =
        (pegate_import_symbol){ .iat_rva = (uint32_t)slot, .by_ordinal = thunk >= ordinal_flag };
    if (slot > UINT32_MAX)
        return walk_stop(walk, PEGATE_ERR_UNMAPPED, table_offset(&iter->internal.thunks, at));
    if (symbol->by_ordinal) {
        symbol->ordinal = (uint16_t)thunk;
    } else {
        image_table *names = &iter->internal.recent;
        const uint64_t entry = table_seek(walk, names, less_base(iter, thunk),
                                          table_offset(&iter->internal.thunks, at));
        symbol->hint = span_u16(names->bytes, entry);
        symbol->name = table_string(walk, names, entry + 2);
    }
    return walk->status;
}
