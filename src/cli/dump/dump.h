/* The printers behind `pegate dump`: one for each top-level key, which it is given. */
#ifndef PEGATE_CLI_DUMP_H
#define PEGATE_CLI_DUMP_H

#include "cli/job.h"

typedef void dump_printer(cli_job *job, const char *key);

dump_printer dump_format, dump_dos_header, dump_file_header, dump_optional_header,
    dump_data_directories, dump_sections, dump_base_relocations, dump_exports, dump_imports,
    dump_delay_imports, dump_bound_imports, dump_iat, dump_resources, dump_version_info,
    dump_manifest, dump_exceptions, dump_debug, dump_tls, dump_load_config, dump_architecture,
    dump_global_pointer, dump_certificates, dump_clr, dump_rich_header, dump_overlay, dump_symbols,
    dump_short_import, dump_anonymous_object;

/* job_accept, for a fault in the structure that a directory entry leads to. */
static inline bool dump_accept(cli_job *job, const char *key, pegate_status status,
                               uint32_t directory)
{
    pegate_directory entry;
    return job_accept(
        job, key, status,
        pegate_directory_read(&job->image, directory, &entry) == PEGATE_OK ? entry.offset : 0);
}

/* Closes the list that a walk filled, and records how the walk ended. */
static inline bool dump_close_walk(cli_job *job, const char *key, const pegate_walk *walk)
{
    emit_close(&job->emit);
    return job_accept_walk(job, key, walk);
}

#endif
