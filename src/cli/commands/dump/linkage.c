/* What a module imports and exports. */
#include "cli/commands/dump/printers.h"

static void emit_import_symbols(emitter *emit, pegate_import_iter *iter)
{
    pegate_import_symbol symbol;

    emit_table(emit, "symbols", "iat_rva     ordinal hint  name");
    while (pegate_import_symbol_next(iter, &symbol) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_hex(emit, "iat_rva", symbol.iat_rva);
        if (symbol.by_ordinal) {
            emit_decimal(emit, "ordinal", symbol.ordinal);
        } else {
            emit_blank(emit);
            emit_decimal(emit, "hint", symbol.hint);
            emit_text(emit, "name", symbol.name);
        }
        emit_close(emit);
    }
    emit_close(emit);
}

static void emit_imports(cli_run *run, const char *key, pegate_import_iter *iter)
{
    emitter *emit = &run->emit;
    pegate_import import;

    emit_list(emit, key);
    while (pegate_import_next(iter, &import) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_text(emit, "dll", import.dll);
        emit_hex(emit, "iat_rva", import.iat_rva);
        emit_hex(emit, "name_table_rva", import.name_table_rva);
        if (import.module_handle_rva != 0)
            emit_hex(emit, "module_handle_rva", import.module_handle_rva);
        emit_hex(emit, "time_date_stamp", import.time_date_stamp);
        emit_import_symbols(emit, iter);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter->walk);
}

void dump_imports(cli_run *run, const char *key)
{
    pegate_import_iter iter;

    pegate_import_begin(&iter, &run->image);
    emit_imports(run, key, &iter);
}

void dump_delay_imports(cli_run *run, const char *key)
{
    pegate_import_iter iter;

    pegate_delay_import_begin(&iter, &run->image);
    emit_imports(run, key, &iter);
}

static void begin_bound_import(emitter *emit, const pegate_bound_import *import)
{
    emit_object(emit, NULL);
    emit_text(emit, "dll", import->dll);
    emit_hex(emit, "name_offset", import->name_offset);
    emit_time(emit, "time_date_stamp", import->time_date_stamp);
}

void dump_bound_imports(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_bound_import_iter iter;
    pegate_bound_import import;

    emit_list(emit, key);
    pegate_bound_import_begin(&iter, &run->image);
    while (pegate_bound_import_next(&iter, &import) == PEGATE_OK) {
        begin_bound_import(emit, &import);
        emit_table(emit, "forwarders",
                   "dll                             name_offset time_date_stamp");
        for (uint32_t left = import.forwarder_count;
             left > 0 && pegate_bound_import_next(&iter, &import) == PEGATE_OK; left--) {
            begin_bound_import(emit, &import);
            emit_close(emit);
        }
        emit_close(emit);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

static void emit_export(emitter *emit, const pegate_export *symbol)
{
    emit_object(emit, NULL);
    emit_decimal(emit, "ordinal", symbol->ordinal);
    emit_hex(emit, "rva", symbol->rva);
    if (symbol->is_named)
        emit_text(emit, "name", symbol->name);
    else
        emit_blank(emit);
    if (symbol->is_forwarded)
        emit_text(emit, "forwarder", symbol->forwarder);
    emit_close(emit);
}

void dump_exports(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_export_directory directory;
    pegate_export_iter iter;
    pegate_export symbol;
    const pegate_status status = pegate_export_directory_read(&run->image, &directory);

    emit_object(emit, key);
    if (status == PEGATE_OK) {
        emit_text(emit, "dll", directory.dll);
        emit_time(emit, "time_date_stamp", directory.time_date_stamp);
        emit_decimal(emit, "ordinal_base", directory.ordinal_base);
    }
    emit_table(emit, "symbols",
               "ordinal rva         name                                    forwarder");
    pegate_export_begin(&iter, &run->image);
    while (pegate_export_next(&iter, &symbol) == PEGATE_OK)
        emit_export(emit, &symbol);
    if (dump_close_walk(run, key, &iter.walk))
        (void)dump_accept(run, key, status, PEGATE_DIRECTORY_EXPORT);
    emit_close(emit);
}
