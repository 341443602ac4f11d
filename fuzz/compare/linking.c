/* Exports, imports, delay imports and bound imports. */
#include "compare/compare.h"

static void agree_export(const subject *s, const pegate_export *symbol)
{
    pegate_forwarder parts;

    AGREE(symbol->ordinal);
    AGREE(symbol->rva);
    AGREE(symbol->is_named);
    AGREE_VIEW(s, symbol->name);
    AGREE(symbol->is_forwarded);
    AGREE_VIEW(s, symbol->forwarder);
    if (symbol->is_forwarded && AGREE_OK(pegate_forwarder_split(symbol->forwarder, &parts))) {
        AGREE_VIEW(s, parts.dll);
        AGREE_VIEW(s, parts.name);
        AGREE(parts.ordinal);
    }
}

static void compare_find_ordinal(const subject *s, uint32_t ordinal)
{
    pegate_export found;

    model_export_find_ordinal(&s->file, ordinal);
    if (AGREE_OK(pegate_export_find_ordinal(&s->image, ordinal, &found)))
        agree_export(s, &found);
    settle();
}

static void compare_find(const subject *s, pegate_bytes name)
{
    pegate_export found;

    model_export_find(&s->file, view_in(s, name));
    if (AGREE_OK(pegate_export_find(&s->image, (const char *)name.data, name.size, &found)))
        agree_export(s, &found);
    settle();
}

static void compare_export_directory(const subject *s)
{
    pegate_export_directory directory = { .ordinal_base = 0 };

    model_export_directory(&s->file);
    if (AGREE_OK(pegate_export_directory_read(&s->image, &directory))) {
        AGREE_VIEW(s, directory.dll);
        AGREE(directory.time_date_stamp);
        AGREE(directory.major_version);
        AGREE(directory.minor_version);
        AGREE(directory.ordinal_base);
        AGREE(directory.slot_count);
        AGREE(directory.name_count);
    }
    settle();
}

void compare_exports(const subject *s)
{
    pegate_export first[MOST_LOOK_UPS];
    size_t count = 0;
    pegate_export_iter iter;
    pegate_export symbol;

    compare_export_directory(s);
    model_exports(&s->file);
    pegate_export_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_export_next, symbol) {
        agree_export(s, &symbol);
        if (count < MOST_LOOK_UPS)
            first[count++] = symbol;
    }
    settle();
    compare_find_ordinal(s, 1);
    for (size_t i = 0; i < count; i++) {
        for (uint32_t step = 0; step <= 2; step++)
            compare_find_ordinal(s, first[i].ordinal - 1 + step);
        compare_find(s, first[i].name);
        compare_find(s, (pegate_bytes){ first[i].name.data, first[i].name.size / 2 });
    }
}

static void agree_dlls(const subject *s, pegate_import_iter *iter)
{
    pegate_import dll;
    pegate_import_symbol symbol;

    AGREE_EACH (*iter, pegate_import_next, dll) {
        AGREE_VIEW(s, dll.dll);
        AGREE(dll.iat_rva);
        AGREE(dll.name_table_rva);
        AGREE(dll.time_date_stamp);
        AGREE(dll.module_handle_rva);
        while (AGREE_OK(pegate_import_symbol_next(iter, &symbol))) {
            AGREE(symbol.by_ordinal);
            AGREE(symbol.ordinal);
            AGREE(symbol.hint);
            AGREE_VIEW(s, symbol.name);
            AGREE(symbol.iat_rva);
        }
    }
    settle();
}

void compare_imports(const subject *s)
{
    pegate_import_iter iter;
    pegate_bound_import_iter bound;
    pegate_bound_import entry;

    model_bound_imports(&s->file);
    pegate_bound_import_begin(&bound, &s->image);
    AGREE_EACH (bound, pegate_bound_import_next, entry) {
        AGREE_VIEW(s, entry.dll);
        AGREE(entry.time_date_stamp);
        AGREE(entry.name_offset);
        AGREE(entry.forwarder_count);
        AGREE(entry.is_forwarder);
    }
    settle();
    model_imports(&s->file, false);
    pegate_import_begin(&iter, &s->image);
    agree_dlls(s, &iter);
    model_imports(&s->file, true);
    pegate_delay_import_begin(&iter, &s->image);
    agree_dlls(s, &iter);
}
