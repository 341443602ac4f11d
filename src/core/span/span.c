/* The span reader's loops over integers. */
#include "core/span/span.h"

uint64_t pegate_span_uint(pegate_bytes span, uint64_t offset, uint32_t size)
{
    uint64_t value = 0;

    /*@ loop assigns left, value; loop variant left; */
    for (uint32_t left = size; left > 0; left--)
        if (span_has(span, offset, left))
            value = value << 8 | span_u8(span, offset + left - 1);
    return value;
}

bool pegate_span_is_zero(pegate_bytes span)
{
    /*@ MEANING(ZEROS_SO_FAR) loop assigns i; loop variant span.size - i; */
    for (size_t i = 0; i < span.size; i++)
        if (span_u8(span, i) != 0)
            return false;
    return true;
}

/* Adds 32-bit words, since 0x10000 is 1 modulo 0xffff. No check in the loop, so it vectorises. */
uint64_t pegate_span_word_sum(pegate_bytes span)
{
    const size_t words = span.size / 4;
    uint64_t sum = pegate_span_uint(span, words * 4, (uint32_t)(span.size % 4));

    /*@ loop assigns i, sum; loop variant words - i; */
    for (size_t i = 0; i < words; i++) {
        const uint8_t *at = span.data + i * 4;
        sum += at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    }
    return sum;
}
