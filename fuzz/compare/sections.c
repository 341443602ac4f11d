/* Section headers, names and payloads. */
#include "compare/compare.h"

static void agree_header(const pegate_section_header *header)
{
    const model_file name = { .data = header->name, .size = sizeof header->name };

    AGREE(number_at(&name, 0, name.size));
    AGREE(header->virtual_size);
    AGREE(header->virtual_address);
    AGREE(header->size_of_raw_data);
    AGREE(header->pointer_to_raw_data);
    AGREE(header->pointer_to_relocations);
    AGREE(header->pointer_to_linenumbers);
    AGREE(header->number_of_relocations);
    AGREE(header->number_of_linenumbers);
    AGREE(header->characteristics);
    AGREE(pegate_section_alignment(header));
}

static void agree_section(const subject *s, const pegate_section *section)
{
    AGREE(section->index);
    AGREE(section->offset);
    AGREE_VIEW(s, section->name);
    AGREE_VIEW(s, pegate_section_group(section->name));
    agree_header(&section->header);
}

/* By the first `length` bytes of a name. */
static void compare_find(const subject *s, pegate_bytes name, size_t length)
{
    char text[64] = "";
    pegate_section found;

    if (length != 0 && length < sizeof text)
        memcpy(text, name.data, length);
    model_section_find(&s->file, text);
    if (AGREE_OK(pegate_section_find(&s->image, text, &found)))
        agree_section(s, &found);
    settle();
}

void compare_sections(const subject *s)
{
    pegate_bytes names[MOST_LOOK_UPS];
    size_t count = 0;
    pegate_section_iter iter;
    pegate_section section;
    pegate_bytes payload;

    model_sections(&s->file);
    pegate_section_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_section_next, section) {
        agree_section(s, &section);
        if (count < MOST_LOOK_UPS)
            names[count++] = section.name;
    }
    settle();
    for (uint32_t i = 0; i <= s->image.section_count; i++) {
        model_section_header(&s->file, i);
        if (AGREE_OK(pegate_section_header_read(&s->image, i, &section.header)))
            agree_header(&section.header);
        model_payload(&s->file, i);
        if (AGREE_OK(pegate_section_payload_read(&s->image, i, &payload)))
            AGREE_VIEW(s, payload);
        settle();
    }
    for (size_t i = 0; i < count; i++) {
        compare_find(s, names[i], names[i].size);
        compare_find(s, names[i], names[i].size - 1);
    }
}
