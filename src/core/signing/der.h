/*
 * The one reader of a DER value's length. A value is a tag, a length and its contents. The length
 * is the byte after the tag or, if that has its top bit set, as many big-endian bytes as its other
 * bits say.
 */
#ifndef PEGATE_CORE_SIGNING_DER_H
#define PEGATE_CORE_SIGNING_DER_H

#include "core/span/span.h"

enum { DER_LENGTH_FOLLOWS = 0x80, DER_MOST_LENGTH_BYTES = 4 };

typedef struct {
    uint32_t start;  /* of the contents */
    uint64_t length; /* of the same, by the value's own word */
    bool is_whole;   /* false if the value is cut short, or leaves its length open as BER may */
} der_frame;

/* Of the value that starts `bytes`. */
static inline der_frame der_frame_of(pegate_bytes bytes)
{
    const uint32_t first = span_u8(bytes, 1);
    const uint32_t stated = excess32(first, DER_LENGTH_FOLLOWS);
    const uint32_t count = (uint32_t)smaller(stated, DER_MOST_LENGTH_BYTES);
    uint64_t length = first < DER_LENGTH_FOLLOWS ? first : 0;

    /*@ loop assigns i, length; loop variant count - i; */
    for (uint32_t i = 0; i < count; i++)
        length = length << 8 | span_u8(bytes, 2 + i);
    return (der_frame){ .start = 2 + count,
                        .length = length,
                        .is_whole = first != DER_LENGTH_FOLLOWS && count == stated &&
                                    span_has(bytes, 2 + count, length) };
}

#endif
