/* The span module's other half, which is the only code that writes to an image or a file. */
#ifndef PEGATE_CORE_SPAN_SPAN_WRITE_H
#define PEGATE_CORE_SPAN_SPAN_WRITE_H

#include "core/span/span.h"

typedef struct {
    uint8_t *data;
    size_t size;
} span_buffer;

static inline pegate_bytes buffer_view(span_buffer buffer)
{
    return (pegate_bytes){ buffer.data, buffer.size };
}

/*
 * Whether either starts inside the other. The addresses are compared as integers, since C cannot
 * order pointers to different objects.
 */
static inline bool buffer_overlaps(span_buffer buffer, pegate_bytes span)
{
    const uint64_t buffer_start = (uintptr_t)buffer.data;
    const uint64_t span_start = (uintptr_t)span.data;

    return buffer_start < span_start ? span_start - buffer_start < buffer.size
                                     : buffer_start - span_start < span.size;
}

/* Each of these writes all of its range or, if that is not inside the buffer, none of it. */

static inline void buffer_put_u32(span_buffer buffer, uint64_t offset, uint32_t value)
{
    if (!range_fits(offset, 4, buffer.size))
        return;
    uint8_t *at = buffer.data + (size_t)offset;
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
    at[2] = (uint8_t)(value >> 16);
    at[3] = (uint8_t)(value >> 24);
}

/* The low `size` bytes of `value`. */
void pegate_buffer_put(span_buffer buffer, uint64_t offset, uint32_t size, uint64_t value);
void pegate_buffer_zero(span_buffer buffer, uint64_t offset, uint64_t size);

/* `from` must not overlap the buffer. */
void pegate_buffer_copy(span_buffer buffer, uint64_t offset, pegate_bytes from);

#endif
