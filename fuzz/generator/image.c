/* PE32, PE32+ and TE images: the sections first, and then the headers that describe them. */
#include "generator/draft.h"

enum { TEXT, TABLES, DATA, SBAT, RELOC, SECTION_COUNT };
enum { HEADERS_SIZE = GENERATED_HEADERS_SIZE, PE_HEADER_AT = 0x108, FIXUP_SLOT = 16 };

typedef struct {
    uint64_t file_alignment, section_alignment, origin;
    section_header sections[SECTION_COUNT];
    uint64_t end; /* the RVA at which the next section goes */
    uint64_t symbols, symbol_count;
    view long_name;
} plan;

static void begin_section(draft *d, plan *p, uint32_t index)
{
    p->sections[index] = (section_header){ .rva = p->end, .raw_pointer = d->at + p->origin };
    d->bias = p->end - d->at;
}

static void end_section(draft *d, plan *p, uint32_t index, uint64_t zero_fill)
{
    section_header *section = &p->sections[index];
    const uint64_t used = rva_here(d) - section->rva;

    section->raw_size = round_up(used, p->file_alignment);
    section->virtual_size = zero_fill != 0 ? section->raw_size + zero_fill : used;
    /* The padding is not loaded, so with noise there the file and memory differ. shim reads it. */
    if (index != SBAT)
        (void)put_noise(d, NULL, section->raw_size - used);
    skip(d, section->rva + section->raw_size - rva_here(d));
    skip(d, d->kind->layout == FLAT ? zero_fill : 0);
    p->end = round_up(section->rva + section->virtual_size, p->section_alignment);
}

/* A block whose fixups start at `rva`, a slot apart. Returns the RVA after them. */
static uint64_t put_block(draft *d, uint64_t rva, const char *types)
{
    const uint64_t start = d->at;
    const uint64_t page = rva - least(rva, choose(d, 0xc00, 0xe00));

    put(d, 4, page);
    skip(d, 4);
    for (; *types != '\0'; types++, rva += FIXUP_SLOT) {
        const uint64_t type = (uint8_t)*types;

        intend("relocation.rva", rva);
        intend("relocation.type", type);
        put(d, 2, type << 12 | (rva - page));
        intend("relocation.low", type == 4 ? put_fresh(d, NULL, 2) : 0);
    }
    align(d, 4);
    patch(d, start + 4, 4, d->at - start);
    return rva;
}

static void put_relocations(draft *d, const plan *p)
{
    const uint64_t zero_fill = p->sections[DATA].rva + p->sections[DATA].raw_size;
    uint64_t rva = p->sections[TEXT].rva;

    begin_directory(d, BASE_RELOCATIONS);
    for (uint32_t round = 0; round < 3; round++)
        rva = put_block(d, put_block(d, rva, d->kind->fixup_types), "\1\2\3\4\12");
    /* These find other bytes in memory than in the file: zero fill, and a word already moved. */
    (void)put_block(d, zero_fill - 2, "\3\12");
    (void)put_block(d, p->sections[TEXT].rva + 2 * FIXUP_SLOT, "\3\12");
    end_directory(d, BASE_RELOCATIONS);
}

static void put_tables(draft *d, const plan *p)
{
    put_debug(d);
    if (d->kind->format == TE)
        return;
    put_exports(d);
    put_imports(d);
    put_resources(d);
    put_clr(d);
    put_exceptions(d);
    put_runtime_tables(d, TABLES + 1, p->sections[TABLES].rva);
}

static void put_sections(draft *d, plan *p)
{
    begin_section(d, p, TEXT);
    (void)put_noise(d, NULL, 28 * FIXUP_SLOT);
    end_section(d, p, TEXT, 0);
    begin_section(d, p, TABLES);
    put_tables(d, p);
    end_section(d, p, TABLES, 0);
    begin_section(d, p, DATA);
    (void)put_noise(d, NULL, choose(d, 1, 40));
    end_section(d, p, DATA, 4 * choose(d, 8, 40));
    begin_section(d, p, SBAT);
    if (d->kind->format != TE)
        put_sbat(d);
    put(d, 1, 0);
    end_section(d, p, SBAT, 0);
    begin_section(d, p, RELOC);
    put_relocations(d, p);
    end_section(d, p, RELOC, 0);
}

static void put_overlay(draft *d, plan *p)
{
    intend("overlay.offset", d->at);
    put_revocations(d);
    p->symbols = d->at;
    p->symbol_count = put_symbols(d, &p->long_name);
    intend("overlay.symbols_size", d->at - p->symbols);
    (void)put_noise(d, NULL, 3);
    /* The inverted file of a pair is unsigned, so that its digest is padded. */
    if (!d->how.is_inverted)
        put_certificates(d);
}

static void put_section_table(draft *d, const plan *p)
{
    static const char *const names[] = { ".text", ".rdata$z", "/4", ".sbat", ".reloc" };
    const uint64_t readable_code = 0x60000020;

    for (uint32_t i = 0; i < SECTION_COUNT; i++) {
        const section_header *section = &p->sections[i];
        const view name = put_text(d, NULL, names[i]);

        intend_view("section.name", i == DATA && p->long_name.size != 0 ? p->long_name : name);
        skip(d, 8 - name.size);
        put_known(d, "section.virtual_size", 4, section->virtual_size);
        put_known(d, "section.rva", 4, section->rva);
        put_known(d, "section.raw_size", 4, section->raw_size);
        put_known(d, "section.raw_pointer", 4, section->raw_pointer);
        put_known(d, "section.relocations", 4, i == SBAT ? 0 : fresh(d, 4));
        (void)put_fresh(d, "section.linenumbers", 4);
        put_known(d, "section.relocation_count", 2, i == SBAT ? 0 : fresh(d, 2));
        (void)put_fresh(d, "section.linenumber_count", 2);
        put_known(d, "section.characteristics", 4, fresh(d, 4) | (i == TEXT ? readable_code : 0));
    }
}

