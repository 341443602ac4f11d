/* Symbols, relocations and line numbers by section, short imports and archives. */
#include "compare/compare.h"

static void agree_symbol(const subject *s, const pegate_symbol *symbol)
{
    AGREE(symbol->index);
    AGREE_VIEW(s, symbol->name);
    AGREE(symbol->value);
    AGREE((uint32_t)symbol->section_number);
    AGREE(symbol->type);
    AGREE(symbol->storage_class);
    AGREE(symbol->aux_count);
    AGREE_VIEW(s, symbol->aux.file_name);
    AGREE(symbol->aux.kind);
    AGREE_VIEW(s, symbol->aux.bytes);
    AGREE(symbol->aux.symbol_index);
    AGREE(symbol->aux.length);
    AGREE(symbol->aux.number_of_relocations);
    AGREE(symbol->aux.number_of_linenumbers);
    AGREE(symbol->aux.check_sum);
    AGREE(symbol->aux.selection);
    AGREE(symbol->aux.pointer_to_linenumber);
    AGREE(symbol->aux.next_function);
    AGREE(symbol->aux.linenumber);
    AGREE(symbol->aux.characteristics);
    AGREE(symbol->aux.associated_section);
}

static void compare_symbol(const subject *s, uint64_t index)
{
    pegate_symbol symbol;

    model_symbol(&s->file, (uint32_t)index);
    if (AGREE_OK(pegate_symbol_read(&s->image, (uint32_t)index, &symbol)))
        agree_symbol(s, &symbol);
    settle();
}

static void compare_symbols(const subject *s)
{
    const uint64_t count = field_value(&s->file, NUMBER_OF_SYMBOLS);
    pegate_symbol_iter iter;
    pegate_symbol symbol;
    pegate_bytes strings;

    model_string_table(&s->file);
    if (AGREE_OK(pegate_string_table_read(&s->image, &strings)))
        AGREE_VIEW(s, strings);
    model_symbols(&s->file);
    pegate_symbol_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_symbol_next, symbol)
        agree_symbol(s, &symbol);
    settle();
    for (uint64_t i = 0; i < least(count, MOST_LOOK_UPS); i++)
        compare_symbol(s, i);
    compare_symbol(s, count - 1);
    compare_symbol(s, count);
}

static void compare_records(const subject *s, uint32_t section)
{
    pegate_coff_relocation_iter relocations;
    pegate_coff_relocation relocation;
    pegate_linenumber_iter lines;
    pegate_linenumber line;

    model_coff_relocations(&s->file, section);
    pegate_coff_relocation_begin(&relocations, &s->image, section);
    AGREE_EACH (relocations, pegate_coff_relocation_next, relocation) {
        AGREE(relocation.section);
        AGREE(relocation.virtual_address);
        AGREE(relocation.symbol_table_index);
        AGREE(relocation.type);
    }
    settle();
    model_linenumbers(&s->file, section);
    pegate_linenumber_begin(&lines, &s->image, section);
    AGREE_EACH (lines, pegate_linenumber_next, line) {
        AGREE(line.section);
        AGREE(line.address);
        AGREE(line.line);
    }
    settle();
}

void compare_object(const subject *s)
{
    pegate_short_import import;

    compare_symbols(s);
    compare_records(s, PEGATE_NO_SECTION);
    for (uint32_t i = 0; i <= least(s->file.section_count, MOST_LOOK_UPS); i++)
        compare_records(s, i);
    model_short_import(&s->file);
    if (AGREE_OK(pegate_short_import_read(&s->image, &import))) {
        AGREE(import.ordinal_or_hint);
        AGREE(import.type);
        AGREE(import.name_type);
        AGREE_VIEW(s, import.symbol);
        AGREE_VIEW(s, import.dll);
        AGREE_VIEW(s, import.export_name);
    }
    settle();
}

void compare_archive(const subject *s)
{
    pegate_member_iter iter;
    pegate_member each;

    model_members(&s->file);
    pegate_member_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_member_next, each) {
        AGREE_VIEW(s, each.name);
        AGREE_VIEW(s, each.data);
        AGREE(each.offset);
    }
    settle();
}
