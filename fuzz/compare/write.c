/* Writing headers: new values that all differ, into a buffer that holds none of them. */
#include "compare/compare.h"

static void compare_headers_read(const subject *s, pegate_headers *headers)
{
    pegate_headers_read(&s->image, headers);
    for (uint32_t id = 0; id < PEGATE_FIELD_CAPACITY; id++) {
        say("headers.field", field_value(&s->file, id));
        AGREE(headers->fields[id]);
    }
    for (uint32_t i = 0; i < DIRECTORY_COUNT; i++) {
        const directory_entry entry = directory_of(&s->file, i);

        say("headers.directory", entry.rva);
        say("headers.directory", entry.size);
        say("headers.directory", entry.offset);
        AGREE(headers->directories[i].virtual_address);
        AGREE(headers->directories[i].size);
        AGREE(headers->directories[i].offset);
    }
    settle();
}

static void compare_headers_write(const subject *s, const pegate_headers *headers, uint64_t size)
{
    const twins out = make_twins(NULL, (size_t)size);
    directory_entry entries[DIRECTORY_COUNT];

    for (uint32_t i = 0; i < DIRECTORY_COUNT; i++)
        entries[i] = (directory_entry){ headers->directories[i].virtual_address,
                                        headers->directories[i].size, 0 };
    model_headers_write(&s->file, headers->fields, entries, out.model, size);
    (void)AGREE_OK(pegate_headers_write(&s->image, headers, out.library, out.size));
    settle();
    /* Where the DOS header overlaps the others, nothing says which value wins. */
    if (!s->file.has_dos_header || s->file.header >= DOS_HEADER_SIZE + 4)
        agree_twins("written headers", out);
    free_twins(out);
}

static void compare_new_headers(const subject *s, pegate_headers *headers)
{
    const uint64_t end = s->file.section_table;
    const uint64_t spread = UINT64_C(0x9e3779b97f4a7c15);

    for (uint32_t id = 0; id < PEGATE_FIELD_CAPACITY; id++) {
        const uint32_t width = (uint32_t)field_place(&s->file, id).size;

        headers->fields[id] = bits_of(spread * (id + 1), 0, width != 0 ? 8 * width : 64);
    }
    for (uint32_t i = 0; i < DIRECTORY_COUNT; i++) {
        headers->directories[i].virtual_address = (uint32_t)(spread * (i + 101));
        headers->directories[i].size = (uint32_t)(spread * (i + 201));
    }
    compare_headers_write(s, headers, end + 8);
    compare_headers_write(s, headers, end);
    compare_headers_write(s, headers, left_of(end, 1));
    const uint32_t id = fuzz_choose(FIELD_COUNT);

    headers->fields[id] = UINT64_C(1) << 8 * field_place(&s->file, id).size % 64;
    compare_headers_write(s, headers, end);
}

static void compare_section_write(const subject *s, uint64_t index, uint64_t size)
{
    static const pegate_section_header header = { { 1, 2, 3, 4, 5, 6, 7, 8 },
                                                  0x0c0b0a09,
                                                  0x100f0e0d,
                                                  0x14131211,
                                                  0x18171615,
                                                  0x1c1b1a19,
                                                  0x201f1e1d,
                                                  0x2221,
                                                  0x2423,
                                                  0x28272625 };
    const twins out = make_twins(NULL, (size_t)size);
    uint8_t stored[SECTION_HEADER_SIZE];

    for (size_t i = 0; i < sizeof stored; i++)
        stored[i] = (uint8_t)(i + 1);
    model_section_write(&s->file, (uint32_t)index, stored, out.model, size);
    (void)AGREE_OK(
        pegate_section_header_write(&s->image, (uint32_t)index, &header, out.library, out.size));
    settle();
    agree_twins("written section header", out);
    free_twins(out);
}

void compare_write(const subject *s)
{
    const uint64_t count = s->file.section_count;
    const uint64_t end = s->file.section_table + count * SECTION_HEADER_SIZE;
    pegate_headers headers;

    compare_headers_read(s, &headers);
    compare_new_headers(s, &headers);
    compare_section_write(s, 0, end);
    compare_section_write(s, count - 1, end);
    compare_section_write(s, count - 1, left_of(end, 1));
    compare_section_write(s, count, end + SECTION_HEADER_SIZE);
    if (s->file.is_mapped)
        return;
    const twins file = make_twins(s->input.data, (size_t)s->input.size);

    model_checksum_update(file.model, file.size);
    (void)AGREE_OK(pegate_checksum_update(file.library, file.size));
    settle();
    agree_twins("file with its checksum", file);
    free_twins(file);
}
