#ifndef FUZZ_FILE_H
#define FUZZ_FILE_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* A whole file, in a block of exactly its size. Ends the program if it cannot be read. */
static inline uint8_t *read_whole_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    const long length = file != NULL && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    uint8_t *data = length > 0 ? malloc((size_t)length) : NULL;

    *size = (size_t)length;
    if (length < 0 || fseek(file, 0, SEEK_SET) != 0 ||
        (length > 0 && (data == NULL || fread(data, 1, *size, file) != *size))) {
        perror(path);
        exit(2);
    }
    (void)fclose(file);
    return data;
}

#endif
