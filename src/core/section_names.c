/* Sections by name: long names, the section iterator and look-up. */
#include "core/part.h"
#include "core/string_table.h"
#include "core/walk.h"

enum { SHORT_NAME_SIZE = 8, NOT_A_DIGIT = 64 };

static uint32_t digit_value(uint8_t character, uint32_t radix)
{
    static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint32_t first = radix == 10 ? 52 : 0;

    for (uint32_t value = 0; value < radix; value++)
        if ((uint8_t)base64[first + value] == character)
            return value;
    return NOT_A_DIGIT;
}

/* The string table offset in "/123" or, in base 64, "//AAyPM2". 0 for any other name. */
static uint64_t long_name_offset(pegate_bytes name)
{
    const bool base64 = span_u8(name, 1) == '/';
    const uint32_t radix = base64 ? 64 : 10;
    uint64_t offset = 0;

    if (span_u8(name, 0) != '/')
        return 0;
    for (size_t i = base64 ? 2 : 1; i < name.size; i++) {
        const uint32_t digit = digit_value(span_u8(name, i), radix);
        if (digit == NOT_A_DIGIT)
            return 0;
        offset = offset * radix + digit;
    }
    return offset;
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
    iter->walk = walk_of(image);
    iter->walk.internal.table = pegate_string_table(image);
}

pegate_status pegate_section_next(pegate_section_iter *iter, pegate_section *section)
{
    pegate_walk *walk = &iter->walk;

    if (!walk_ok(walk) || read_named(walk->internal.image, walk->internal.table,
                                     walk->internal.position, UINT32_MAX, section) != PEGATE_OK)
        return walk_end(walk);
    walk->internal.position++;
    return walk_charge(walk, section->name.size, section->offset);
}

pegate_status pegate_section_find(const pegate_image *image, const char *name,
                                  pegate_section *section)
{
    const pegate_bytes wanted = pegate_span_of_string(name);
    const pegate_bytes strings = pegate_string_table(image);

    /* One byte more than the wanted name tells a longer one apart, however long that is. */
    for (uint32_t i = 0;
         read_named(image, strings, i, (uint64_t)wanted.size + 1, section) == PEGATE_OK; i++)
        if (pegate_span_equal(section->name, wanted))
            return PEGATE_OK;
    return PEGATE_ABSENT;
}
