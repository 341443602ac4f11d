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

/* The first `count` bytes, and what follows them. Both stay within `bytes`. */
pegate_bytes bytes_before(pegate_bytes bytes, size_t count);
pegate_bytes bytes_after(pegate_bytes bytes, size_t count);

/* 0 if `bytes` lacks it. */
uint16_t bytes_u16(pegate_bytes bytes, size_t offset);
uint32_t bytes_u32(pegate_bytes bytes, size_t offset);

bool bytes_start_with(pegate_bytes bytes, const void *start, size_t size);
bool bytes_contain(pegate_bytes bytes, const char *text);
bool bytes_are_same(pegate_bytes one, pegate_bytes other);

/* Returns false, and leaves `copy` empty, if there is no memory. */
bool bytes_copy(pegate_bytes bytes, owned_bytes *copy);

/* Returns 0, or an errno: EFBIG for more than `most` bytes. Free `bytes->data` either way. */
int small_file_read(const char *path, size_t most, owned_bytes *bytes);

enum { VARIABLE_ATTRIBUTES_SIZE = 4 };

/* The contents of a variable from efivarfs, which puts its attributes first. Any other bytes as
 * they are. */
pegate_bytes without_attributes(pegate_bytes bytes);

#endif
