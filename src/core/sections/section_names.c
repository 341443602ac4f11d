/* Sections by name: long names, the section iterator and look-up. */
#include "core/image/part.h"
#include "core/image/string_table.h"
#include "core/image/walk.h"
#include "core/span/span_text.h"

enum { SHORT_NAME_SIZE = 8 };

/* Gives 0, where no string can be, if there is any other character. */
static uint64_t base64_value(pegate_bytes digits)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint64_t value = 0;

    /*@ loop assigns i, value; loop variant digits.size - i; */
    for (size_t i = 0; i < digits.size; i++) {
        const uint8_t character = span_u8(digits, i);
        uint32_t digit = 0;

        /*@ loop assigns digit; loop variant 64 - digit; */
        while (digit < 64 && (uint8_t)alphabet[digit] != character)
            digit++;
        if (digit == 64)
            return 0;
        value = value * 64 + digit;
    }
    return value;
}

/* The string table offset in "/123" or "//AAyPM2". For any other name, one outside the table. */
static uint64_t long_name_offset(pegate_bytes name)
{
    if (span_u8(name, 0) != '/')
        return 0;
    return span_u8(name, 1) == '/' ? base64_value(span_clip(name, 2, name.size))
                                   : pegate_span_decimal(span_clip(name, 1, name.size));
}

/* Reads at most `limit` bytes of a long name. */
static pegate_status read_named(const pegate_image *image, pegate_bytes strings, uint32_t index,
                                uint64_t limit, pegate_section *section)
{
    const pegate_bytes field = span_slice(section_header_bytes(image, index), 0, SHORT_NAME_SIZE);
    const pegate_bytes stored = pegate_span_until_nul(field);
    const pegate_bytes rest = string_table_from(strings, long_name_offset(stored));

    section->name = rest.size != 0 ? pegate_span_until_nul(span_clip(rest, 0, limit)) : stored;
    section->index = index;
    section->offset = section_header_offset(image, index);
    return pegate_section_header_read(image, index, &section->header);
}

void pegate_section_begin(pegate_section_iter *iter, const pegate_image *image)
{
    pegate_walk_start(&iter->walk, image);
    iter->walk.internal.table.bytes = string_table(image);
}

pegate_status pegate_section_next(pegate_section_iter *iter, pegate_section *section)
{
    pegate_walk *walk = &iter->walk;

    if (!walk_ok(walk) || read_named(walk->internal.image, walk->internal.table.bytes,
                                     walk->internal.position, LARGEST_U32, section) != PEGATE_OK)
        return walk_end(walk);
    walk->internal.position++;
    return walk_charge(walk, section->name.size, section->offset);
}

pegate_status pegate_section_find(const pegate_image *image, const char *name,
                                  pegate_section *section)
{
    const pegate_bytes wanted = pegate_span_of_string(name);
    const pegate_bytes strings = string_table(image);

    /* One byte more than the wanted name tells a longer one apart, however long that is. */
    /*@ loop invariant image_ok(image); loop assigns i, *section; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0;
         read_named(image, strings, i, (uint64_t)wanted.size + 1, section) == PEGATE_OK; i++)
        if (span_equal(section->name, wanted))
            return PEGATE_OK;
    return PEGATE_ABSENT;
}
