#include "cli/input/small_file.h"
#include "cli/input/input_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { ALL_ATTRIBUTES = 0xff };

pegate_bytes bytes_before(pegate_bytes bytes, size_t count)
{
    return (pegate_bytes){ bytes.data, count < bytes.size ? count : bytes.size };
}

pegate_bytes bytes_after(pegate_bytes bytes, size_t count)
{
    if (count >= bytes.size)
        return (pegate_bytes){ bytes.data, 0 };
    return (pegate_bytes){ &bytes.data[count], bytes.size - count };
}

uint16_t bytes_u16(pegate_bytes bytes, size_t offset)
{
    const pegate_bytes at = bytes_after(bytes, offset);

    return (uint16_t)(at.size < 2 ? 0 : at.data[0] | at.data[1] << 8);
}

uint32_t bytes_u32(pegate_bytes bytes, size_t offset)
{
    const pegate_bytes at = bytes_after(bytes, offset);

    return at.size < 4 ? 0 : bytes_u16(at, 0) | (uint32_t)bytes_u16(at, 2) << 16;
}

bool bytes_start_with(pegate_bytes bytes, const void *start, size_t size)
{
    return bytes.size >= size && (size == 0 || memcmp(bytes.data, start, size) == 0);
}

bool bytes_contain(pegate_bytes bytes, const char *text)
{
    for (size_t at = 0; at < bytes.size; at++)
        if (bytes_start_with(bytes_after(bytes, at), text, strlen(text)))
            return true;
    return false;
}

bool bytes_are_same(pegate_bytes one, pegate_bytes other)
{
    return one.size == other.size && bytes_start_with(one, other.data, other.size);
}

bool bytes_copy(pegate_bytes bytes, owned_bytes *copy)
{
    *copy = (owned_bytes){ calloc(bytes.size + 1, 1), 0 };
    if (copy->data == NULL)
        return false;
    copy->size = bytes.size;
    if (bytes.size != 0)
        memcpy(copy->data, bytes.data, bytes.size);
    return true;
}

static int copy_input(const input_file *file, size_t most, owned_bytes *bytes)
{
    if (file->bytes.size > most)
        return EFBIG;
    if (!bytes_copy(file->bytes, bytes))
        return ENOMEM;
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

    return has_attributes ? bytes_after(bytes, VARIABLE_ATTRIBUTES_SIZE) : bytes;
}
