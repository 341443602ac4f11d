/* Base relocations and dynamic ones. */
#include "cli/commands/dump/printers.h"

void dump_base_relocations(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_relocation_iter iter;
    pegate_relocation relocation;
    const char *names[16];

    for (uint32_t type = 0; type < COUNT_OF(names); type++)
        names[type] =
            pegate_name(PEGATE_NAMES_RELOCATION, PEGATE_ON_MACHINE(run->image.machine, type));
    emit_table(emit, key, "rva         type");
    pegate_relocation_begin(&iter, &run->image);
    while (pegate_relocation_next(&iter, &relocation) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_hex(emit, "rva", relocation.rva);
        emit_named(emit, "type", relocation.type, names[relocation.type]);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_dynamic_relocations(cli_run *run, const char *key)
{
    static const char *const kinds[] = { [PEGATE_DYNAMIC_ZERO_FILL] = "zero_fill",
                                         [PEGATE_DYNAMIC_VALUE] = "value",
                                         [PEGATE_DYNAMIC_DELTA] = "delta",
                                         [PEGATE_DYNAMIC_GROUP] = "group" };
    emitter *emit = &run->emit;
    pegate_dynamic_relocation_iter iter;
    pegate_dynamic_relocation change;

    pegate_dynamic_relocation_begin(&iter, &run->image);
    pegate_status status = pegate_dynamic_relocation_next(&iter, &change);
    if (status == PEGATE_END)
        return;
    emit_table(emit, key, "symbol kind       size   rva         value");
    for (; status == PEGATE_OK; status = pegate_dynamic_relocation_next(&iter, &change)) {
        emit_object(emit, NULL);
        emit_wide(emit, "symbol", change.symbol);
        emit_string(emit, "kind", kinds[change.kind]);
        emit_decimal(emit, "size", change.size);
        if (change.kind != PEGATE_DYNAMIC_GROUP)
            emit_hex(emit, "rva", change.rva);
        if (change.kind == PEGATE_DYNAMIC_VALUE)
            emit_wide(emit, "value", change.value);
        if (change.kind == PEGATE_DYNAMIC_DELTA)
            emit_signed(emit, "delta", (int32_t)change.value);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}
