/* The .NET header and metadata. */
#include "cli/commands/dump/printers.h"

static void emit_range(emitter *emit, const char *key, pegate_clr_range range)
{
    if (range.rva == 0)
        return;
    emit_object(emit, key);
    emit_hex(emit, "rva", range.rva);
    emit_hex(emit, "size", range.size);
    emit_close(emit);
}

static void emit_metadata(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_clr_metadata root;
    pegate_clr_stream_iter iter;
    pegate_clr_stream stream;

    if (pegate_clr_metadata_read(&run->image, &root) == PEGATE_OK) {
        emit_decimal(emit, "metadata_major_version", root.major_version);
        emit_decimal(emit, "metadata_minor_version", root.minor_version);
        emit_text(emit, "metadata_version", root.version);
    }
    emit_table(emit, "streams", "name        offset      size");
    pegate_clr_stream_begin(&iter, &run->image);
    while (pegate_clr_stream_next(&iter, &stream) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_text(emit, "name", stream.name);
        emit_hex(emit, "offset", stream.offset);
        emit_hex(emit, "size", (uint32_t)stream.data.size);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_clr(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_clr clr;

    if (!dump_accept(run, key, pegate_clr_read(&run->image, &clr), PEGATE_DIRECTORY_CLR))
        return;
    emit_object(emit, key);
    emit_decimal(emit, "major_runtime_version", clr.major_runtime_version);
    emit_decimal(emit, "minor_runtime_version", clr.minor_runtime_version);
    emit_flags(emit, "flags", clr.flags, PEGATE_NAMES_CLR_FLAG);
    emit_hex(emit, "entry_point", clr.entry_point);
    emit_range(emit, "metadata", clr.metadata);
    emit_range(emit, "resources", clr.resources);
    emit_range(emit, "strong_name_signature", clr.strong_name_signature);
    emit_range(emit, "code_manager_table", clr.code_manager_table);
    emit_range(emit, "vtable_fixups", clr.vtable_fixups);
    emit_range(emit, "export_address_table_jumps", clr.export_address_table_jumps);
    emit_range(emit, "managed_native_header", clr.managed_native_header);
    emit_metadata(run, key);
    emit_close(emit);
}
