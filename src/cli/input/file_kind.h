/* What kind of file some bytes are. Tells other kinds from PE/COFF files that are damaged. */
#ifndef PEGATE_CLI_INPUT_FILE_KIND_H
#define PEGATE_CLI_INPUT_FILE_KIND_H

#include <pegate/pegate.h>

/* Whether `bytes` are neither PE/COFF, whole or damaged, nor an archive that holds any. */
bool is_other_kind_of_file(pegate_bytes bytes);

/* Why pegate_open gave `status` for `bytes`, naming the kind of file where that is known. */
const char *open_failure_text(pegate_bytes bytes, pegate_status status,
                              char room[PEGATE_TEXT_SIZE]);

/* Writes what `bytes` are, if they are not PE/COFF. Returns false if that is not known. */
bool describe_foreign_file(pegate_bytes bytes, char text[PEGATE_TEXT_SIZE]);

/* What objcopy --only-keep-debug leaves: the program's headers and debug sections, but no code. */
bool is_split_debug_file(const pegate_image *image);

/* Whether it is a reproducible build, which has a hash wherever the format has a time. */
bool stamps_are_hashes(const pegate_image *image);

/* For the format of a file that opened. */
bool has_section_table(pegate_format format);

/* "bitcode" or "res", which a linker takes from a library as it does an object; otherwise NULL. */
const char *foreign_member_kind(pegate_bytes bytes);

#endif
