/* The printers behind `pegate dump`: one for each top-level key, which it is given. */
#ifndef PEGATE_CLI_DUMP_H
#define PEGATE_CLI_DUMP_H

#include "cli/job.h"

typedef void dump_printer(cli_job *job, const char *key);

dump_printer dump_format, dump_dos_header, dump_file_header, dump_optional_header,
    dump_data_directories, dump_sections, dump_base_relocations;

/* Closes the list that a walk filled, and records how the walk ended. */
static inline void dump_close_walk(cli_job *job, const char *key, const pegate_walk *walk)
{
    emit_close(&job->emit);
    (void)job_accept_walk(job, key, walk);
}

#endif
