/* Opening, header fields, section headers, RVA translation and the verdict. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_fields(const pegate_image *image)
{
    pegate_field field;
    pegate_directory entry;

    for (uint32_t i = 0; i < 2; i++) {
        if (see_ok(pegate_field_read(image, (pegate_field_id)fuzz_choose(80), &field)))
            REQUIRE(field.size <= 8 && (uint64_t)field.offset + field.size <= image->bytes.size);
        see(field.value);
        if (see_ok(pegate_directory_read(image, fuzz_choose(18), &entry)))
            REQUIRE((uint64_t)entry.offset + 8 <= image->bytes.size);
        see(entry.virtual_address ^ entry.size);
    }
}

/* The UEFI profiles accept a table in any order. */
static bool table_is_in_order(const pegate_image *image)
{
    pegate_section_header header;
    uint32_t previous = 0;

    for (uint32_t i = 0; pegate_section_header_read(image, i, &header) == PEGATE_OK; i++) {
        if (header.virtual_address < previous)
            return false;
        previous = header.virtual_address;
    }
    return true;
}

static void see_translation(const pegate_image *image, uint32_t rva, bool accepted)
{
    uint32_t offset;
    uint32_t back;
    uint32_t again;
    pegate_bytes bytes;

    if (see_ok(pegate_rva_read(image, rva, fuzz_choose(64), &bytes)))
        see_view(image, bytes);
    const pegate_status status = pegate_rva_to_offset(image, rva, &offset);

    PROPERTY(!accepted || status != PEGATE_ERR_SECTION_ORDER);
    if (!see_ok(status))
        return;
    REQUIRE(offset < image->bytes.size);
    PROPERTY(!accepted || rva < image->size_of_image);
    /* Sections may share raw data, so the way back can lead to one earlier in the table. */
    PROPERTY(pegate_offset_to_rva(image, offset, &back) == PEGATE_OK);
    PROPERTY(pegate_rva_to_offset(image, back, &again) == PEGATE_OK && again == offset);
    PROPERTY(!accepted || back <= rva || !table_is_in_order(image));
}

static void see_section_edge(const pegate_image *image, bool accepted)
{
    pegate_section_header header;

    if (!see_ok(pegate_section_header_read(image, fuzz_choose(image->section_count + 1), &header)))
        return;
    const uint32_t edges[] = { 0, header.virtual_size, header.size_of_raw_data };
    const uint32_t edge = header.virtual_address + edges[fuzz_choose(COUNT_OF(edges))];

    see_bytes(header.name, sizeof header.name);
    see(header.pointer_to_raw_data ^ header.characteristics ^ header.number_of_relocations);
    see_translation(image, edge - fuzz_choose(2), accepted);
}

void fuzz_headers(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_finding finding;
    uint32_t rva;

    compare(compare_headers, data, size);
    /* A failed open leaves an image that every function must cope with. */
    (void)see_ok(pegate_open(&image, data, size));
    REQUIRE(image.error_offset <= size);

    const pegate_status verdict = pegate_check(&image, pegate_default_profile(&image), &finding);
    const bool accepted = see_ok(verdict) && image.size_of_image != 0;
    if (verdict == PEGATE_ERR_REJECTED)
        REQUIRE(finding.offset < size);
    see_fields(&image);
    see_section_edge(&image, accepted);
    if (see_ok(pegate_offset_to_rva(&image, fuzz_choose((uint32_t)size + 1), &rva)))
        see(rva);
}
