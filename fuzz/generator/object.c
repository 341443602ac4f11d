/* Objects, ROM images, which share their header, and short import objects. */
#include "generator/draft.h"

enum { SECTION_COUNT = 3, EXTENDED = 2, ROM_HEADER_SIZE = 56 };

#define RELOCATIONS_OVERFLOW 0x01000000U

typedef struct {
    view data;
    uint64_t relocations, relocation_count, lines, line_count;
} contents;

static contents put_contents(draft *d, uint32_t index)
{
    contents section = { .data = put_noise(d, NULL, choose(d, 1, 30)) };

    section.relocations = d->at;
    section.relocation_count = choose(d, 2, 3);
    if (index == EXTENDED) {
        put(d, 4, section.relocation_count + 1);
        skip(d, 6);
    }
    for (uint64_t i = 0; i < section.relocation_count; i++) {
        (void)put_fresh(d, "coff.address", 4);
        (void)put_fresh(d, "coff.symbol", 4);
        (void)put_fresh(d, "coff.type", 2);
    }
    section.lines = d->at;
    section.line_count = choose(d, 4, 5);
    for (uint64_t i = 0; i < section.line_count; i++) {
        (void)put_fresh(d, "line.address", 4);
        (void)put_fresh(d, "line.number", 2);
    }
    return section;
}

static void put_section_header(draft *d, uint32_t index, const contents *section, view long_name)
{
    static const char *const names[] = { ".text$mn", "/4", "//AAAAAE" };
    const view name = put_text(d, NULL, names[index]);
    const uint64_t flags = fresh(d, 4) | (index == EXTENDED ? RELOCATIONS_OVERFLOW : 0);

    intend_view("section.name", index == 0 ? name : long_name);
    intend_view("payload.bytes", section->data);
    skip(d, 8 - name.size);
    (void)put_fresh(d, "section.virtual_size", 4);
    (void)put_fresh(d, "section.rva", 4);
    put(d, 4, section->data.size);
    put(d, 4, section->data.offset);
    put(d, 4, section->relocations);
    put(d, 4, section->lines);
    put(d, 2, index == EXTENDED ? 0xffff : section->relocation_count);
    put(d, 2, section->line_count);
    put_known(d, "section.characteristics", 4, flags);
}

static void put_anonymous_start(draft *d, uint64_t version)
{
    put(d, 4, 0xffff0000);
    put(d, 2, version);
    put_known(d, "field.value", 2, d->kind->machine);
}

static void put_bigobj_header(draft *d, uint64_t symbols, uint64_t symbol_count)
{
    put_anonymous_start(d, 2);
    intend("field.value", SECTION_COUNT);
    (void)put_fresh(d, "field.value", 4);
    put(d, 8, 0x4ba9baeed1baa1c7);
    put(d, 8, 0xb8dca46af6fa20af);
    (void)put_noise(d, NULL, 16);
    put(d, 4, SECTION_COUNT);
    put_known(d, "field.value", 4, symbols);
    put_known(d, "field.value", 4, symbol_count);
}

static void put_file_header(draft *d, uint64_t symbols, uint64_t symbol_count)
{
    const bool is_rom = d->kind->format == ROM;

    put_known(d, "field.value", 2, d->kind->machine);
    put_known(d, "field.value", 2, SECTION_COUNT);
    (void)put_fresh(d, "field.value", 4);
    put_known(d, "field.value", 4, symbols);
    put_known(d, "field.value", 4, symbol_count);
    put_known(d, "field.value", 2, is_rom ? ROM_HEADER_SIZE : 0);
    (void)put_fresh(d, "field.value", 2);
    if (!is_rom)
        return;
    put_known(d, "field.value", 2, 0x107);
    for (uint32_t i = 0; i < 15; i++)
        (void)put_fresh(d, "field.value", i < 2 ? 1 : 4);
}

void put_object(draft *d)
{
    contents sections[SECTION_COUNT];
    view long_name;

    skip(d, 0x100);
    for (uint32_t i = 0; i < SECTION_COUNT; i++)
        sections[i] = put_contents(d, i);
    const uint64_t symbols = d->at;
    const uint64_t symbol_count = put_symbols(d, &long_name);

    d->at = 0;
    (d->kind->format == BIGOBJ ? put_bigobj_header : put_file_header)(d, symbols, symbol_count);
    for (uint32_t i = 0; i < SECTION_COUNT; i++)
        put_section_header(d, i, &sections[i], long_name);
}

void put_short_import(draft *d)
{
    const uint64_t export_as = 4;
    const uint64_t type = d->how.is_inverted ? 1 : 2;
    const uint64_t name_type = d->how.is_inverted ? 3 : export_as;

    put_anonymous_start(d, 0);
    (void)put_fresh(d, "field.value", 4);
    skip(d, 4);
    (void)put_fresh(d, "short.ordinal_or_hint", 2);
    put(d, 2, fresh(d, 2) << 5 | name_type << 2 | type);
    intend("short.type", type);
    intend("short.name_type", name_type);
    (void)put_string(d, "short.symbol", "_symbol");
    (void)put_string(d, "short.dll", "library");
    if (name_type == export_as)
        (void)put_string(d, "short.export_name", "exported");
    patch(d, 12, 4, d->at - FILE_HEADER_SIZE);
}
