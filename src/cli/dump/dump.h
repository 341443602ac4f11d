/* The printers behind `pegate dump`: one for each top-level key, which it is given. */
#ifndef PEGATE_CLI_DUMP_H
#define PEGATE_CLI_DUMP_H

#include "cli/job.h"

typedef void dump_printer(cli_job *job, const char *key);

dump_printer dump_format, dump_dos_header, dump_file_header, dump_optional_header,
    dump_data_directories, dump_sections;

#endif
