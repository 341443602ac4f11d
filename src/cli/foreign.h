/* Tells files of other kinds from PE/COFF files that are damaged. */
#ifndef PEGATE_CLI_FOREIGN_H
#define PEGATE_CLI_FOREIGN_H

#include <pegate/pegate.h>

/* Whether `bytes` are neither PE/COFF, whole or damaged, nor an archive that holds any. */
bool is_foreign(pegate_bytes bytes);

/* Why pegate_open gave `status` for `bytes`, naming the kind of file where that is known. */
const char *open_failure_text(pegate_bytes bytes, pegate_status status);

#endif
