/*
 * The span module, in this folder, is the core's only code that dereferences input or does
 * arithmetic on its pointers.
 *
 * Every function is total: a read outside the span gives 0 and a slice outside it is empty. Callers
 * ask span_has first in order to name the fault, but memory safety never depends on their asking.
 * Reads are bytewise, since the file promises no alignment and the host no byte order.
 */
#ifndef PEGATE_CORE_SPAN_SPAN_H
#define PEGATE_CORE_SPAN_SPAN_H

#include "core/span/arith.h"

static inline bool span_has(pegate_bytes span, uint64_t offset, uint64_t size)
{
    return range_fits(offset, size, span.size);
}

/* All of the range, or nothing. */
static inline pegate_bytes span_slice(pegate_bytes span, uint64_t offset, uint64_t size)
{
    if (size == 0 || !span_has(span, offset, size))
        return (pegate_bytes){ span.data, 0 };
    return (pegate_bytes){ span.data + (size_t)offset, (size_t)size };
}

/* As much of the range as the span has. */
static inline pegate_bytes span_clip(pegate_bytes span, uint64_t offset, uint64_t size)
{
    return span_slice(span, offset, smaller(size, excess(span.size, offset)));
}

/* Record `index` of the `count` that start at `offset`, if the span has them all. */
static inline pegate_bytes span_record(pegate_bytes span, uint32_t offset, uint32_t count,
                                       uint32_t size, uint32_t index)
{
    if (index >= count || wide_index(offset, count, size) > span.size)
        return (pegate_bytes){ span.data, 0 };
    return (pegate_bytes){ span.data + (size_t)wide_index(offset, index, size), size };
}

/* `*to = from`, for the prover, which loses track of a pointer that is copied in a struct. */
static inline void span_assign(pegate_bytes *to, pegate_bytes from)
{
    to->data = from.data;
    to->size = from.size;
}

static inline uint8_t span_u8(pegate_bytes span, uint64_t offset)
{
    if (!span_has(span, offset, 1))
        return 0;
    uint32_t value = span.data[(size_t)offset];
    PIN_VALUE(value);
    return (uint8_t)value;
}

static inline uint16_t span_u16(pegate_bytes span, uint64_t offset)
{
    if (!span_has(span, offset, 2))
        return 0;
    const uint8_t *at = span.data + (size_t)offset;
    uint32_t value = at[0] | (uint32_t)at[1] << 8;
    PIN_VALUE(value);
    return (uint16_t)value;
}

static inline uint32_t span_u32(pegate_bytes span, uint64_t offset)
{
    if (!span_has(span, offset, 4))
        return 0;
    const uint8_t *at = span.data + (size_t)offset;
    uint32_t value = at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    PIN_VALUE(value);
    return value;
}

static inline uint64_t span_u64(pegate_bytes span, uint64_t offset)
{
    if (!span_has(span, offset, 8))
        return 0;
    const pegate_bytes both = { span.data + (size_t)offset, 8 };
    return span_u32(both, 0) | (uint64_t)span_u32(both, 4) << 32;
}

/* An integer of up to 8 bytes. Those of its bytes that lie outside the span count as 0. */
uint64_t pegate_span_uint(pegate_bytes span, uint64_t offset, uint32_t size);

/* Equal, modulo 0xffff, to the sum of the span's 16-bit words. The span is below 4 GiB. */
uint64_t pegate_span_word_sum(pegate_bytes span);

bool pegate_span_is_zero(pegate_bytes span);

#endif
