/* Symbols, and the objects that have no sections. */
#include "cli/commands/dump/printers.h"
#include "cli/input/small_file.h"
#include "cli/run/run.h"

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

/* A name from which ARM64EC's mark of native code has been cut: what came before it, and after. */
typedef struct {
    pegate_bytes start, rest;
} plain_name;

/* The mark is # before a C name, and $$h inside a C++ name. */
static plain_name without_ec_mark(pegate_bytes name)
{
    if (name.size != 0 && name.data[0] == '#')
        return (plain_name){ bytes_of(""), bytes_after(name, 1) };
    for (size_t at = 0; at + 3 <= name.size && name.data[0] == '?'; at++)
        if (memcmp(&name.data[at], "$$h", 3) == 0)
            return (plain_name){ { name.data, at }, bytes_after(name, at + 3) };
    return (plain_name){ name, bytes_of("") };
}

static void emit_prefixed(emitter *emit, const char *prefix, plain_name name)
{
    emit_begin_string(emit, NULL);
    out_text(emit->out, prefix);
    out_escaped(emit->out, name.start, emit->json ? FOR_JSON : FOR_TERMINAL);
    out_escaped(emit->out, name.rest, emit->json ? FOR_JSON : FOR_TERMINAL);
    emit_end_string(emit);
}

static void emit_defined_symbols(emitter *emit, const pegate_short_import *import, uint16_t machine)
{
    const bool is_ec = machine == PEGATE_MACHINE_ARM64EC || machine == PEGATE_MACHINE_ARM64X;
    const bool is_data = import->type == 1; /* which has only its IAT slot */
    const plain_name name =
        is_ec ? without_ec_mark(import->symbol) : (plain_name){ import->symbol, bytes_of("") };

    emit_list(emit, "defines");
    emit_prefixed(emit, "__imp_", name);
    if (!is_data)
        emit_prefixed(emit, "", name);
    if (!is_data && is_ec) {
        emit_prefixed(emit, "__imp_aux_", name);
        emit_text(emit, NULL, import->symbol);
    }
    emit_close(emit);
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
    emit_defined_symbols(emit, &import, run->image.machine);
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
