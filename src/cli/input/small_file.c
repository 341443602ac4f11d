#include "cli/input/small_file.h"
#include "cli/input/input_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { ATTRIBUTES_SIZE = 4, ALL_ATTRIBUTES = 0xff };

uint32_t bytes_u32(pegate_bytes bytes, size_t offset)
{
    if (offset > bytes.size || bytes.size - offset < 4)
        return 0;
    const uint8_t *at = &bytes.data[offset];
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static int copy_input(const input_file *file, size_t most, owned_bytes *bytes)
{
    if (file->bytes.size > most)
        return EFBIG;
    bytes->data = calloc(file->bytes.size + 1, 1);
    if (bytes->data == NULL)
        return ENOMEM;
    bytes->size = file->bytes.size;
    memcpy(bytes->data, file->bytes.data, bytes->size);
    return input_intact(file) ? 0 : EIO;
}

int small_file_read(const char *path, size_t most, owned_bytes *bytes)
{
    input_file file;
    int error = input_open(&file, path);

    *bytes = (owned_bytes){ NULL, 0 };
    if (error == 0)
        error = copy_input(&file, most, bytes);
    input_close(&file);
    return error;
}

pegate_bytes without_attributes(pegate_bytes bytes)
{
    const bool has_attributes = bytes_u32(bytes, 0) != 0 && bytes_u32(bytes, 0) <= ALL_ATTRIBUTES;

    return has_attributes ? bytes_after(bytes, ATTRIBUTES_SIZE) : bytes;
}
