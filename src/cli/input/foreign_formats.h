/* Names the formats that people mistake for PE/COFF, or that hold it, and says what to do. */
#ifndef PEGATE_CLI_INPUT_FOREIGN_FORMATS_H
#define PEGATE_CLI_INPUT_FOREIGN_FORMATS_H

#include <pegate/pegate.h>

/* Writes what `bytes` are. Returns false, and writes nothing, if that is not known. */
bool describe_foreign_file(pegate_bytes bytes, char text[PEGATE_TEXT_SIZE]);

/* "bitcode" or "res", which a linker takes from a library as it does an object; otherwise NULL. */
const char *foreign_member_kind(pegate_bytes bytes);

#endif
