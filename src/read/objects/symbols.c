/* Symbols and their auxiliary records. */
#include "core/image/fields.h"
#include "core/image/string_table.h"
#include "core/image/walk.h"
#include "core/span/span_text.h"
#include "read/span_scan.h"

#include <pegate/symbols.h>

enum {
    CLASS_EXTERNAL = 2,
    CLASS_STATIC = 3,
    CLASS_FUNCTION = 101,
    CLASS_FILE = 103,
    CLASS_WEAK_EXTERNAL = 105,
    CLASS_CLR_TOKEN = 107
};
enum { TYPE_FUNCTION = 0x20, DERIVED_TYPE_MASK = 0xf0, LAST_SECTION_NUMBER = 0xfeff };

void pegate_symbol_begin(pegate_symbol_iter *iter, const pegate_image *image)
{
    const pegate_field pointer = pegate_field_or_zero(image, PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE);
    const uint64_t size = excess(string_table_offset(image), pointer.value);
    pegate_walk *walk = &iter->walk;

    pegate_walk_start(walk, image);
    iter->internal.strings = string_table(image);
    if (!pegate_walk_table(walk, pointer.value, size))
        walk_stop(walk, PEGATE_ERR_SYMBOL_TABLE, pointer.offset);
}

/* A name is stored in place, or as four zeros and an offset into the string table. */
static pegate_bytes read_symbol_name(pegate_symbol_iter *iter, pegate_bytes field, uint32_t offset)
{
    /* For a long file name in a bigobj, GNU as writes eight zeros. */
    const uint32_t place = span_u32(field, 4) != 0 ? span_u32(field, 4) : span_u32(field, 8);

    if (span_u32(field, 0) != 0 || place == 0)
        return span_string(field);
    const pegate_bytes rest = string_table_from(iter->internal.strings, place);
    const pegate_bytes name = span_string(rest);

    if (rest.size == 0)
        walk_stop(&iter->walk, PEGATE_ERR_SYMBOL_NAME, offset + 4);
    walk_charge(&iter->walk, name.size, offset);
    return name;
}

/* Nothing marks a record's form: it follows from the symbol. */
static pegate_aux_kind aux_kind_of(const pegate_symbol *symbol)
{
    const bool is_function = (symbol->type & DERIVED_TYPE_MASK) == TYPE_FUNCTION;

    if (symbol->aux_count == 0)
        return PEGATE_AUX_NONE;
    switch (symbol->storage_class) {
    case CLASS_FILE:
        return PEGATE_AUX_FILE;
    case CLASS_FUNCTION:
        return PEGATE_AUX_LINE;
    case CLASS_WEAK_EXTERNAL:
        return PEGATE_AUX_WEAK_EXTERNAL;
    case CLASS_CLR_TOKEN:
        return PEGATE_AUX_CLR_TOKEN;
    case CLASS_STATIC:
        return is_function ? PEGATE_AUX_FUNCTION : PEGATE_AUX_SECTION;
    case CLASS_EXTERNAL: /* C++/CLI gives its absolute globals a section's record */
        if (symbol->section_number <= 0)
            return symbol->section_number == 0 ? PEGATE_AUX_WEAK_EXTERNAL : PEGATE_AUX_SECTION;
        return is_function ? PEGATE_AUX_FUNCTION : PEGATE_AUX_NONE;
    default:
        return PEGATE_AUX_NONE;
    }
}

