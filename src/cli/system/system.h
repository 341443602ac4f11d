/* What the command needs beyond standard C. posix.c and windows.c each define all of it. */
#ifndef PEGATE_CLI_SYSTEM_SYSTEM_H
#define PEGATE_CLI_SYSTEM_SYSTEM_H

#include <pegate/pegate.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* The standard streams. */

/* Makes failed writes return errors rather than raise signals, and standard streams binary. */
void system_streams_start(void);

bool system_is_terminal(FILE *file);

/* How paths are spelt, and what they lead to. */

/* The spelling of paths: what parts their names, and the length of any "C:" that starts one. */
bool system_is_separator(char character);
size_t system_drive_length(const char *path);

/* Follows symbolic links. */
bool system_is_directory(const char *path);

/* A link to a regular file is a file. Any other link is ENTRY_OTHER, so no search can loop. */
typedef enum { ENTRY_FILE, ENTRY_DIRECTORY, ENTRY_OTHER } entry_kind;

/* Returns 0 or an errno. */
int system_entry_kind(const char *path, entry_kind *kind);

/* Mapping a file into memory, and surviving its shrinking. */

/* Call once, before the first file is mapped. */
void system_mapping_start(void);

/* Maps the whole of a regular file, one at a time. False where it has to be read instead. */
bool system_map(FILE *file, pegate_bytes *bytes);

/* A hint that the whole mapped file is about to be read. It saves page faults. */
void system_map_ahead(void);

/* False if the mapped file shrank or could not be read. What it lost reads as zeros. */
bool system_map_intact(void);
void system_unmap(void);

/* Writing a file whole, or not at all. */

/* A file that is being written, and takes the place of another only once it is whole. */
typedef struct {
    FILE *file;
    char name[4096];
    char target[4096];
} file_replacement;

/* Both return 0 or an errno. Unless `keep` is true and all went well, nothing is left behind. */
int system_replace_begin(file_replacement *draft, const char *path);
int system_replace_end(file_replacement *draft, bool keep);

#endif
