/* Base relocations. */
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
