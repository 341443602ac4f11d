/* Symbols, section relocations, line numbers and short import objects. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_symbols(const pegate_image *image)
{
    pegate_symbol_iter iter;
    pegate_symbol symbol;
    pegate_symbol again;
    pegate_bytes strings;

    pegate_symbol_begin(&iter, image);
    EACH (image, iter, pegate_symbol_next, symbol) {
        see_view(image, symbol.name);
        see_view(image, symbol.aux.bytes);
        see_view(image, symbol.aux.file_name);
        see((uint32_t)symbol.section_number ^ symbol.value ^ symbol.aux.kind ^
            symbol.aux.symbol_index ^ symbol.aux.associated_section);
        if (items <= 4)
            PROPERTY(pegate_symbol_read(image, symbol.index, &again) == PEGATE_OK &&
                     again.name.data == symbol.name.data);
    }
    (void)see_ok(pegate_symbol_read(image, fuzz_choose(UINT32_MAX), &again));
    if (see_ok(pegate_string_table_read(image, &strings)))
        see_view(image, strings);
}

static void see_records(const pegate_image *image, uint32_t section)
{
    pegate_coff_relocation_iter relocations;
    pegate_coff_relocation relocation;
    pegate_linenumber_iter lines;
    pegate_linenumber line;

    pegate_coff_relocation_begin(&relocations, image, section);
    EACH (image, relocations, pegate_coff_relocation_next, relocation) {
        REQUIRE(relocation.section < image->section_count &&
                (section == PEGATE_NO_SECTION || relocation.section == section));
        see(relocation.virtual_address ^ relocation.symbol_table_index ^ relocation.type);
    }
    pegate_linenumber_begin(&lines, image, section);
    EACH (image, lines, pegate_linenumber_next, line)
        see(line.section ^ line.address ^ line.line);
}

void fuzz_object(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_section_iter iter;
    pegate_section section;
    pegate_short_import import;

    compare(compare_object, data, size);
    fuzz_open(&image, data, size);
    see_symbols(&image);
    see_records(&image, PEGATE_NO_SECTION);
    see_records(&image, fuzz_choose(4));
    pegate_section_begin(&iter, &image);
    EACH (&image, iter, pegate_section_next, section) {
        see_view(&image, pegate_section_group(section.name));
        see(pegate_section_alignment(&section.header));
    }
    if (see_ok(pegate_short_import_read(&image, &import))) {
        see_view(&image, import.symbol);
        see_view(&image, import.dll);
        see_view(&image, import.export_name);
    }
}
