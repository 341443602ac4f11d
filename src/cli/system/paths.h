/* How paths are spelt, and what they lead to. */
#ifndef PEGATE_CLI_SYSTEM_PATHS_H
#define PEGATE_CLI_SYSTEM_PATHS_H

#include <stdbool.h>
#include <stddef.h>

/* The spelling of paths: what parts their names, and the length of any "C:" that starts one. */
bool system_is_separator(char character);
size_t system_drive_length(const char *path);

/* Follows symbolic links. */
bool system_is_directory(const char *path);

/* A link to a regular file is a file. Any other link is ENTRY_OTHER, so no search can loop. */
typedef enum { ENTRY_FILE, ENTRY_DIRECTORY, ENTRY_OTHER } entry_kind;

/* Returns 0 or an errno. */
int system_entry_kind(const char *path, entry_kind *kind);

#endif
