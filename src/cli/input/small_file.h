/* Reads a file of keys or revocations whole. */
#ifndef PEGATE_CLI_INPUT_SMALL_FILE_H
#define PEGATE_CLI_INPUT_SMALL_FILE_H

#include <pegate/pegate.h>

/* Bytes on the heap, with a NUL after them. */
typedef struct {
    uint8_t *data;
    size_t size;
} owned_bytes;

static inline pegate_bytes view_of_owned(owned_bytes bytes)
{
    return (pegate_bytes){ bytes.data, bytes.size };
}

/* What follows `count` bytes, which `bytes` must have. */
static inline pegate_bytes bytes_after(pegate_bytes bytes, size_t count)
{
    return (pegate_bytes){ &bytes.data[count], bytes.size - count };
}

/* 0 if `bytes` lacks it. */
uint32_t bytes_u32(pegate_bytes bytes, size_t offset);

/* Returns 0, or an errno: EFBIG for more than `most` bytes. Free `bytes->data` either way. */
int small_file_read(const char *path, size_t most, owned_bytes *bytes);

/* The contents of a variable from efivarfs, which puts its attributes first. Any other bytes as
 * they are. */
pegate_bytes without_attributes(pegate_bytes bytes);

#endif
