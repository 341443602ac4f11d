/* What objects and archives hold. */
#include "cli/commands/info/parts.h"
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

typedef struct {
    uint32_t members;
    uint32_t imports;
    uint32_t bitcode;
    uint32_t resources;
} member_counts;

static void count_member(cli_run *run, void *context)
{
    member_counts *counts = context;
    const char *kind = foreign_member_kind(run->member->data);

    counts->members++;
    counts->imports += run->image.format == PEGATE_FORMAT_IMPORT;
    counts->bitcode += kind != NULL && strcmp(kind, "bitcode") == 0;
    counts->resources += kind != NULL && strcmp(kind, "res") == 0;
}

static void info_symbols(cli_run *run)
{
    pegate_symbol_iter iter;
    pegate_symbol symbol;
    uint32_t count = 0;

    pegate_symbol_begin(&iter, &run->image);
    while (pegate_symbol_next(&iter, &symbol) == PEGATE_OK)
        count++;
    if (file_accept_walk(run, "symbols", &iter.walk))
        info_count(run, "symbols", count);
}

void info_objects(cli_run *run)
{
    member_counts counts = { .members = 0 };
    pegate_short_import import;

    if (run->image.format == PEGATE_FORMAT_COFF || run->image.format == PEGATE_FORMAT_BIGOBJ)
        info_symbols(run);
    if (file_accept(run, "short_import", pegate_short_import_read(&run->image, &import), 12)) {
        info_text(run, "symbol", import.symbol);
        info_text(run, "dll", import.dll);
    }
    if (run->image.format == PEGATE_FORMAT_ARCHIVE) {
        visit_members(run, count_member, &counts);
        info_count(run, "members", counts.members);
        info_count(run, "short_imports", counts.imports);
        if (counts.bitcode != 0)
            info_count(run, "bitcode", counts.bitcode);
        if (counts.resources != 0)
            info_count(run, "res_files", counts.resources);
    }
}
