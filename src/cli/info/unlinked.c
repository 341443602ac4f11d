/* What objects and archives hold. */
#include "cli/info/info.h"

typedef struct {
    uint32_t members;
    uint32_t imports;
} member_counts;

static void count_member(cli_job *job, void *context)
{
    member_counts *counts = context;

    counts->members++;
    counts->imports += job->image.format == PEGATE_FORMAT_IMPORT;
}

static void info_symbols(cli_job *job)
{
    pegate_symbol_iter iter;
    pegate_symbol symbol;
    uint32_t count = 0;

    pegate_symbol_begin(&iter, &job->image);
    while (pegate_symbol_next(&iter, &symbol) == PEGATE_OK)
        count++;
    if (job_accept_walk(job, "symbols", &iter.walk))
        info_count(job, "symbols", count);
}

void info_unlinked(cli_job *job)
{
    member_counts counts = { 0, 0 };
    pegate_short_import import;

    if (job->image.format == PEGATE_FORMAT_COFF || job->image.format == PEGATE_FORMAT_BIGOBJ)
        info_symbols(job);
    if (job_accept(job, "short_import", pegate_short_import_read(&job->image, &import), 12)) {
        info_text(job, "symbol", import.symbol);
        info_text(job, "dll", import.dll);
    }
    if (job->image.format == PEGATE_FORMAT_ARCHIVE) {
        job_each_member(job, count_member, &counts);
        info_count(job, "members", counts.members);
        info_count(job, "short_imports", counts.imports);
    }
}
