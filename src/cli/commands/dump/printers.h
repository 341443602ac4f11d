/* The printers behind `pegate dump`: one for each top-level key, which it is given. */
#ifndef PEGATE_CLI_COMMANDS_DUMP_PRINTERS_H
#define PEGATE_CLI_COMMANDS_DUMP_PRINTERS_H

#include "cli/run/run.h"

typedef void dump_printer(cli_run *run, const char *key);

dump_printer dump_format, dump_dos_header, dump_file_header, dump_optional_header,
    dump_data_directories, dump_sections, dump_base_relocations, dump_exports, dump_imports,
    dump_delay_imports, dump_bound_imports, dump_iat, dump_resources, dump_version_info,
    dump_manifest, dump_exceptions, dump_hybrid_exceptions, dump_dynamic_relocations, dump_debug,
    dump_tls, dump_load_config, dump_architecture, dump_global_pointer, dump_certificates, dump_clr,
    dump_rich_header, dump_overlay, dump_symbols, dump_short_import, dump_anonymous_object;

/* file_accept, for a fault in the structure that a directory entry leads to. */
static inline bool dump_accept(cli_run *run, const char *key, pegate_status status,
                               uint32_t directory)
{
    pegate_directory entry;
    return file_accept(
        run, key, status,
        pegate_directory_read(&run->image, directory, &entry) == PEGATE_OK ? entry.offset : 0);
}

/* Closes the list that a walk filled, and records how the walk ended. */
static inline bool dump_close_walk(cli_run *run, const char *key, const pegate_walk *walk)
{
    emit_close(&run->emit);
    return file_accept_walk(run, key, walk);
}

#endif
