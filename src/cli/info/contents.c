/* What the directories say about a module: version, dependencies, symbols file and signature. */
#include "cli/info/info.h"

/* As text, a longer list is cut short so that it fits the screen. */
enum { LIST_WIDTH = 100 };

static void info_version(cli_job *job)
{
    pegate_version version;

    if (!job_accept(job, "version_info", pegate_version_read(&job->image, &version), 0))
        return;
    info_begin(job, "version");
    out_version(job->out, version.file_version);
    info_end(job);
}

static void list_dlls(cli_job *job, const char *key, pegate_import_iter *iter)
{
    const uint64_t start = out_position(job->out);
    pegate_import import;
    unsigned count = 0;
    unsigned hidden = 0;

    for (; pegate_import_next(iter, &import) == PEGATE_OK; count++) {
        if (count == 0 && job->emit.json)
            emit_list(&job->emit, key);
        else if (count == 0)
            info_begin(job, key);
        if (job->emit.json) {
            emit_text(&job->emit, NULL, import.dll);
        } else if (hidden > 0 || out_position(job->out) - start + import.dll.size > LIST_WIDTH) {
            hidden++;
        } else {
            out_text(job->out, count > 0 ? ", " : "");
            out_escaped(job->out, import.dll, FOR_TERMINAL);
        }
    }
    if (hidden > 0)
        out_format(job->out, " and %u more", hidden);
    if (count > 0 && job->emit.json)
        emit_close(&job->emit);
    else if (count > 0)
        info_end(job);
    (void)job_accept_walk(job, key, &iter->walk);
}

static void info_exports(cli_job *job)
{
    pegate_export_iter iter;
    pegate_export symbol;
    uint32_t count = 0;

    pegate_export_begin(&iter, &job->image);
    while (pegate_export_next(&iter, &symbol) == PEGATE_OK)
        count++;
    if (job_accept_walk(job, "exports", &iter.walk) && count > 0)
        info_count(job, "exports", count);
}

static void info_pdb(cli_job *job)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, &job->image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK) {
        if (entry.pdb_path.size != 0) {
            info_text(job, "pdb", entry.pdb_path);
            return;
        }
    }
    (void)job_accept_walk(job, "debug", &iter.walk);
}

static void info_signature(cli_job *job)
{
    pegate_certificate_iter iter;
    pegate_certificate certificate;

    pegate_certificate_begin(&iter, &job->image);
    const bool present = pegate_certificate_next(&iter, &certificate) == PEGATE_OK;
    if (!present && !job_accept_walk(job, "certificates", &iter.walk))
        return;
    if (job->emit.json)
        emit_bool(&job->emit, "has_signature", present);
    else
        info_text(job, "signature", bytes_of(present ? "present, not verified" : "none"));
}

void info_contents(cli_job *job)
{
    pegate_import_iter imports;
    pegate_clr_metadata metadata;

    info_version(job);
    if (job_accept(job, "clr", pegate_clr_metadata_read(&job->image, &metadata), 0))
        info_text(job, "dotnet", metadata.version);
    pegate_import_begin(&imports, &job->image);
    list_dlls(job, "imports", &imports);
    pegate_delay_import_begin(&imports, &job->image);
    list_dlls(job, "delayed", &imports);
    info_exports(job);
    info_pdb(job);
    if (job->image.format == PEGATE_FORMAT_PE32 || job->image.format == PEGATE_FORMAT_PE32_PLUS)
        info_signature(job);
}
