/* What the system reads to run a module: exceptions, TLS, the load configuration and the IAT. */
#include "cli/commands/dump/printers.h"

static void emit_functions(cli_run *run, const char *key, pegate_exception_iter *iter)
{
    emitter *emit = &run->emit;
    pegate_exception function;

    emit_table(emit, key, "begin_address end_address unwind_data packed");
    while (pegate_exception_next(iter, &function) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_hex(emit, "begin_address", function.begin_address);
        emit_hex(emit, "end_address", function.end_address);
        emit_hex(emit, "unwind_data", function.unwind_data);
        if (function.is_packed)
            emit_bool(emit, "packed", true);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter->walk);
}

void dump_exceptions(cli_run *run, const char *key)
{
    pegate_exception_iter iter;

    pegate_exception_begin(&iter, &run->image);
    emit_functions(run, key, &iter);
}

void dump_hybrid_exceptions(cli_run *run, const char *key)
{
    pegate_exception_iter iter;

    if (pegate_hybrid_machine(&run->image) == run->image.machine)
        return;
    pegate_hybrid_exception_begin(&iter, &run->image);
    emit_functions(run, key, &iter);
}

void dump_tls(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_tls tls;
    pegate_address_iter iter;
    pegate_address callback;

    if (!dump_accept(run, key, pegate_tls_read(&run->image, &tls), PEGATE_DIRECTORY_TLS))
        return;
    emit_object(emit, key);
    emit_wide(emit, "start_address_of_raw_data", tls.start_address_of_raw_data);
    emit_wide(emit, "end_address_of_raw_data", tls.end_address_of_raw_data);
    emit_wide(emit, "address_of_index", tls.address_of_index);
    emit_wide(emit, "address_of_callbacks", tls.address_of_callbacks);
    emit_hex(emit, "size_of_zero_fill", tls.size_of_zero_fill);
    emit_flags(emit, "characteristics", tls.characteristics, PEGATE_NAMES_SECTION_FLAG);
    emit_list(emit, "callbacks");
    pegate_address_begin(&iter, &run->image, PEGATE_ADDRESSES_TLS_CALLBACKS);
    while (pegate_address_next(&iter, &callback) == PEGATE_OK)
        emit_wide(emit, NULL, callback.value);
    dump_close_walk(run, key, &iter.walk);
    emit_close(emit);
}

static void emit_config_field(emitter *emit, uint32_t id, uint64_t value)
{
    static const bool is_wide[] = {
#define PEGATE_CONFIG(name, key, offset32, offset64, size) (size) == 0,
#include <pegate/load_config.def>
#undef PEGATE_CONFIG
    };
    const char *key = pegate_name(PEGATE_NAMES_CONFIG, id);

    if (is_wide[id])
        emit_wide(emit, key, value);
    else if (id == PEGATE_CONFIG_GUARD_FLAGS)
        emit_flags(emit, key, (uint32_t)value, PEGATE_NAMES_GUARD_FLAG);
    else
        emit_hex(emit, key, (uint32_t)value);
}

static void emit_config_table(cli_run *run, const char *where, const char *key,
                              pegate_address_table table)
{
    emitter *emit = &run->emit;
    pegate_address_iter iter;
    pegate_address entry;

    pegate_address_begin(&iter, &run->image, table);
    pegate_status status = pegate_address_next(&iter, &entry);
    if (status == PEGATE_END)
        return;
    emit_table(emit, key, "rva         flags");
    for (; status == PEGATE_OK; status = pegate_address_next(&iter, &entry)) {
        emit_object(emit, NULL);
        emit_hex(emit, "rva", (uint32_t)entry.value);
        if (entry.flags != 0)
            emit_hex(emit, "flags", entry.flags);
        emit_close(emit);
    }
    dump_close_walk(run, where, &iter.walk);
}

void dump_load_config(cli_run *run, const char *key)
{
    static const char *const tables[] = { "se_handlers", "guard_functions", "guard_iat_entries",
                                          "guard_long_jumps", "guard_eh_continuations" };
    pegate_status fault = PEGATE_OK;
    pegate_field field;

    if (!dump_accept(run, key, pegate_config_read(&run->image, PEGATE_CONFIG_SIZE, &field),
                     PEGATE_DIRECTORY_LOAD_CONFIG))
        return;
    emit_object(&run->emit, key);
    emit_widen(&run->emit, 14);
    for (uint32_t id = 0; pegate_name(PEGATE_NAMES_CONFIG, id) != NULL; id++) {
        const pegate_status status = pegate_config_read(&run->image, (pegate_config_id)id, &field);
        if (status == PEGATE_OK)
            emit_config_field(&run->emit, id, field.value);
        else if (status != PEGATE_ABSENT)
            fault = status;
    }
    if (dump_accept(run, key, fault, PEGATE_DIRECTORY_LOAD_CONFIG))
        for (uint32_t i = 0; i < COUNT_OF(tables); i++)
            emit_config_table(run, key, tables[i],
                              (pegate_address_table)(PEGATE_ADDRESSES_SE_HANDLERS + i));
    emit_close(&run->emit);
}

void dump_iat(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_address_iter iter;
    pegate_address slot;

    emit_table(emit, key, "rva         value");
    pegate_address_begin(&iter, &run->image, PEGATE_ADDRESSES_IAT);
    while (pegate_address_next(&iter, &slot) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_hex(emit, "rva", slot.entry_rva);
        emit_wide(emit, "value", slot.value);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}