static pegate_aux decode_aux(pegate_aux_kind kind, pegate_bytes bytes, bool big)
{
    switch (kind) {
    case PEGATE_AUX_SECTION:
        return (pegate_aux){ .length = span_u32(bytes, 0),
                             .number_of_relocations = span_u16(bytes, 4),
                             .number_of_linenumbers = span_u16(bytes, 6),
                             .check_sum = span_u32(bytes, 8),
                             .associated_section = span_u16(bytes, 12) |
                                                   (big ? (uint32_t)span_u16(bytes, 16) << 16 : 0),
                             .selection = span_u8(bytes, 14) };
    case PEGATE_AUX_FUNCTION:
        return (pegate_aux){ .symbol_index = span_u32(bytes, 0),
                             .length = span_u32(bytes, 4),
                             .pointer_to_linenumber = span_u32(bytes, 8),
                             .next_function = span_u32(bytes, 12) };
    case PEGATE_AUX_LINE:
        return (pegate_aux){ .linenumber = span_u16(bytes, 4),
                             .next_function = span_u32(bytes, 12) };
    case PEGATE_AUX_WEAK_EXTERNAL:
        return (pegate_aux){ .symbol_index = span_u32(bytes, 0),
                             .characteristics = span_u32(bytes, 4) };
    case PEGATE_AUX_CLR_TOKEN:
        return (pegate_aux){ .symbol_index = span_u32(bytes, 2) };
    default:
        return (pegate_aux){ .kind = kind };
    }
}

/* Negative numbers are special. In 16 bits they start only above LAST_SECTION_NUMBER. */
static int32_t section_number_of(pegate_bytes record, bool big)
{
    const uint32_t number = big ? span_u32(record, 12) : span_u16(record, 12);

    /* Spelt out, since C leaves the cast of a value of 2^31 or more to the compiler. */
    if (big)
        return (int32_t)(number % 0x80000000u) + (number >> 31 != 0 ? -0x7fffffff - 1 : 0);
    return number <= LAST_SECTION_NUMBER ? (int32_t)number : (int32_t)number - 0x10000;
}

pegate_status pegate_symbol_next(pegate_symbol_iter *iter, pegate_symbol *symbol)
{
    pegate_walk *walk = &iter->walk;
    const bool big = walk->internal.image->format == PEGATE_FORMAT_BIGOBJ;
    const uint32_t size = symbol_record_size(walk->internal.image);
    const uint64_t at = wide_index(0, walk->internal.position, size);
    const pegate_bytes record = span_slice(walk->internal.table.bytes, at, size);
    const uint32_t offset = walk_offset(walk, at);

    if (!walk_ok(walk) || record.size == 0)
        return walk_end(walk);
    /* Bigobj widens the section number, so the fields after it are counted from the end. */
    *symbol = (pegate_symbol){ .name = read_symbol_name(iter, span_slice(record, 0, 8), offset),
                               .index = walk->internal.position,
                               .value = span_u32(record, 8),
                               .section_number = section_number_of(record, big),
                               .type = span_u16(record, size - 4),
                               .storage_class = span_u8(record, size - 2),
                               .aux_count = span_u8(record, size - 1) };

    const pegate_aux_kind kind = aux_kind_of(symbol);
    const pegate_bytes aux =
        span_slice(walk->internal.table.bytes, at + size, wide_index(0, symbol->aux_count, size));
    if (symbol->aux_count != 0 && aux.size == 0)
        return walk_stop(walk, PEGATE_ERR_TRUNCATED, offset + size - 1);
    symbol->aux = decode_aux(kind, aux, big);
    symbol->aux.kind = kind;
    symbol->aux.bytes = aux;
    if (kind == PEGATE_AUX_FILE)
        symbol->aux.file_name = read_symbol_name(iter, aux, offset + size);
    walk->internal.position += 1U + symbol->aux_count;
    return walk->status;
}

pegate_status pegate_symbol_read(const pegate_image *image, uint32_t index, pegate_symbol *symbol)
{
    pegate_symbol_iter iter;

    pegate_symbol_begin(&iter, image);
    iter.walk.internal.position = index;
    return pegate_symbol_next(&iter, symbol) == PEGATE_END ? PEGATE_ABSENT : iter.walk.status;
}

pegate_status pegate_string_table_read(const pegate_image *image, pegate_bytes *table)
{
    *table = string_table(image);
    return table->size != 0 ? PEGATE_OK : PEGATE_ABSENT;
}
