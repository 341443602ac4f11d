/* What the directories say about a module: version, dependencies, symbols file and
 * signature. */
#include "cli/commands/info/parts.h"
#include "cli/input/nested_signatures.h"
#include "cli/input/small_file.h"
#include "cli/run/run.h"

/* As text, a longer list is cut short so that it fits the screen. */
enum { LIST_WIDTH = 100 };

static void info_version(cli_run *run)
{
    pegate_version version;

    if (!file_accept(run, "version_info", pegate_version_read(&run->image, &version), 0))
        return;
    info_begin(run, "version");
    out_version(run->out, version.file_version);
    info_end(run);
}

static void list_dlls(cli_run *run, const char *key, pegate_import_iter *iter)
{
    const uint64_t start = out_position(run->out);
    pegate_import import;
    unsigned count = 0;
    unsigned hidden = 0;

    for (; pegate_import_next(iter, &import) == PEGATE_OK; count++) {
        if (count == 0 && run->emit.json)
            emit_list(&run->emit, key);
        else if (count == 0)
            info_begin(run, key);
        if (run->emit.json) {
            emit_text(&run->emit, NULL, import.dll);
        } else if (hidden > 0 || out_position(run->out) - start + import.dll.size > LIST_WIDTH) {
            hidden++;
        } else {
            out_text(run->out, count > 0 ? ", " : "");
            out_escaped(run->out, import.dll, FOR_TERMINAL);
        }
    }
    if (hidden > 0)
        out_format(run->out, " and %u more", hidden);
    if (count > 0 && run->emit.json)
        emit_close(&run->emit);
    else if (count > 0)
        info_end(run);
    (void)file_accept_walk(run, key, &iter->walk);
}

static void info_exports(cli_run *run)
{
    pegate_export_iter iter;
    pegate_export symbol;
    uint32_t count = 0;

    pegate_export_begin(&iter, &run->image);
    while (pegate_export_next(&iter, &symbol) == PEGATE_OK)
        count++;
    if (file_accept_walk(run, "exports", &iter.walk) && count > 0)
        info_count(run, "exports", count);
}

static void info_pdb(cli_run *run)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, &run->image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK) {
        if (entry.pdb_path.size != 0) {
            info_text(run, "pdb", entry.pdb_path);
            return;
        }
    }
    (void)file_accept_walk(run, "debug", &iter.walk);
}

static void info_signature(cli_run *run)
{
    pegate_certificate_iter iter;
    pegate_certificate certificate;

    pegate_certificate_begin(&iter, &run->image);
    const bool present = pegate_certificate_next(&iter, &certificate) == PEGATE_OK;
    if (!present && !file_accept_walk(run, "certificates", &iter.walk))
        return;
    if (run->emit.json)
        emit_bool(&run->emit, "has_signature", present);
    else
        info_text(run, "signature", bytes_of(present ? "present, not verified" : "none"));
    size_t nested = 0;
    for (bool more = present; more;
         more = pegate_certificate_next(&iter, &certificate) == PEGATE_OK)
        nested += find_nested_signatures(&certificate).count;
    if (nested != 0)
        info_count(run, "nested_signatures", (uint32_t)nested);
}

/* Linux's EFI decompressor says where its payload is, in the place of the DOS header's fields. */
static void info_compressed_kernel(cli_run *run)
{
    enum { MAGIC_AT = 4, PAYLOAD_AT = 8, SIZE_AT = 12, METHOD_AT = 24, METHOD_SIZE = 8 };
    const pegate_bytes file = run->image.bytes;
    char text[PEGATE_TEXT_SIZE];

    if (file.size < METHOD_AT + METHOD_SIZE || memcmp(&file.data[MAGIC_AT], "zimg", 4) != 0)
        return;
    (void)snprintf(text, sizeof text,
                   "a Linux kernel (zboot), %.*s-compressed: 0x%x bytes at offset 0x%x",
                   METHOD_SIZE, (const char *)&file.data[METHOD_AT],
                   (unsigned)bytes_u32(file, SIZE_AT), (unsigned)bytes_u32(file, PAYLOAD_AT));
    info_text(run, "payload", bytes_of(text));
}

void info_contents(cli_run *run)
{
    pegate_import_iter imports;
    pegate_clr_metadata metadata;

    info_compressed_kernel(run);
    info_version(run);
    if (file_accept(run, "clr", pegate_clr_metadata_read(&run->image, &metadata), 0))
        info_text(run, "dotnet", metadata.version);
    pegate_import_begin(&imports, &run->image);
    list_dlls(run, "imports", &imports);
    pegate_delay_import_begin(&imports, &run->image);
    list_dlls(run, "delayed", &imports);
    info_exports(run);
    info_pdb(run);
    if (run->image.format == PEGATE_FORMAT_PE32 || run->image.format == PEGATE_FORMAT_PE32_PLUS)
        info_signature(run);
}
