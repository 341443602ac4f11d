/* Sections by name. */
#include "areas/areas.h"
#include "compare/compare.h"

void fuzz_sections(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_section_iter iter;
    pegate_section section;
    pegate_bytes payload;
    uint32_t first_data = PEGATE_NO_SECTION;
    uint64_t names_size = 0;

    compare(compare_sections, data, size);
    fuzz_open(&image, data, size);
    /* Opening promises the whole table. */
    REQUIRE(image.section_count == 0 || pegate_section_header_read(&image, image.section_count - 1,
                                                                   &section.header) == PEGATE_OK);
    pegate_section_begin(&iter, &image);
    EACH (&image, iter, pegate_section_next, section) {
        REQUIRE(section.index < image.section_count && (uint64_t)section.offset + 40 <= size);
        see_view(&image, section.name);
        names_size += section.name.size;
        REQUIRE(iter.walk.work == names_size);
        if (items <= 4 && see_ok(pegate_section_payload_read(&image, section.index, &payload)))
            see_view(&image, payload);
        if (first_data == PEGATE_NO_SECTION && section.name.size == 5 &&
            memcmp(section.name.data, ".data", 5) == 0)
            first_data = section.index;
    }
    REQUIRE(pegate_section_payload_read(&image, image.section_count, &payload) == PEGATE_ABSENT);
    if (see_ok(pegate_section_find(&image, ".data", &section)))
        PROPERTY(section.index == first_data || iter.walk.status == PEGATE_ERR_LIMIT);
    else
        PROPERTY(first_data == PEGATE_NO_SECTION);
}
