/* Symbols, and the objects that have no sections. */
#include "cli/commands/dump/printers.h"
#include "cli/run/errors.h"

/* The numbers of each kind of auxiliary record. */
static const struct {
    pegate_aux_kind kind;
    const char *key;
    size_t member;
} aux_numbers[] = {
#define NUMBER(kind, member)                                                                       \
    {                                                                                              \
        PEGATE_AUX_##kind, #member, offsetof(pegate_aux, member)                                   \
    }
    NUMBER(SECTION, length),
    NUMBER(SECTION, number_of_relocations),
    NUMBER(SECTION, number_of_linenumbers),
    NUMBER(SECTION, check_sum),
    NUMBER(SECTION, associated_section),
    NUMBER(FUNCTION, symbol_index),
    NUMBER(FUNCTION, length),
    NUMBER(FUNCTION, pointer_to_linenumber),
    NUMBER(FUNCTION, next_function),
    NUMBER(LINE, linenumber),
    NUMBER(LINE, next_function),
    NUMBER(WEAK_EXTERNAL, symbol_index),
    NUMBER(WEAK_EXTERNAL, characteristics),
    NUMBER(CLR_TOKEN, symbol_index),
#undef NUMBER
};

static void emit_aux(emitter *emit, const pegate_aux *aux)
{
    static const char *const kinds[] = { "unknown", "file",          "section",  "function",
                                         "line",    "weak_external", "clr_token" };

    emit_object(emit, "aux");
    emit_string(emit, "kind", kinds[aux->kind]);
    for (size_t i = 0; i < COUNT_OF(aux_numbers); i++) {
        uint32_t value;
        memcpy(&value, &((const uint8_t *)aux)[aux_numbers[i].member], sizeof value);
        if (aux_numbers[i].kind == aux->kind)
            emit_decimal(emit, aux_numbers[i].key, value);
    }
    if (aux->kind == PEGATE_AUX_SECTION)
        emit_named(emit, "selection", aux->selection,
                   pegate_name(PEGATE_NAMES_COMDAT_SELECTION, aux->selection));
    if (aux->kind == PEGATE_AUX_FILE)
        emit_text(emit, "file_name", aux->file_name);
    if (aux->kind == PEGATE_AUX_NONE)
        emit_hex_bytes(emit, "data", aux->bytes);
    emit_close(emit);
}

void dump_symbols(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_symbol_iter iter;
    pegate_symbol symbol;

    pegate_symbol_begin(&iter, &run->image);
    pegate_status status = pegate_symbol_next(&iter, &symbol);
    if (status == PEGATE_END)
        return;
    emit_table(emit, key, "index  value      section type storage_class      name");
    for (; status == PEGATE_OK; status = pegate_symbol_next(&iter, &symbol)) {
        emit_object(emit, NULL);
        emit_decimal(emit, "index", symbol.index);
        emit_hex(emit, "value", symbol.value);
        emit_signed(emit, "section_number", symbol.section_number);
        emit_hex(emit, "type", symbol.type);
        emit_named(emit, "storage_class", symbol.storage_class,
                   pegate_name(PEGATE_NAMES_STORAGE_CLASS, symbol.storage_class));
        emit_text(emit, "name", symbol.name);
        if (symbol.aux_count != 0)
            emit_aux(emit, &symbol.aux);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_short_import(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_short_import import;

    if (!file_accept(run, key, pegate_short_import_read(&run->image, &import), 12))
        return;
    emit_object(emit, key);
    emit_text(emit, "symbol", import.symbol);
    emit_text(emit, "dll", import.dll);
    if (import.export_name.size != 0)
        emit_text(emit, "export_name", import.export_name);
    emit_decimal(emit, "ordinal_or_hint", import.ordinal_or_hint);
    emit_named(emit, "type", import.type, pegate_name(PEGATE_NAMES_IMPORT_TYPE, import.type));
    emit_named(emit, "name_type", import.name_type,
               pegate_name(PEGATE_NAMES_IMPORT_NAME_TYPE, import.name_type));
    emit_list(emit, "defines");
    emit_begin_string(emit, NULL);
    out_text(emit->out, "__imp_");
    out_escaped(emit->out, import.symbol, emit->json ? FOR_JSON : FOR_TERMINAL);
    emit_end_string(emit);
    if (import.type != 1) /* data has only its IAT slot */
        emit_text(emit, NULL, import.symbol);
    emit_close(emit);
    emit_close(emit);
}

void dump_anonymous_object(cli_run *run, const char *key)
{
    if (run->image.format != PEGATE_FORMAT_ANONYMOUS)
        return;
    emit_object(&run->emit, key);
    emit_string(&run->emit, "contents",
                "for link-time code generation: undocumented, and not readable");
    emit_close(&run->emit);
}
