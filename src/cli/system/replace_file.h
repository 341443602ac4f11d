/* Writes a file whole, or not at all. */
#ifndef PEGATE_CLI_SYSTEM_REPLACE_FILE_H
#define PEGATE_CLI_SYSTEM_REPLACE_FILE_H

#include <stdbool.h>
#include <stdio.h>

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
