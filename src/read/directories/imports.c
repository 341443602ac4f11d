/* Imports and delay imports. They differ only in their descriptors. */
#include "read/directories/usual.h"

#include <pegate/imports.h>

/* Offsets of the fields that only a delay descriptor has, and the one flag of the first. */
enum { DELAY_ATTRIBUTES = 0, DELAY_MODULE_HANDLE = 8 };
enum { DELAY_ADDRESSES_ARE_RVAS = 1 };

enum { IMPORT_HINT_SIZE = 2 };

/* A descriptor's size, and the offsets of the fields that both kinds have. */
typedef struct {
    uint8_t size, name, name_table, iat, time_date_stamp;
} descriptor_layout;

static const descriptor_layout import_descriptor = {
    .size = 20, .name_table = 0, .time_date_stamp = 4, .name = 12, .iat = 16
};
static const descriptor_layout delay_descriptor = {
    .size = 32, .name = 4, .iat = 12, .name_table = 16, .time_date_stamp = 28
};

static void begin_imports(pegate_import_iter *iter, const pegate_image *image, uint32_t directory)
{
    (void)pegate_table_begin(&iter->walk, image, directory);
    iter->internal.thunks = iter->internal.recent = iter->walk.internal.table;
    iter->internal.base = 0;
    iter->internal.delayed = directory == PEGATE_DIRECTORY_DELAY_IMPORT;
    iter->internal.in_dll = iter->internal.iat_rva = iter->internal.thunk = 0;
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
    const descriptor_layout layout = delayed ? delay_descriptor : import_descriptor;
    pegate_walk *walk = &iter->walk;
    uint32_t at;
    const pegate_bytes descriptor = table_next(walk, layout.size, &at);
    const uint32_t name = record_u32(descriptor, layout.name);
    const uint32_t iat = record_u32(descriptor, layout.iat);

    iter->internal.in_dll = 0;
    if (name == 0 || iat == 0)
        return walk_end(walk);
    const bool stores_vas =
        delayed && (record_u32(descriptor, DELAY_ATTRIBUTES) & DELAY_ADDRESSES_ARE_RVAS) == 0;
    iter->internal.base = stores_vas ? walk->internal.image->image_base : 0;
    *import = (pegate_import){
        .iat_rva = (uint32_t)less_base(iter, iat),
        .name_table_rva = (uint32_t)less_base(iter, record_u32(descriptor, layout.name_table)),
        .time_date_stamp = record_u32(descriptor, layout.time_date_stamp),
        .module_handle_rva =
            delayed ? (uint32_t)less_base(iter, record_u32(descriptor, DELAY_MODULE_HANDLE)) : 0,
    };
    /* Without a name table, the IAT itself holds the names until it is bound. */
    const bool separate = import->name_table_rva != 0;
    iter->internal.thunks = pegate_table_near(
        walk, &iter->internal.recent, separate ? import->name_table_rva : import->iat_rva,
        record_offset(descriptor, at, separate ? layout.name_table : layout.iat));
    import->PEGATE_DLL_MEMBER =
        table_string_near(walk, &iter->internal.recent, less_base(iter, name),
                          record_offset(descriptor, at, layout.name));
    iter->internal.iat_rva = import->iat_rva;
    iter->internal.thunk = 0;
    iter->internal.in_dll = 1;
    return walk->status;
}

static bool is_ordinal(uint64_t thunk, uint32_t width)
{
    return (thunk & (width == 8 ? 0x8000000000000000u : 0x80000000u)) != 0;
}

RARE_PATH static pegate_status next_any_symbol(pegate_import_iter *iter,
                                               pegate_import_symbol *symbol)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t width = pointer_size(walk->internal.image);
    const uint32_t at = iter->internal.thunk;
    const uint32_t referrer = table_offset(&iter->internal.thunks, at);
    const uint64_t thunk =
        iter->internal.in_dll ? pegate_table_number(walk, &iter->internal.thunks, at, width) : 0;
    const uint64_t slot = wide_add(iter->internal.iat_rva, at);

    if (thunk == 0) {
        iter->internal.in_dll = 0;
        return walk_ok(walk) ? PEGATE_END : walk->status;
    }
    iter->internal.thunk += width;
    *symbol =
        (pegate_import_symbol){ .iat_rva = (uint32_t)slot, .by_ordinal = is_ordinal(thunk, width) };
    if (slot > LARGEST_U32)
        return walk_stop(walk, PEGATE_ERR_UNMAPPED, referrer);
    if (symbol->by_ordinal) {
        symbol->ordinal = (uint16_t)thunk;
    } else {
        const image_table entry =
            pegate_table_near(walk, &iter->internal.recent, less_base(iter, thunk), referrer);
        if (entry.extent < IMPORT_HINT_SIZE)
            walk_stop(walk, PEGATE_ERR_TRUNCATED, entry.offset);
        symbol->hint = record_u16(entry.bytes, 0);
        symbol->name = pegate_table_string(walk, &entry, IMPORT_HINT_SIZE);
    }
    return walk->status;
}

/* An import by name, whose thunk is a plain RVA; see usual.h. */
static bool next_usual_symbol(pegate_import_iter *iter, pegate_import_symbol *symbol)
{
    const image_table *recent = &iter->internal.recent;
    const pegate_bytes thunks = iter->internal.thunks.bytes;
    const uint32_t width = pointer_size(iter->walk.internal.image);
    const uint64_t at = iter->internal.thunk;
    const uint64_t slot = iter->internal.iat_rva + at;
    const uint32_t rva = span_u32(thunks, at);

    if (rva == 0 || is_ordinal(rva, 4) || iter->internal.base != 0 || slot > LARGEST_U32)
        return false;
    if (width == 8 && (!span_has(thunks, at + 4, 4) || span_u32(thunks, at + 4) != 0))
        return false;
    *symbol = (pegate_import_symbol){ .iat_rva = (uint32_t)slot,
                                      .hint = span_u16(recent->bytes,
                                                       wrapping_subtract(rva, recent->rva)) };
    if (!usual_string(recent, rva, IMPORT_HINT_SIZE, &symbol->name) ||
        !usual_charge(&iter->walk, (uint64_t)width + symbol->name.size + 1))
        return false;
    iter->internal.thunk += width;
    return true;
}

pegate_status pegate_import_symbol_next(pegate_import_iter *iter, pegate_import_symbol *symbol)
{
    if (walk_ok(&iter->walk) && iter->internal.in_dll && next_usual_symbol(iter, symbol))
        return PEGATE_OK;
    return next_any_symbol(iter, symbol);
}
