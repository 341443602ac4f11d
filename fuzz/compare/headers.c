/* Header fields, directory entries and RVA translation. */
#include "compare/compare.h"

enum { MOST_PROBED_SECTIONS = 12 };

static void compare_fields(const subject *s)
{
    pegate_field field;
    pegate_directory entry;

    for (uint32_t id = 0; id <= FIELD_COUNT; id++) {
        model_field(&s->file, id);
        (void)AGREE_OK(pegate_field_read(&s->image, (pegate_field_id)id, &field));
        AGREE(field.offset);
        AGREE(field.size);
        AGREE(field.value);
    }
    for (uint32_t index = 0; index <= DIRECTORY_COUNT + 1; index++) {
        model_directory(&s->file, index);
        (void)AGREE_OK(pegate_directory_read(&s->image, index, &entry));
        AGREE(entry.offset);
        AGREE(entry.virtual_address);
        AGREE(entry.size);
    }
    settle();
}

static void compare_read(const subject *s, uint64_t rva, uint64_t size)
{
    pegate_bytes bytes;

    model_rva_read(&s->file, (uint32_t)rva, (uint32_t)size);
    if (AGREE_OK(pegate_rva_read(&s->image, (uint32_t)rva, (uint32_t)size, &bytes)))
        AGREE_VIEW(s, bytes);
}

static void compare_translation(const subject *s, uint32_t rva, uint32_t offset)
{
    uint32_t answer;

    model_rva_to_offset(&s->file, rva);
    if (AGREE_OK(pegate_rva_to_offset(&s->image, rva, &answer)))
        AGREE(answer);
    model_offset_to_rva(&s->file, offset);
    if (AGREE_OK(pegate_offset_to_rva(&s->image, offset, &answer)))
        AGREE(answer);
}

/* Both sides of its start, of the end of its data, and of its end. */
static void compare_edges(const subject *s, piece each)
{
    const uint64_t edges[] = { 0, each.stored, each.size };

    for (size_t i = 0; i < COUNT_OF(edges); i++)
        for (uint64_t back = 0; back <= 1 && (i == 0 || edges[i] != edges[i - 1]); back++)
            compare_translation(s, (uint32_t)(each.rva + edges[i] - back),
                                (uint32_t)(each.offset + edges[i] - back));
    compare_read(s, each.rva, each.stored);
    compare_read(s, each.rva + 1, each.stored);
    compare_read(s, each.rva + each.stored, 0);
    settle();
}

void compare_headers(const subject *s)
{
    const uint64_t count = s->file.section_count;

    compare_fields(s);
    if (is_object(&s->file))
        return;
    compare_edges(s, headers_piece(&s->file));
    /* Of a long table: its start, its end, and where the search of an unsorted one stops. */
    for (uint64_t i = 0; i < count; i++)
        if (count <= MOST_PROBED_SECTIONS || i == 0 || i + 1 == count || i + 1 == MOST_UNSORTED)
            compare_edges(s, section_piece(&s->file, i));
    /* Apart from the call, as compilers evaluate arguments in different orders. */
    const uint32_t rva = fuzz_choose((uint32_t)s->file.size_of_image | 1);

    compare_translation(s, rva, fuzz_choose((uint32_t)s->file.size | 1));
    settle();
}
