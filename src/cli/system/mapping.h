/* Maps a file into memory, and survives its shrinking. */
#ifndef PEGATE_CLI_SYSTEM_MAPPING_H
#define PEGATE_CLI_SYSTEM_MAPPING_H

#include <pegate/pegate.h>

#include <stdio.h>

/* Call once, before the first file is mapped. */
void system_mapping_start(void);

/* Maps the whole of a regular file, one at a time. False where it has to be read instead. */
bool system_map(FILE *file, pegate_bytes *bytes);

/* A hint that the whole mapped file is about to be read. It saves page faults. */
void system_map_ahead(void);

/* False if the mapped file shrank or could not be read. What it lost reads as zeros. */
bool system_map_intact(void);
void system_unmap(void);

#endif