static void put_field(draft *d, uint64_t width, uint64_t value)
{
    put_known(d, "field.value", width, value);
}

static void put_free_fields(draft *d, uint32_t count, uint64_t width)
{
    for (uint32_t i = 0; i < count; i++)
        (void)put_fresh(d, "field.value", width);
}

static void put_dos_header(draft *d)
{
    put_field(d, 2, 'M' | 'Z' << 8);
    put_free_fields(d, 13, 2);
    (void)put_noise(d, NULL, 8);
    put_free_fields(d, 2, 2);
    (void)put_noise(d, NULL, 20);
    put_field(d, 4, PE_HEADER_AT);
    (void)put_noise(d, NULL, 4 * choose(d, 0, 16));
    put_rich(d);
    d->at = PE_HEADER_AT;
    put(d, 4, 'P' | 'E' << 8);
}

static uint64_t entry_point(const plan *p)
{
    return p->sections[TEXT].rva + 0x123;
}

static void put_optional_header(draft *d, const plan *p)
{
    put_field(d, 2, d->pointer_size == 8 ? 0x20b : 0x10b);
    put_free_fields(d, 2, 1);
    put_free_fields(d, 3, 4);
    put_field(d, 4, entry_point(p));
    put_free_fields(d, d->pointer_size == 8 ? 1 : 2, 4);
    put_field(d, d->pointer_size, d->image_base);
    put_field(d, 4, p->section_alignment);
    put_field(d, 4, p->file_alignment);
    put_free_fields(d, 6, 2);
    put_free_fields(d, 1, 4);
    put_field(d, 4, p->end);
    put_field(d, 4, HEADERS_SIZE);
    put_free_fields(d, 1, 4);
    put_field(d, 2, d->kind->subsystem);
    put_free_fields(d, 1, 2);
    put_free_fields(d, 4, d->pointer_size);
    put_free_fields(d, 1, 4);
    put_field(d, 4, DIRECTORY_COUNT);
    for (uint32_t i = 0; i < DIRECTORY_COUNT; i++) {
        put_known(d, "directory.rva", 4, d->directories[i].rva);
        put_known(d, "directory.size", 4, d->directories[i].size);
    }
}

static void put_pe_headers(draft *d, const plan *p)
{
    const uint64_t stripped = 1;
    const uint64_t executable = 2;

    put_dos_header(d);
    put_field(d, 2, d->kind->machine);
    put_field(d, 2, SECTION_COUNT);
    put_free_fields(d, 1, 4);
    put_field(d, 4, p->symbols);
    put_field(d, 4, p->symbol_count);
    put_field(d, 2, d->pointer_size == 8 ? 240 : 224);
    put_field(d, 2, (fresh(d, 2) & ~stripped) | executable);
    put_optional_header(d, p);
}

static void put_te_header(draft *d, const plan *p)
{
    (void)put_text(d, NULL, "VZ");
    put(d, 2, d->kind->machine);
    put_known(d, "image.section_count", 1, SECTION_COUNT);
    put_known(d, "image.subsystem", 1, d->kind->subsystem);
    put(d, 2, TE_STRIPPED_SIZE);
    put_known(d, "image.entry_point", 4, entry_point(p));
    put_known(d, "image.size_of_headers", 4, HEADERS_SIZE);
    put_known(d, "image.image_base", 8, d->image_base);
    for (uint32_t i = BASE_RELOCATIONS; i <= DEBUG_ENTRIES; i++) {
        put(d, 4, d->directories[i].rva);
        put(d, 4, d->directories[i].size);
    }
}

void put_image(draft *d)
{
    static const plan plans[] = {
        [PAGED] = { .file_alignment = 0x200, .section_alignment = 0x1000, .end = 0x1000 },
        [FLAT] = { .file_alignment = 4, .section_alignment = 4, .end = HEADERS_SIZE },
        [LOFTY] = { .file_alignment = 0x200, .section_alignment = 0x1000, .end = 0x3a5c7000 },
    };
    const bool is_te = d->kind->format == TE;
    plan p = plans[d->kind->layout];

    d->pointer_size = has_32_bit_addresses(d->kind->machine) ? 4 : 8;
    d->image_base = (fresh(d, d->pointer_size - 2) << 16) >> (d->pointer_size == 4 ? 2 : 0);
    d->image_base -= d->image_base % 0x10000;
    p.origin = is_te ? TE_STRIPPED_SIZE - TE_HEADER_SIZE : 0;
    skip(d, HEADERS_SIZE - p.origin);
    put_sections(d, &p);
    if (!is_te)
        put_overlay(d, &p);
    d->at = 0;
    (is_te ? put_te_header : put_pe_headers)(d, &p);
    put_section_table(d, &p);
    if (d->kind->layout != LOFTY)
        intend("load.entry_offset", entry_point(&p) - p.origin);
}
