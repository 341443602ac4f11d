/* Writing headers back. */
#include "areas/areas.h"
#include "compare/compare.h"

/* Changes every byte that a writer owns, so that only writing it can restore it. */
static void spoil(const pegate_image *image, uint8_t *copy)
{
    pegate_field field;
    pegate_directory entry;

    for (uint32_t id = 0; id < PEGATE_FIELD_CAPACITY; id++)
        if (pegate_field_read(image, (pegate_field_id)id, &field) == PEGATE_OK)
            memset(&copy[field.offset], 0x5a, field.size);
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++)
        if (pegate_directory_read(image, index, &entry) == PEGATE_OK)
            memset(&copy[entry.offset], 0x5a, 8);
}

static void round_trip(const pegate_image *image, uint8_t *copy)
{
    const size_t size = image->bytes.size;
    const size_t room = fuzz_choose(8) == 0 ? fuzz_choose((uint32_t)size) : size;
    pegate_headers headers;
    pegate_section_iter iter;
    pegate_section section;

    pegate_headers_read(image, &headers);
    spoil(image, copy);
    bool whole = see_ok(pegate_headers_write(image, &headers, copy, room));
    pegate_section_begin(&iter, image);
    EACH (image, iter, pegate_section_next, section) {
        memset(&copy[section.offset], 0x5a, 40);
        whole = see_ok(pegate_section_header_write(image, section.index, &section.header, copy,
                                                   room)) &&
                whole;
    }
    PROPERTY(!whole || memcmp(copy, image->bytes.data, size) == 0);

    const uint32_t changed = fuzz_choose(PEGATE_FIELD_CAPACITY);
    headers.fields[changed] = UINT64_C(1) << fuzz_choose(64);
    (void)see_ok(pegate_headers_write(image, &headers, copy, size));
    section.header = (pegate_section_header){ .virtual_size = 0 };
    REQUIRE(pegate_section_header_write(image, image->section_count, &section.header, copy, size) ==
            PEGATE_ABSENT);
}

void fuzz_write(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_field stored;
    uint32_t computed;

    compare(compare_write, data, size);
    if (!see_ok(pegate_open(&image, data, size)))
        return;
    uint8_t *copy = fuzz_copy(data, size);

    round_trip(&image, copy);
    if (see_ok(pegate_checksum_update(copy, size)) &&
        pegate_open(&image, copy, size) == PEGATE_OK &&
        pegate_field_read(&image, PEGATE_FIELD_CHECK_SUM, &stored) == PEGATE_OK)
        REQUIRE(pegate_checksum_compute(&image, &computed) == PEGATE_OK &&
                stored.value == computed);
    free(copy);
}
