/* Gets a file's bytes, whether it is a regular file, a pipe or standard input. */
#ifndef PEGATE_CLI_INPUT_INPUT_FILE_H
#define PEGATE_CLI_INPUT_INPUT_FILE_H

#include <pegate/pegate.h>

#include <stdio.h>

typedef struct {
    pegate_bytes bytes;
    FILE *file;
    uint8_t *copy; /* where the bytes are, unless they are mapped */
    bool mapped;
} input_file;

/* "-" is standard input. Returns 0 or an errno. Close the input either way. */
int input_open(input_file *input, const char *path);

/* Whether the bytes read so far were the file's. Ask before giving a verdict on them. */
bool input_intact(const input_file *input);
void input_close(input_file *input);

#endif
